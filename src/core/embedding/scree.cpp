#include "core/embedding/scree.h"

#include "core/data/spectrum.h"
#include "core/embedding/loss.h"

namespace acerl {
namespace {

// A component that is absent, or has a negative eigenvalue, has no variance.
vec as_variances(vec values, uword count) {
  values.resize(count);
  return arma::clamp(values, 0, HUGE_VAL);
}

// The principal axes of what the scores X Q leave of the data. Where edges far
// outnumber subjects, they are near the components that follow.
mat axes_left(const EdgeData& data, const mat& q, uword count) {
  const mat scores =
      orthonormalise(data.runtime(), arma::normalise(data.times(q)), mat());
  const EdgeData left = data.residuals(scores, data.variance());
  return left.cross(symmetric_eigen(left.gram()).vectors.head_cols(count));
}

}  // namespace

vec sparse_scree(const EdgeData& data, const FitOptions& options,
                 const uvec& candidates) {
  const Runtime& runtime = data.runtime();
  const uword count = options.rank + options.further;
  const EdgeData pool = data.subset(candidates);
  const vec unit = options.loss->ranking_units(pool.variance());
  const mat loadings =
      rough_loadings(pool.in_units_of(unit).packed(), pool.variance(), count);
  const uvec best =
      largest(squared_row_norms(runtime, loadings), options.sparsity);
  const EdgeData kept = pool.subset(best);
  const mat q =
      scale_rows(runtime, arma::sqrt(unit(best)), loadings.rows(best));
  return leading_variances(
      kept,
      masked_diagonal(runtime, options.masking, q, kept.variance()).deficit, q,
      count);
}

vec leading_variances(const EdgeData& data, const vec& deficit,
                      const mat& guess, uword count) {
  const uword wanted = std::min(count, guess.n_cols);
  const EdgeData packed = data.packed();
  const EigenPairs pairs = leading_eigenpairs(
      data.runtime(),
      [&](const mat& b) { return packed.reduced_covariance(deficit, b); },
      arma::normalise(guess), from_good_guess(wanted));
  return as_variances(pairs.values, count);
}

vec next_variances(const EdgeData& data, const vec& deficit, const Fit& fit,
                   uword count) {
  if (!fit.next_values.empty()) return as_variances(fit.next_values, count);
  const mat& q = fit.rows.q;
  const bool from_gram = q.n_cols > 0 && fit.further.n_cols < count &&
                         q.n_cols + count < data.subjects() &&
                         gram_is_cheap(data);
  const mat guess = from_gram ? axes_left(data, q, count) : fit.further;
  return as_variances(next_eigenpairs(data, deficit, q, count, guess).values,
                      count);
}

}  // namespace acerl
