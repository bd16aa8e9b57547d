// The loss in the data's own units, and which iteration minimises it when. Each
// serves where the one before it cannot.
//
// - Subject space (subject_space.h), where edges far outnumber subjects. A few
//   passes do, with or without a gap in the spectrum, but it first forms an
//   n x n matrix. With some hundreds of subjects a fit of all edges begins with
//   it, and needs no other start. With more, it takes over from Davidson when
//   that would cost more.
// - Block Davidson (block_davidson.h), on many edges. It needs half the passes
//   of L-BFGS, for more algebra between them.
// - L-BFGS (descent.h), on small supports, where that algebra would dominate,
//   and for whatever the others leave, such as components that vanish.
#include <cmath>
#include <optional>
#include <utility>

#include "core/embedding/block_davidson.h"
#include "core/embedding/expected_loss.h"
#include "core/embedding/expected_solver.h"
#include "core/embedding/loss.h"
#include "core/embedding/subject_space.h"
#include "core/embedding/support_fit.h"

namespace acerl {
namespace {

// What a start, Davidson and the further components take on easy data.
constexpr double kStartPasses = 10;
constexpr double kPassesPerDigit = 3;

// An edge is faint below this share of the largest variance.
constexpr double kFaintEdgeShare = 1e-9;

// Davidson's dense algebra pays only where a pass costs far more.
constexpr uword kDavidsonEdges = 500;
constexpr uword kDavidsonEdgesPerComponent = 100;
constexpr uword kDavidsonSubjectsPerComponent = 8;
constexpr uword kDavidsonMostComponents = 30;

bool davidson_pays(const EdgeData& data, uword rank) {
  return data.edges() >=
             std::max(kDavidsonEdges, kDavidsonEdgesPerComponent * rank) &&
         data.subjects() >= kDavidsonSubjectsPerComponent * rank &&
         rank <= kDavidsonMostComponents;
}

// Takes the fit in subject space, if that is better than the path so far. As a
// start, it counts only if it converges.
void try_subject_space(const EdgeData& data, FitOptions options,
                       double tolerance, Fit& fit, std::vector<Iterate>& path) {
  options.tolerance = tolerance;
  options.inner -= path.size();
  fit.iterations.insert("subject space");
  std::optional<Fit> found = fit_in_subject_space(data, options);
  const double reached = path.empty() ? HUGE_VAL : path.back().loss;
  if (!found || found->history.back().loss > reached) return;
  fit.rows.q = std::move(found->rows.q);
  if (path.empty() && !found->converged) return;
  for (const HistoryRow& step : found->history) {
    if (step.loss <= reached) path.push_back({step.loss, step.change});
  }
  if (found->converged) fit.next_values = std::move(found->next_values);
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
                   double tolerance, Fit& fit,
                   std::vector<Iterate>& path) const override {
    mat& q = fit.rows.q;
    const auto converged = [&] {
      return !path.empty() && path.back().change <= tolerance;
    };
    const auto unfinished = [&] {
      return !path.empty() && !converged() && path.size() < options.inner;
    };
    // What subject space would cost. It is tried once.
    double rival = subject_space_passes(data);
    const auto subject_space = [&] {
      rival = HUGE_VAL;
      try_subject_space(data, options, tolerance, fit, path);
    };
    const auto davidson = [&] {
      fit.iterations.insert("Davidson");
      fit.further = block_davidson(
          data, options.masking,
          {tolerance, options.inner - path.size(), rival}, q, path);
    };

    if (q.empty()) {
      if (rival <= kStartPasses - kPassesPerDigit * std::log10(tolerance)) {
        subject_space();
      }
      if (converged()) return Outcome::kConverged;
      if (q.empty()) q = start(data, options, kRoughDepth).rows.q;
      data.runtime().stage = "fitting";
      restore_components(data, options, q);
    }
    if (davidson_pays(data, q.n_cols)) {
      davidson();
      if (unfinished() && std::isfinite(rival)) {
        subject_space();
        if (unfinished()) davidson();
      }
    }
    if (converged()) return Outcome::kConverged;
    fit.iterations.insert("L-BFGS");
    return descend_expected(data, options.masking, tolerance,
                            options.inner - path.size(), q, path);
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
