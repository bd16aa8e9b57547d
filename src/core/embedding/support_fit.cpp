#include "core/embedding/support_fit.h"

#include <vector>

#include "core/data/spectrum.h"
#include "core/embedding/loss.h"

namespace acerl {
namespace {

// A lost component returns if it has this share of the others' variance.
constexpr double kLeastRestoredShare = 1e-6;

}  // namespace

void restore_components(const EdgeData& data, const FitOptions& options,
                        mat& q) {
  if (q.empty() || q.n_cols >= options.rank) return;
  const Runtime& runtime = data.runtime();
  const vec unit = options.loss->units(runtime, q, data.variance());
  const EdgeData scaled = data.in_units_of(unit);
  const mat whitened = scale_rows(runtime, 1 / arma::sqrt(unit), q);
  const uword lacking = options.rank - q.n_cols;
  const EigenPairs next = next_eigenpairs(
      scaled,
      masked_diagonal(runtime, options.masking, whitened, scaled.variance())
          .deficit,
      whitened, lacking);
  const double least = kLeastRestoredShare * arma::dot(whitened, whitened);
  for (uword j = 0; j < std::min(lacking, next.values.n_elem); ++j) {
    if (next.values[j] <= least) break;
    q.insert_cols(q.n_cols,
                  next.vectors.col(j) % arma::sqrt(unit * next.values[j]));
  }
}

Outcome fit_on_support(const EdgeData& all, const FitOptions& options,
                       double tolerance, uword round, GramModel& model,
                       Fit& fit) {
  const EdgeData data = all.subset(fit.rows.support);
  restore_components(data, options, fit.rows.q);
  fit.further.reset();
  fit.next_values.reset();
  std::vector<Iterate> path;
  const Outcome outcome =
      options.loss->minimise(data, options, tolerance, model, fit, path);
  for (const Iterate& step : path) {
    fit.history.push_back({round, step.loss, step.change});
  }
  return outcome;
}

}  // namespace acerl
