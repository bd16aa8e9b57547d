// The loss in the data's own units. One rule says which iteration minimises it:
// a descent gives way to subject space (subject_space.h) as soon as it has cost
// more than that would, or is seen to need more.
//
// On most cohorts a fit of many edges thus goes straight to subject space. The
// descent finishes whatever that leaves, such as components that vanish. It is
// L-BFGS (descent.h), with a quicker first stage where that pays
// (block_davidson.h).
#include <cmath>

#include "core/embedding/block_davidson.h"
#include "core/embedding/expected_loss.h"
#include "core/embedding/expected_solver.h"
#include "core/embedding/loss.h"
#include "core/embedding/subject_space.h"
#include "core/embedding/support_fit.h"

namespace acerl {
namespace {

// An edge is faint below this share of the largest variance.
constexpr double kFaintEdgeShare = 1e-9;

// Descends, from a start of its own if the fit has none, unless a `rival`
// iteration that costs so many steps should take over.
Outcome descend_plain(const EdgeData& data, const FitOptions& options,
                      double tolerance, double rival, Fit& fit,
                      std::vector<Iterate>& path) {
  const auto steps = static_cast<uword>(
      std::clamp<double>(std::ceil(rival), 1, options.inner));
  mat& q = fit.rows.q;
  if (q.empty()) {
    q = rough_loadings(data, data.variance(), options.rank);
    restore_components(data, options, q);
  }
  if (path.size() < steps && davidson_pays(data, q.n_cols)) {
    fit.iterations.insert("Davidson");
    fit.further = block_davidson(data, options.masking, tolerance,
                                 steps - path.size(), rival, q, path);
    if (!path.empty() && path.back().change <= tolerance)
      return Outcome::kConverged;
    if (path.size() >= steps || steps_left(path, tolerance) > rival)
      return Outcome::kOutOfSteps;
  }
  fit.iterations.insert("L-BFGS");
  return descend_expected(data, options.masking, tolerance,
                          steps - std::min<uword>(steps, path.size()), q, path);
}

class PlainLoss : public Loss {
 public:
  vec units(const Runtime& /*runtime*/, const mat& /*q*/,
            const vec& variance) const override {
    return ranking_units(variance);
  }
  bool has_fixed_units() const override { return true; }
  vec ranking_units(const vec& variance) const override {
    return arma::ones(variance.n_elem);
  }

  Start start(const EdgeData& data, const FitOptions& options,
              uword depth) const override {
    return find_start(data, options, false, depth);
  }

  // A fit of all edges leaves its start to minimise(), which may need none.
  Fit search(const EdgeData& data, const FitOptions& options) const override {
    if (options.sparsity == data.edges() && options.fantope_edges == 0) {
      return solve_expected(data, options,
                            {{all_indices(data.edges()), {}}, {}});
    }
    return solve_expected(data, options, start(data, options, kRoughDepth));
  }

  Outcome minimise(const EdgeData& data, const FitOptions& options,
                   double tolerance, GramModel& model, Fit& fit,
                   std::vector<Iterate>& path) const override {
    const bool started = !fit.rows.q.empty();
    const double wait =
        model.steps_before(options.sparsity, options.rank, tolerance, started);
    // A given start may need no step at all.
    const bool given =
        started && fit.history.empty() && tolerance < kRoughTolerance;
    if (wait > 0 || given) {
      const Outcome outcome =
          descend_plain(data, options, tolerance, wait, fit, path);
      model.count_steps(path.size());
      if (outcome == Outcome::kConverged || std::isinf(wait) ||
          path.size() >= options.inner)
        return outcome;
    }
    fit.iterations.insert("subject space");
    return fit_in_subject_space(data, options, tolerance, model, fit, path)
               ? Outcome::kConverged
               : descend_plain(data, options, tolerance, HUGE_VAL, fit, path);
  }

  // The tolerance is relative to whole components, so the row of a far smaller
  // edge can be all error. It follows from the others:
  // q_e (L + psi_e) = x_e'X Q.
  void polish(const EdgeData& data, Masking masking,
              SparseRows& rows) const override {
    const Runtime& runtime = data.runtime();
    const vec variance = data.variance()(rows.support);
    const uvec faint = arma::find(variance < kFaintEdgeShare * variance.max());
    if (faint.empty()) return;
    const EigenPairs axes = symmetric_eigen(cross(runtime, rows.q, rows.q));
    const mat rotation = axes.vectors.head_cols(count_components(axes.values));
    const EdgeData kept = data.subset(rows.support);
    mat q = kept.subset(faint).cross(
        multiply(runtime, kept.times(rows.q), rotation));
    const vec deficit =
        masked_diagonal(runtime, masking, rows.q.rows(faint), variance(faint))
            .deficit;
    for (uword j = 0; j < q.n_cols; ++j) q.col(j) /= axes.values[j] + deficit;
    rows.q.rows(faint) = multiply(runtime, q, rotation.t());
  }
};

}  // namespace

const Loss& plain_loss() {
  static const PlainLoss loss;
  return loss;
}

}  // namespace acerl
