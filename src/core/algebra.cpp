#include "algebra.h"

#include <cmath>
#include <numeric>
#include <vector>

namespace acerl {
namespace {

constexpr std::size_t kBlockRows = 384;
// Rows and inner columns taken at once, so that the operands stay in cache.
constexpr std::size_t kSliceRows = 256;
constexpr std::size_t kSliceInner = 32;

double product_flops(const mat& a, const mat& b) {
  // Thin products are bound by memory, which costs about 4 columns' worth.
  return 2.0 * static_cast<double>(a.n_elem) *
         static_cast<double>(b.n_cols + 4);
}

// The same memory as one column.
mat flatten(const mat& x) {
  return {const_cast<double*>(x.memptr()), x.n_elem, 1, false, true};
}

// c += a b, from zero if `clear`.
void accumulate(const Runtime& runtime, mat& c, const mat& a, const mat& b,
                bool clear) {
  const Blocks blocks(a.n_rows, kBlockRows);
  runtime.for_each(blocks.count(), product_flops(a, b), [&](std::size_t block) {
    const std::size_t end = blocks.begin(block + 1);
    for (std::size_t row = blocks.begin(block); row < end; row += kSliceRows) {
      const std::size_t rows = std::min(kSliceRows, end - row);
      if (clear) clear_rows(c, row, rows);
      for (std::size_t l = 0; l < a.n_cols; l += kSliceInner) {
        runtime.kernels->multiply(
            {{a.colptr(l) + row, a.n_rows},
             {b.memptr() + l, b.n_rows},
             {c.memptr() + row, c.n_rows},
             rows,
             std::min<std::size_t>(kSliceInner, a.n_cols - l),
             b.n_cols});
      }
    }
  });
}

}  // namespace

void clear_rows(mat& x, uword first, uword count) {
  for (uword j = 0; j < x.n_cols; ++j)
    std::fill_n(x.colptr(j) + first, count, 0.0);
}

mat cross(const Runtime& runtime, const mat& a, const mat& b) {
  const Blocks blocks(a.n_rows, std::max<std::size_t>(kBlockRows, a.n_cols));
  mat parts(a.n_cols * b.n_cols, blocks.count(), arma::fill::zeros);
  const std::size_t slice = a.n_cols == 1 ? a.n_rows : 2 * kSliceRows;
  runtime.for_each(blocks.count(), product_flops(a, b), [&](std::size_t block) {
    // Summed apart from `parts`, whose cache lines the threads would share.
    vec sum(parts.n_rows, arma::fill::zeros);
    const std::size_t end = blocks.begin(block + 1);
    for (std::size_t row = blocks.begin(block); row < end; row += slice) {
      runtime.kernels->cross({{a.memptr() + row, a.n_rows},
                              {b.memptr() + row, b.n_rows},
                              {sum.memptr(), a.n_cols},
                              std::min(slice, end - row),
                              a.n_cols,
                              b.n_cols});
    }
    parts.col(block) = sum;
  });
  mat total = arma::sum(parts, 1);
  total.reshape(a.n_cols, b.n_cols);
  return total;
}

void add_product(const Runtime& runtime, mat& c, const mat& a, const mat& b) {
  accumulate(runtime, c, a, b, false);
}

mat multiply(const Runtime& runtime, const mat& a, const mat& b) {
  mat c(a.n_rows, b.n_cols, arma::fill::none);
  accumulate(runtime, c, a, b, true);
  return c;
}

double inner_product(const Runtime& runtime, const mat& a, const mat& b) {
  return cross(runtime, flatten(a), flatten(b))[0];
}

void add_scaled(const Runtime& runtime, mat& y, double factor, const mat& x) {
  mat target = flatten(y);
  add_product(runtime, target, flatten(x), vec{factor});
}

void add_scaled_rows(mat& y, const vec& factors, const mat& x) {
  for (uword j = 0; j < x.n_cols; ++j) {
    const double* from = x.colptr(j);
    double* to = y.colptr(j);
    for (uword i = 0; i < x.n_rows; ++i) to[i] += factors[i] * from[i];
  }
}

mat scale_rows(const vec& factors, const mat& x) {
  return x.each_col() % factors;
}

vec squared_row_norms(const mat& x) {
  vec norms(x.n_rows, arma::fill::zeros);
  for (uword j = 0; j < x.n_cols; ++j) {
    const double* from = x.colptr(j);
    for (uword i = 0; i < x.n_rows; ++i) norms[i] += from[i] * from[i];
  }
  return norms;
}

mat EigenPairs::compose(const vec& weights) const {
  return vectors * scale_rows(weights, vectors.t());
}

EigenPairs symmetric_eigen(const mat& a) {
  vec values;
  mat vectors;
  // LAPACK sorts upward, so decompose the negative.
  const mat negative = -0.5 * (a + a.t());
  if (!negative.is_finite() || !arma::eig_sym(values, vectors, negative)) {
    throw Failure("numerical");
  }
  return {-values, vectors};
}

mat head_columns(mat& x, uword count) {
  return {x.memptr(), x.n_rows, count, false, true};
}

// The first round blows faint directions up, and later rounds clean them or, if
// nothing is left of them, drop them.
mat orthonormalise(const Runtime& runtime, mat block, const mat& basis,
                   bool projected) {
  for (int round = 0; round < 4; ++round) {
    if ((round > 0 || !projected) && !basis.empty()) {
      add_product(runtime, block, basis, -cross(runtime, basis, block));
    }
    const EigenPairs gram = symmetric_eigen(cross(runtime, block, block));
    const double top = gram.values[0];
    const double drop_below = round == 0 ? -HUGE_VAL : 1e-12;
    const auto kept = static_cast<uword>(arma::accu(gram.values > drop_below));
    if (top <= 0 || kept == 0) return {};
    const vec sizes = arma::clamp(gram.values.head(kept), 1e-14 * top, top);
    mat rotation = gram.vectors.head_cols(kept);
    rotation.each_row() /= arma::sqrt(sizes).t();
    block = multiply(runtime, block, rotation);
    if (round > 0 && sizes.min() > 0.1) break;
  }
  return block;
}

uvec all_indices(uword count) {
  uvec indices(count);
  std::iota(indices.begin(), indices.end(), uword{0});
  return indices;
}

uvec largest(const vec& scores, uword count) {
  uvec order = all_indices(scores.n_elem);
  if (count >= scores.n_elem) return order;
  if (scores.has_nan()) throw Failure("numerical");
  std::nth_element(
      order.begin(), order.begin() + count, order.end(), [&](uword i, uword j) {
        return scores[i] > scores[j] || (scores[i] == scores[j] && i < j);
      });
  std::sort(order.begin(), order.begin() + count);
  return order.head(count);
}

}  // namespace acerl
