#include "core/linalg/algebra.h"

#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

#include "core/linalg/small_eigen.h"
#include "core/linalg/tridiagonal.h"

// LAPACK's eigenpairs of a tridiagonal matrix, which Armadillo does not wrap.
extern "C" void arma_fortran(dstevr)(
    const char* job, const char* range, const int* n, double* diagonal,
    double* beside, const double* low, const double* high, const int* first,
    const int* last, const double* tolerance, int* found, double* values,
    double* vectors, const int* stride, int* support, double* work,
    const int* work_size, int* counts, const int* counts_size, int* status,
    std::size_t job_length, std::size_t range_length);

namespace acerl {
namespace {

// Rows and inner columns taken at once, so that the operands stay in cache.
constexpr std::size_t kSliceRows = 256;
constexpr std::size_t kSliceInner = 32;

double product_flops(const mat& a, const mat& b) {
  // Thin products are bound by memory, which costs about 4 columns' worth.
  return 2.0 * static_cast<double>(a.n_elem) *
         static_cast<double>(b.n_cols + 4);
}

// c += a b, from zero if `clear`.
void accumulate(const Runtime& runtime, mat& c, const mat& a, const mat& b,
                bool clear) {
  for_each_rows(runtime, a.n_rows, product_flops(a, b),
                [&](uword first, uword count) {
                  const std::size_t end = first + count;
                  for (std::size_t row = first; row < end; row += kSliceRows) {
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

mat cross(const Runtime& runtime, const mat& a, const mat& b) {
  if (a.n_cols == 0 || b.n_cols == 0) return arma::zeros(a.n_cols, b.n_cols);
  const Blocks blocks(a.n_rows, std::max<std::size_t>(kBlockRows, a.n_cols));
  const std::size_t slice = 2 * kSliceRows;
  return sum_blocks(runtime, blocks, product_flops(a, b),
                    arma::size(a.n_cols, b.n_cols),
                    [&](std::size_t first, std::size_t count, mat& sum) {
                      const std::size_t end = first + count;
                      for (std::size_t row = first; row < end; row += slice) {
                        runtime.kernels->cross({{a.memptr() + row, a.n_rows},
                                                {b.memptr() + row, b.n_rows},
                                                {sum.memptr(), a.n_cols},
                                                std::min(slice, end - row),
                                                a.n_cols,
                                                b.n_cols});
                      }
                    });
}

mat weighted_squares(const Runtime& runtime, const vec& weights, const mat& a) {
  const Kernels& kernels = *runtime.kernels;
  return arma::symmatu(sum_blocks(
      runtime, Blocks(a.n_rows, kBlockRows), product_flops(a, a),
      arma::size(a.n_cols, a.n_cols), [&](uword first, uword count, mat& sum) {
        vec column(count, arma::fill::none);
        for (uword j = 0; j < a.n_cols; ++j) {
          std::copy_n(a.colptr(j) + first, count, column.memptr());
          kernels.multiply_by(weights.memptr() + first, count, column.memptr());
          kernels.cross({{a.memptr() + first, a.n_rows},
                         {column.memptr(), 0},
                         {sum.colptr(j), 0},
                         count,
                         j + 1,
                         1});
        }
      }));
}

void add_product(const Runtime& runtime, mat& c, const mat& a, const mat& b) {
  if (a.n_cols == 0) return;
  accumulate(runtime, c, a, b, false);
}

mat multiply(const Runtime& runtime, const mat& a, const mat& b) {
  mat c(a.n_rows, b.n_cols, arma::fill::none);
  accumulate(runtime, c, a, b, true);
  return c;
}

mat EigenPairs::compose(const vec& weights) const {
  return (vectors.each_row() % weights.t()) * vectors.t();
}

EigenPairs symmetric_eigen(const mat& a) {
  // The solvers sort upward, so decompose the negative.
  mat vectors = -0.5 * (a + a.t());
  if (!vectors.is_finite()) throw Failure("numerical");
  vec values(a.n_rows);
  const bool solved =
      a.n_rows <= kSmallEigenOrder
          ? small_symmetric_eigen(vectors.memptr(), a.n_rows, values.memptr())
          : arma::eig_sym(values, vectors, mat(vectors));
  if (!solved) throw Failure("numerical");
  return {-values, vectors};
}

EigenPairs large_symmetric_eigen(const Runtime& runtime, const mat& a) {
  mat negative = -0.5 * (a + a.t());
  if (!negative.is_finite()) throw Failure("numerical");
  const Tridiagonal t(*runtime.kernels, negative);
  vec diagonal = t.diagonal();
  vec beside = t.beside();
  EigenPairs pairs{vec(a.n_rows), mat(arma::size(a))};
  const auto n = static_cast<int>(a.n_rows);
  const int work_size = 20 * n;
  vec work(work_size);
  std::vector<int> counts(work_size);
  std::vector<int> support(2 * a.n_rows);
  const double unused = 0;
  int found = 0;
  int status = 0;
  arma_fortran(dstevr)("V", "A", &n, diagonal.memptr(), beside.memptr(),
                       &unused, &unused, &n, &n, &unused, &found,
                       pairs.values.memptr(), pairs.vectors.memptr(), &n,
                       support.data(), work.memptr(), &work_size, counts.data(),
                       &work_size, &status, 1, 1);
  if (status != 0) throw Failure("numerical");
  pairs.values *= -1;
  const Blocks blocks(a.n_cols, 128);
  runtime.for_each(blocks.count(), 2.0 * a.n_elem * n, [&](std::size_t block) {
    mat some(pairs.vectors.colptr(blocks.begin(block)), a.n_rows,
             blocks.size(block), false, true);
    t.turn(some);
  });
  return pairs;
}

mat remove_span(const Kernels& kernels, const mat& basis, mat& x) {
  if (basis.n_cols == 0) return {};
  mat slopes = -local_cross(kernels, basis, x);
  kernels.multiply({{basis.memptr(), basis.n_rows},
                    {slopes.memptr(), slopes.n_rows},
                    {x.memptr(), x.n_rows},
                    x.n_rows,
                    basis.n_cols,
                    x.n_cols});
  return slopes;
}

mat local_product(const Kernels& kernels, const mat& a, const mat& b) {
  mat c(a.n_rows, b.n_cols, arma::fill::zeros);
  kernels.multiply({{a.memptr(), a.n_rows},
                    {b.memptr(), b.n_rows},
                    {c.memptr(), c.n_rows},
                    a.n_rows,
                    a.n_cols,
                    b.n_cols});
  return c;
}

mat local_cross(const Kernels& kernels, const mat& a, const mat& b) {
  mat c(a.n_cols, b.n_cols, arma::fill::zeros);
  kernels.cross({{a.memptr(), a.n_rows},
                 {b.memptr(), b.n_rows},
                 {c.memptr(), c.n_rows},
                 a.n_rows,
                 a.n_cols,
                 b.n_cols});
  return c;
}

// NOLINTNEXTLINE(misc-no-recursion): it halves the order each time.
mat definite_inverse(const Runtime& runtime, const mat& a) {
  constexpr uword kLeastSplit = 16;
  if (a.n_rows < kLeastSplit) {
    const EigenPairs pairs = symmetric_eigen(a);
    return pairs.compose(1 / pairs.values);
  }
  const arma::span top(0, a.n_rows / 2 - 1);
  const arma::span rest(a.n_rows / 2, a.n_rows - 1);
  const mat corner = definite_inverse(runtime, a(top, top));
  const mat solved = cross(runtime, corner, a(top, rest));
  const mat schur = definite_inverse(
      runtime, a(rest, rest) - cross(runtime, a(top, rest), solved));
  mat inverse(arma::size(a), arma::fill::none);
  inverse(rest, rest) = schur;
  inverse(rest, top) = -cross(runtime, schur, solved.t());
  inverse(top, rest) = inverse(rest, top).t();
  inverse(top, top) = corner - cross(runtime, solved.t(), inverse(rest, top));
  return inverse;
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
    const mat products = cross(runtime, block, block);
    const mat excess = products - arma::eye(arma::size(products));
    if (round > 0 && arma::norm(excess, "inf") < 1e-8) {
      // (I + E)^(-1/2) = I - E / 2, to rounding.
      return multiply(runtime, block, products - 1.5 * excess);
    }
    const EigenPairs gram = symmetric_eigen(products);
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
  if (count >= scores.n_elem) return all_indices(scores.n_elem);
  // The best so far gather in `ranked`. Whenever it is full its lower half
  // goes, and the best of those turns later scores away with one comparison.
  std::vector<double> ranked;
  ranked.reserve(2 * count + 1);
  double bar = -HUGE_VAL;
  const auto cut = [&] {
    const auto end = ranked.begin() + static_cast<std::ptrdiff_t>(count);
    std::nth_element(ranked.begin(), end, ranked.end(), std::greater<>());
    bar = *end;
    ranked.resize(count);
  };
  for (const double score : scores) {
    if (score <= bar) continue;
    if (std::isnan(score)) throw Failure("numerical");
    ranked.push_back(score);
    if (ranked.size() > 2 * count) cut();
  }
  if (ranked.size() > count) cut();
  // The bar is now the best score left out, and some kept ones may tie with it.
  auto ties = static_cast<std::ptrdiff_t>(count) -
              std::count_if(ranked.begin(), ranked.end(),
                            [bar](double score) { return score > bar; });
  uvec kept(count, arma::fill::none);
  for (uword i = 0, found = 0; found < count; ++i) {
    if (scores[i] > bar || (scores[i] == bar && ties-- > 0)) kept[found++] = i;
  }
  return kept;
}

}  // namespace acerl
