#include "expected_solver.h"

#include <set>
#include <utility>
#include <vector>

#include "support_fit.h"

namespace acerl {
namespace {

// While the support still moves, a rough fit ranks the edges well enough.
constexpr double kRoughTolerance = 1e-2;
// Sweeps in between full ones look at this many edges for each one kept.
constexpr uword kPoolFactor = 7;

// The positions in `all` of the entries of `some`; both are increasing.
uvec positions(const uvec& some, const uvec& all) {
  uvec found(some.n_elem);
  for (uword i = 0; i < some.n_elem; ++i) {
    found[i] = std::lower_bound(all.begin(), all.end(), some[i]) - all.begin();
  }
  return found;
}

// Chooses supports. It keeps a pool of the best candidates of the last full
// sweep, so that most sweeps need no pass over the data.
class Sweeper {
 public:
  Sweeper(const EdgeData& data, const FitOptions& options)
      : data_(data), options_(options), all_(all_indices(data.edges())) {}

  // An edge off the support gets its row of N Q (Q'Q)^-1, in the units of the
  // loss. On the support that is the row of Q itself.
  SparseRows sweep(const SparseRows& rows, bool full) {
    const Runtime& runtime = data_.runtime();
    const EdgeData kept = data_.subset(rows.support);
    const mat weighted =
        options_.weighted
            ? scale_rows(runtime,
                         1 / noise_variances(runtime, rows.q, kept.variance()),
                         rows.q)
            : rows.q;
    const EigenPairs gram = symmetric_eigen(cross(runtime, rows.q, weighted));
    const uword carried = count_components(gram.values);
    vec inverse = 1 / gram.values;
    inverse.tail(inverse.n_elem - carried).zeros();
    const mat scores =
        multiply(runtime, kept.times(weighted), gram.compose(inverse));

    const uvec& edges = full ? all_ : pool_;
    mat q = full ? data_.cross(scores) : data_.subset(pool_).cross(scores);
    const uvec held = positions(rows.support, edges);
    q.rows(held) = rows.q;
    vec merit = squared_row_norms(runtime, q);
    // A tie, as between duplicated edges, leaves the support as it is.
    merit(held) *= 1 + 10 * options_.tolerance;
    if (options_.weighted) merit /= data_.variance()(edges);
    if (full) pool_ = largest(merit, kPoolFactor * options_.sparsity);
    const uvec best =
        full ? uvec(pool_(largest(merit(pool_), options_.sparsity)))
             : largest(merit, options_.sparsity);
    return {edges(best), q.rows(best)};
  }

 private:
  const EdgeData& data_;
  const FitOptions& options_;
  uvec all_;
  uvec pool_;
};

class Supports {
 public:
  void add(const SparseRows& rows) {
    seen_.emplace(rows.support.begin(), rows.support.end());
  }
  bool has(const SparseRows& rows) const {
    return seen_.count({rows.support.begin(), rows.support.end()}) > 0;
  }

 private:
  std::set<std::vector<uword>> seen_;
};

uword count_new(const uvec& next, const uvec& support) {
  return std::count_if(next.begin(), next.end(), [&](uword edge) {
    return !std::binary_search(support.begin(), support.end(), edge);
  });
}

}  // namespace

Fit solve_expected(const EdgeData& data, const FitOptions& options,
                   SparseRows start) {
  data.runtime().stage = "fitting";
  Fit fit;
  fit.rows = std::move(start);
  uword round = 1;
  const auto improve = [&](double tolerance) {
    return fit_on_support(data, options, tolerance, round, fit);
  };

  if (options.sparsity == data.edges()) {
    if (fit.rows.support.n_elem < data.edges()) {
      fit.rows = Sweeper(data, options).sweep(fit.rows, true);
    }
    Outcome outcome = Outcome::kOutOfSteps;
    for (; round <= options.outer && outcome == Outcome::kOutOfSteps; ++round) {
      outcome = improve(options.tolerance);
    }
    fit.converged = outcome == Outcome::kConverged;
    return fit;
  }

  // A support that comes up again is fitted precisely. The search ends when a
  // precise fit leads to a support that has had one: its own, or an earlier one
  // if marginal edges swap in a cycle. Then the fit of least loss is returned.
  Supports visited;
  Supports precise;
  SparseRows best;
  double least_loss = arma::datum::inf;
  Sweeper sweeper(data, options);
  bool full = true;
  for (; round <= options.outer; ++round) {
    visited.add(fit.rows);
    improve(std::max(options.tolerance, kRoughTolerance));
    SparseRows next = sweeper.sweep(fit.rows, full);
    if (visited.has(next) && fit.rows.support.n_elem == options.sparsity) {
      Outcome outcome = improve(options.tolerance);
      precise.add(fit.rows);
      const double loss = fit.history.back().loss;
      if (outcome == Outcome::kConverged && loss < least_loss) {
        best = fit.rows;
        least_loss = loss;
      }
      next = sweeper.sweep(fit.rows, true);
      if (precise.has(next) && outcome != Outcome::kOutOfSteps) {
        const bool cycles = count_new(next.support, fit.rows.support) > 0;
        if (cycles && least_loss < loss) {
          fit.rows = std::move(best);
          outcome = improve(options.tolerance);
        }
        fit.converged = outcome == Outcome::kConverged;
        return fit;
      }
    }
    // After a large move the pool is out of date.
    full = 2 * count_new(next.support, fit.rows.support) > options.sparsity ||
           fit.rows.support.n_elem != options.sparsity;
    fit.rows = std::move(next);
  }
  improve(options.tolerance);
  return fit;
}

}  // namespace acerl
