// The statistic that is resampled: U' V^-1 U, where U = z'r is the product of
// an outcome with an edge's residuals on the covariates.
//
// V is either given, or the sum over units of U_g U_g'. That sum runs over the
// pairs of rows within a unit, so for a batch of outcomes it is a second tall
// product.
//
// In a small class that sum is itself noisy, which costs power and level. But a
// noisy subject is mostly noisy on every edge. So each edge's products of
// residuals are shrunk towards their mean over all edges: by at most a half,
// and by less the more that the edges' V differ beyond chance.
#pragma once

#include "core/data/edge_data.h"
#include "core/findings/resampling.h"

namespace acerl {

class ScoreStatistics {
 public:
  // `variances` has a triangle for each edge (sandwich.h), or is empty. All
  // three outlive this object.
  ScoreStatistics(const EdgeData& data, const TestDesign& design,
                  const mat& variances);

  // The columns of the products that one outcome takes.
  uword cost() const;
  // Edges x outcomes, for `count` edges from `first`. With one column to an
  // outcome, a statistic has the sign of U.
  mat of(const mat& outcomes, uword first, uword count) const;

 private:
  mat residuals(uword first, uword count) const;
  // For each pair of rows i <= j: a_i b_j + a_j b_i, or a_i b_i if i = j.
  vec pair_products(const vec& a, const vec& b) const;
  mat outcome_pairs(const mat& outcomes) const;
  mat edge_pairs(const mat& residuals) const;

  // Sets `typical_` and `shrinkage_`.
  void learn_shrinkage();

  const EdgeData& data_;
  const TestDesign& design_;
  const mat& variances_;
  vec shares_;  // of each subject in its row, or empty if the rows are subjects
  uvec earlier_;  // the pairs of different rows
  uvec later_;
  vec typical_;  // the mean products, of residuals of length 1
  double shrinkage_ = 0;
};

}  // namespace acerl
