#include "core/embedding/guide.h"

#include <string>

#include "core/data/spectrum.h"
#include "core/embedding/estimator.h"
#include "core/embedding/loss.h"

namespace acerl {
namespace {

// A residual with less than this share of its edge's variance is rounding.
constexpr double kExactShare = 1e-11;
constexpr uword kRoughSteps = 200;

// As many of `rank` components as the residuals share, which may be none.
mat shared_factors(const EdgeData& residuals, uword rank) {
  FitOptions options;
  options.loss = &plain_loss();
  options.rank = data_rank(residuals, rank);
  options.sparsity = residuals.edges();
  options.inner = kRoughSteps;
  options.tolerance = kRoughTolerance;
  try {
    return fit_acerl(residuals, options, {}).rows.dense(residuals.edges());
  } catch (const Failure& failure) {
    if (std::string(failure.what()) != "components") throw;
    return arma::zeros(residuals.edges(), 1);
  }
}

}  // namespace

vec guided_merit(const EdgeData& data, const mat& basis, uword rank) {
  const Runtime& runtime = data.runtime();
  const mat all_effects = data.cross(basis);
  const vec left = data.variance() - squared_row_norms(runtime, all_effects);
  const uvec inexact = arma::find(left > kExactShare * data.variance());
  vec merit(data.edges());
  merit.fill(arma::datum::inf);
  if (inexact.empty()) return merit;

  const vec variance = left(inexact);
  const mat effects = all_effects.rows(inexact);
  const mat q =
      shared_factors(data.subset(inexact).residuals(basis, variance), rank);
  const vec noise = noise_variances(runtime, q, variance);
  const mat weighted = scale_rows(runtime, 1 / noise, q);
  const EigenPairs information = symmetric_eigen(cross(runtime, q, weighted));
  const mat scores =
      multiply(runtime, information.compose(1 / (1 + information.values)),
               cross(runtime, weighted, effects));
  mat own = effects;
  add_product(runtime, own, q, -scores);

  mat both = scale_rows(runtime, 1 / arma::sqrt(variance), effects);
  add_scaled_rows(runtime, both, 1 / arma::sqrt(noise), own);
  merit(inexact) = arma::sqrt(squared_row_norms(runtime, both));
  return merit;
}

}  // namespace acerl
