#include "core/smoothing/node_filter.h"

#include <cmath>
#include <utility>
#include <vector>

#include "core/compute/aligned_matrix.h"

namespace acerl {
namespace {

// So many evenly spaced subjects give the modes well enough.
constexpr uword kModeSubjects = 200;
// The nodes are summed in this many parts, whatever the number of threads.
constexpr uword kModeParts = 8;
// The pieces of a product that stay in the first cache.
constexpr uword kBandRows = 32;
constexpr uword kBandInner = 128;

// Columns an odd number of cache lines apart do not evict each other.
uword padded_order(uword nodes) { return pad(nodes) | 8U; }

// c += a b for square c. With `lower`, only its lower triangle is right.
void add_square_product(const Kernels& kernels, const mat& a, const mat& b,
                        bool lower, mat& c) {
  for (uword l = 0; l < a.n_cols; l += kBandInner) {
    for (uword row = 0; row < c.n_rows; row += kBandRows) {
      const uword rows = std::min(kBandRows, c.n_rows - row);
      kernels.multiply({{a.colptr(l) + row, a.n_rows},
                        {b.memptr() + l, b.n_rows},
                        {c.memptr() + row, c.n_rows},
                        rows,
                        std::min(kBandInner, a.n_cols - l),
                        lower ? row + rows : c.n_cols});
    }
  }
}

// The eigenpairs of the sum of X_i X_i', with a mean eigenvalue of 1. Edge e
// lies in row rows[e] and column columns[e] of X_i, and if `mirrored` across
// the diagonal too. The sum is taken column by column, so that an edge's
// subjects are read together.
EigenPairs node_modes(const EdgeData& data, const uvec& rows,
                      const uvec& columns, uword nodes, bool mirrored) {
  const Runtime& runtime = data.runtime();
  std::vector<std::vector<uword>> edges_at(nodes);
  for (uword e = 0; e < rows.n_elem; ++e) {
    if (rows[e] == columns[e]) continue;
    edges_at[columns[e]].push_back(e);
    if (mirrored) edges_at[rows[e]].push_back(e);
  }
  const uword order = padded_order(nodes);
  const uword parts = std::min(kModeParts, nodes);
  std::vector<mat> sums(parts, arma::zeros(order, order));
  const double flops = 1.0 * parts * order * order * data.subjects();
  for (uword first = 0; first < nodes; first += parts) {
    runtime.for_each(std::min(parts, nodes - first), flops, [&](uword part) {
      const uword node = first + part;
      const uvec edges(edges_at[node]);
      if (edges.empty()) return;
      mat column(data.subjects(), order, arma::fill::zeros);
      column.cols(rows(edges) + columns(edges) - node) =
          data.subset(edges).columns(0, edges.n_elem);
      add_square_product(*runtime.kernels, column.t(), column, true,
                         sums[part]);
    });
  }
  for (uword part = 1; part < parts; ++part) sums[0] += sums[part];
  sums.resize(1);
  sums[0].resize(nodes, nodes);
  EigenPairs modes = large_symmetric_eigen(runtime, arma::symmatl(sums[0]));
  const double mean = arma::mean(modes.values);
  // If only the diagonal varies, no mode stands out.
  modes.values = mean > 0 ? vec(arma::clamp(modes.values / mean, 0, HUGE_VAL))
                          : vec(nodes, arma::fill::ones);
  return modes;
}

}  // namespace

NodeFilter::NodeFilter(const EdgeData& data, EdgeEnds ends)
    : runtime_(data.runtime()), ends_(std::move(ends)) {
  const uword n = data.subjects();
  const uword count = std::min(n, kModeSubjects);
  const EdgeData some =
      count == n ? data : data.of_subjects(all_indices(count) * n / count);
  const uword nodes = ends_.nodes;
  left_ = node_modes(some, ends_.from, ends_.to, nodes, !ends_.directed);
  right_ = ends_.directed ? node_modes(some, ends_.to, ends_.from, nodes, false)
                          : left_;
  data.runtime().columns_read += 2 * data.edges();
  const uword order = padded_order(nodes);
  left_out_ = arma::resize(left_.vectors, order, order);
  right_in_ = arma::resize(right_.vectors, order, order);
  left_in_ = left_out_.t();
  right_out_ = right_in_.t();
}

void NodeFilter::set_strength(double strength) {
  // The cosine of the angle whose tangent is c / (l m) cannot overflow.
  gains_ = left_.values * right_.values.t();
  gains_.transform([strength](double product) {
    return strength > 0 ? product / std::hypot(product, strength) : 1;
  });
  gains_ = arma::square(gains_ / gains_.max());
  gains_.resize(arma::size(left_in_));
}

void NodeFilter::filter_column(const double* column, double* result) const {
  const bool symmetric = !ends_.directed;
  // Other edges fill two cells, so this keeps F symmetric.
  const double loop_weight = symmetric ? std::sqrt(2.0) : 1;
  mat b(arma::size(gains_), arma::fill::zeros);
  for (uword e = 0; e < ends_.from.n_elem; ++e) {
    const uword i = ends_.from[e];
    const uword j = ends_.to[e];
    b.at(i, j) = i == j ? loop_weight * column[e] : column[e];
    if (symmetric) b.at(j, i) = b.at(i, j);
  }
  mat half(arma::size(b), arma::fill::none);
  const auto between = [&](const mat& left, const mat& right) {
    half.zeros();
    add_square_product(*runtime_.kernels, b, right, false, half);
    b.zeros();
    add_square_product(*runtime_.kernels, left, half, symmetric, b);
    if (symmetric) b = arma::symmatl(b);
  };
  between(left_in_, right_in_);
  b %= gains_;
  between(left_out_, right_out_);
  for (uword e = 0; e < ends_.from.n_elem; ++e) {
    const uword i = ends_.from[e];
    const uword j = ends_.to[e];
    result[e] = i == j ? b.at(i, j) / loop_weight : b.at(i, j);
  }
}

mat NodeFilter::apply(const mat& y) const {
  mat w(arma::size(y), arma::fill::none);
  const double flops = 8.0 * gains_.n_elem * gains_.n_rows * y.n_cols;
  runtime_.for_each(y.n_cols, flops, [&](std::size_t j) {
    filter_column(y.colptr(j), w.colptr(j));
  });
  return w;
}

}  // namespace acerl
