#include "core/embedding/fantope.h"

#include <cmath>

namespace acerl {
namespace {

// The nearest point of the Fantope: shift the eigenvalues and clip them to
// [0, 1], with the shift that makes them sum to `rank`.
EigenPairs project(const mat& a, uword rank) {
  const EigenPairs eigen = symmetric_eigen(a);
  double low = eigen.values[rank - 1] - 1;
  double high = eigen.values[0];
  vec clipped;
  for (int step = 0; step < 100; ++step) {
    const double shift = (low + high) / 2;
    clipped = arma::clamp(eigen.values - shift, 0, 1);
    (arma::accu(clipped) >= rank ? low : high) = shift;
  }
  const uword kept = std::max<uword>(rank, arma::accu(clipped > 0));
  return {clipped.head(kept), eigen.vectors.head_cols(kept)};
}

}  // namespace

EigenPairs solve_fantope(const Runtime& runtime, const mat& s,
                         const FantopeOptions& options) {
  const double size = arma::norm(s, "fro") / std::sqrt(options.rank);
  double rho = size > 0 ? size : 1;
  const double limit = options.tolerance * std::sqrt(options.rank);
  mat sparse(arma::size(s), arma::fill::zeros);
  mat dual = sparse;
  EigenPairs feasible;
  for (uword step = 0; step < options.max_steps; ++step) {
    feasible = project(sparse - dual + s / rho, options.rank);
    const mat h =
        multiply(runtime, feasible.vectors,
                 scale_rows(runtime, feasible.values, feasible.vectors.t()));
    const mat previous = sparse;
    // Soft thresholding leaves in the dual what it takes off the entries.
    const mat shifted = h + dual;
    const double threshold = options.penalty / rho;
    dual = arma::clamp(shifted, -threshold, threshold);
    sparse = shifted - dual;

    const double primal_residual = arma::norm(h - sparse, "fro");
    const double dual_residual = arma::norm(sparse - previous, "fro");
    if (std::max(primal_residual, dual_residual) <= limit) break;
    // Residual balancing (Boyd and others 2011, section 3.4.1).
    double factor = 1;
    if (primal_residual > 5 * dual_residual) factor = 2;
    if (dual_residual > 5 * primal_residual && rho > 1e-4 * size) factor = 0.5;
    rho *= factor;
    dual /= factor;
  }
  return feasible;
}

}  // namespace acerl
