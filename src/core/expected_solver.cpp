#include "expected_solver.h"

#include <cmath>
#include <utility>

#include "support_fit.h"

namespace acerl {
namespace {

// Supports whose losses agree this closely differ by copies of edges.
constexpr double kTiedLoss = 1e-12;

bool tied(double loss, double other) {
  return std::abs(loss - other) <= kTiedLoss * std::abs(loss);
}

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
  Outcome outcome = Outcome::kOutOfSteps;
  for (uword round = 1;
       round <= options.outer && outcome == Outcome::kOutOfSteps; ++round) {
    outcome = fit_on_support(data, options, options.tolerance, round, fit);
  }
  fit.converged = outcome == Outcome::kConverged;
  return fit;
}

}  // namespace

SupportSearch::SupportSearch(const EdgeData& data, const FitOptions& options,
                             SparseRows start)
    : data_(data), options_(options), sweeper_(data, options) {
  fit_.rows = std::move(start);
}

Outcome SupportSearch::improve(double tolerance) {
  return fit_on_support(data_, options_, tolerance, round_, fit_);
}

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

bool SupportSearch::step() {
  if (round_ > options_.outer) {
    improve(options_.tolerance);
    return true;
  }
  visited_.insert(key(fit_.rows));
  improve(std::max(options_.tolerance, kRoughTolerance));
  const double loss = fit_.history.back().loss;
  const bool repeats = tied(loss, std::exchange(last_rough_loss_, loss));
  SparseRows next = sweeper_.sweep(fit_.rows, pool_is_stale_);
  const bool right_size = fit_.rows.support.n_elem == options_.sparsity;
  const bool known = repeats || visited_.count(key(next)) > 0;
  if (right_size && known && settle(next)) return true;
  pool_is_stale_ =
      !right_size ||
      2 * count_new(next.support, fit_.rows.support) > options_.sparsity;
  fit_.rows = std::move(next);
  ++round_;
  return false;
}

Fit solve_expected(const EdgeData& data, const FitOptions& options,
                   SparseRows start) {
  data.runtime().stage = "fitting";
  if (options.sparsity == data.edges())
    return fit_all_edges(data, options, std::move(start));
  SupportSearch search(data, options, std::move(start));
  for (bool done = false; !done;) done = search.step();
  return search.fit();
}

}  // namespace acerl
