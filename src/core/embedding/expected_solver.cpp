#include "core/embedding/expected_solver.h"

#include <cmath>
#include <set>
#include <utility>
#include <vector>

#include "core/embedding/support_fit.h"
#include "core/embedding/sweeper.h"

namespace acerl {
namespace {

// The more edges there are, the less one that swaps can matter. So two losses
// tie within the tolerance for every so many edges, up to this share.
constexpr double kTiedEdges = 1000;
constexpr double kMostTiedShare = 1e-3;

std::vector<uword> key(const SparseRows& rows) {
  return {rows.support.begin(), rows.support.end()};
}

uword count_new(const uvec& next, const uvec& support) {
  return std::count_if(next.begin(), next.end(), [&](uword edge) {
    return !std::binary_search(support.begin(), support.end(), edge);
  });
}

Fit fit_all_edges(const EdgeData& data, const FitOptions& options,
                  SparseRows start) {
  Fit fit;
  fit.rows = std::move(start);
  if (fit.rows.support.n_elem < data.edges()) {
    fit.rows = Sweeper(data, options).sweep(fit.rows, true);
  }
  GramModel model(data, options.gram);
  Outcome outcome = Outcome::kOutOfSteps;
  for (uword round = 1;
       round <= options.outer && outcome == Outcome::kOutOfSteps; ++round) {
    outcome =
        fit_on_support(data, options, options.tolerance, round, model, fit);
  }
  fit.converged = outcome == Outcome::kConverged;
  return fit;
}

// A support that comes up again is fitted precisely. The search ends when a
// precise fit leads to a support that has had one: its own, or an earlier one
// if marginal edges swap in a cycle. Then the fit of least loss is the result.
// Marginal edges can go on swapping long after the loss has stopped gaining, so
// a support also counts as known if its loss ties with the last.
class SupportSearch {
 public:
  SupportSearch(const EdgeData& data, const FitOptions& options,
                SparseRows start)
      : data_(data),
        options_(options),
        sweeper_(data, options),
        model_(data, options.gram) {
    fit_.rows = std::move(start);
  }

  Fit run();

 private:
  using Supports = std::set<std::vector<uword>>;

  Outcome improve(double tolerance) {
    return fit_on_support(data_, options_, tolerance, round_, model_, fit_);
  }
  bool tied(double loss, double other) const {
    const double share = options_.tolerance * options_.sparsity / kTiedEdges;
    return std::abs(loss - other) <=
           std::min(share, kMostTiedShare) * std::abs(loss);
  }
  // Fits precisely, and replaces `next` by the full sweep's choice. Returns
  // true if that ends the search.
  bool settle(SparseRows& next);

  const EdgeData& data_;
  const FitOptions& options_;
  Sweeper sweeper_;
  GramModel model_;
  Fit fit_;
  uword round_ = 1;
  Supports precise_;
  SparseRows best_;
  double least_loss_ = arma::datum::inf;
  double last_precise_loss_ = arma::datum::inf;
};

bool SupportSearch::settle(SparseRows& next) {
  Outcome outcome = improve(options_.tolerance);
  precise_.insert(key(fit_.rows));
  const double loss = fit_.history.back().loss;
  const bool repeats = tied(loss, std::exchange(last_precise_loss_, loss));
  if (outcome == Outcome::kConverged && loss < least_loss_) {
    best_ = fit_.rows;
    least_loss_ = loss;
  }
  next = sweeper_.sweep(fit_.rows, true);
  const bool known = repeats || precise_.count(key(next)) > 0;
  if (!known || outcome == Outcome::kOutOfSteps) return false;
  const bool cycles = count_new(next.support, fit_.rows.support) > 0;
  if (cycles && least_loss_ < loss) {
    fit_.rows = std::move(best_);
    outcome = improve(options_.tolerance);
  }
  fit_.converged = outcome == Outcome::kConverged;
  return true;
}

Fit SupportSearch::run() {
  Supports visited;
  bool pool_is_stale = true;
  double last_loss = arma::datum::inf;
  for (; round_ <= options_.outer; ++round_) {
    visited.insert(key(fit_.rows));
    improve(std::max(options_.tolerance, kRoughTolerance));
    const double loss = fit_.history.back().loss;
    const bool repeats = tied(loss, std::exchange(last_loss, loss));
    SparseRows next = sweeper_.sweep(fit_.rows, pool_is_stale);
    const bool right_size = fit_.rows.support.n_elem == options_.sparsity;
    const bool known = repeats || visited.count(key(next)) > 0;
    if (right_size && known && settle(next)) return std::move(fit_);
    pool_is_stale =
        !right_size ||
        2 * count_new(next.support, fit_.rows.support) > options_.sparsity;
    fit_.rows = std::move(next);
  }
  improve(options_.tolerance);
  return std::move(fit_);
}

}  // namespace

Fit solve_expected(const EdgeData& data, const FitOptions& options,
                   Start start) {
  data.runtime().stage = "fitting";
  Fit fit = options.sparsity == data.edges()
                ? fit_all_edges(data, options, std::move(start.rows))
                : SupportSearch(data, options, std::move(start.rows)).run();
  fit.candidates = std::move(start.candidates);
  return fit;
}

}  // namespace acerl
