// The default solver: it minimises the expected loss on a support, then sweeps
// the other edges for better ones, until the support stays.
#pragma once

#include <set>
#include <vector>

#include "descent.h"
#include "sweeper.h"

namespace acerl {

// A sparse fit, one round at a time.
//
// A support that comes up again is fitted precisely. The search ends when a
// precise fit leads to a support that has had one: its own, or an earlier one
// if marginal edges swap in a cycle. Then the fit of least loss is the result.
// Copies of an edge can swap without end, so a support also counts as known if
// it has the loss of the last.
class SupportSearch {
 public:
  SupportSearch(const EdgeData& data, const FitOptions& options,
                SparseRows start);

  // Returns true when the search has ended.
  bool step();
  const Fit& fit() const { return fit_; }

 private:
  using Supports = std::set<std::vector<uword>>;

  Outcome improve(double tolerance);
  // Fits precisely, and replaces `next` by the full sweep's choice. Returns
  // true if that ends the search.
  bool settle(SparseRows& next);

  const EdgeData& data_;
  const FitOptions& options_;
  Sweeper sweeper_;
  Fit fit_;
  uword round_ = 1;
  bool pool_is_stale_ = true;
  Supports visited_;
  Supports precise_;
  SparseRows best_;
  double least_loss_ = arma::datum::inf;
  double last_rough_loss_ = arma::datum::inf;
  double last_precise_loss_ = arma::datum::inf;
};

// The first support may be larger than options.sparsity.
Fit solve_expected(const EdgeData& data, const FitOptions& options,
                   SparseRows start);

}  // namespace acerl
