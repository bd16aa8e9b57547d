#include "core/findings/sandwich.h"

#include "core/linalg/algebra.h"

namespace acerl {
namespace {

constexpr uword kSandwichEdges = 32;
// A pivot below this share of its diagonal entry is rounding.
constexpr double kLostPivot = 1e-10;

void add_edge(const Kernels& kernels, const double* residuals,
              const mat& weights, const uvec& groups, mat& scores, uword edge,
              Sandwich& found) {
  const uword n = weights.n_rows;
  scores.zeros();
  uword entry = 0;
  for (uword j = 0; j < weights.n_cols; ++j) {
    for (uword i = 0; i < n; ++i)
      scores.at(groups[i], j) += weights.at(i, j) * residuals[i];
    for (uword k = 0; k <= j; ++k) {
      found.middle.at(edge, entry++) =
          kernels.dot(scores.colptr(k), scores.colptr(j), scores.n_rows);
    }
  }
  vec squares(residuals, n);
  kernels.multiply_by(residuals, n, squares.memptr());
  found.powers.at(edge, 0) = kernels.dot(residuals, residuals, n);
  found.powers.at(edge, 1) = kernels.dot(residuals, squares.memptr(), n);
  found.powers.at(edge, 2) = kernels.dot(squares.memptr(), squares.memptr(), n);
}

}  // namespace

Sandwich edge_sandwich(const EdgeData& data, const mat& basis,
                       const mat& weights, const uvec& groups) {
  const Runtime& runtime = data.runtime();
  Sandwich found{mat(data.edges(), triangle_size(weights.n_cols)),
                 mat(data.edges(), 3)};
  const uword group_count = groups.max() + 1;
  const Blocks blocks(data.edges(), kSandwichEdges);
  const double flops =
      4.0 * data.subjects() * data.edges() * (basis.n_cols + 16);
  runtime.for_each(blocks.count(), flops, [&](std::size_t block) {
    mat scores(group_count, weights.n_cols);
    const uword end = blocks.begin(block + 1);
    for (uword first = blocks.begin(block); first < end;
         first += kSandwichEdges) {
      mat x = data.columns(first, std::min(kSandwichEdges, end - first));
      remove_span(*runtime.kernels, basis, x);
      for (uword j = 0; j < x.n_cols; ++j) {
        add_edge(*runtime.kernels, x.colptr(j), weights, groups, scores,
                 first + j, found);
      }
    }
  });
  return found;
}

// Gaussian elimination from the last variable, for all rows at once.
void quadratic_forms(Strided<double> u, Strided<double> v, uword rows,
                     uword order, double* forms) {
  std::fill_n(forms, rows, 0.0);
  for (uword j = order; j-- > 0;) {
    const uword top = triangle_size(j);
    double* inverse = v.at(0, top + j);
    const double* own = u.at(0, j);
    for (uword e = 0; e < rows; ++e) {
      inverse[e] = inverse[e] > 0 ? 1 / inverse[e] : 0;
      forms[e] += own[e] * own[e] * inverse[e];
    }
    for (uword k = 0; k < j; ++k) {
      const double* link = v.at(0, top + k);
      for (uword e = 0; e < rows; ++e) {
        const double factor = link[e] * inverse[e];
        *u.at(e, k) -= factor * own[e];
        for (uword l = 0; l < k; ++l) {
          *v.at(e, triangle_size(k) + l) -= factor * *v.at(e, top + l);
        }
        double& pivot = *v.at(e, triangle_size(k) + k);
        const double left = pivot - factor * link[e];
        pivot = left > kLostPivot * pivot ? left : 0;
      }
    }
  }
}

}  // namespace acerl
