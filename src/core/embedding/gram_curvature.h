// The curvature of the factor model's deviance in the scores Y, with Psi held.
//
// Let H = X Psi^-1 X' have the eigenpairs (h_i, u_i). Moving an axis of Y,
// whose eigenvalue of I + Y'Y is s, towards u_i has the curvature
//   2 (1 - h_i / s).
// Where the spectrum has no gap that is far below 2, and a descent that does
// not know it takes several times the steps. Knowing it saves 40% of the time
// of the weighted fit of all edges in the "wide" design of speed.R.
#pragma once

#include "core/data/edge_data.h"
#include "core/linalg/algebra.h"

namespace acerl {

class GramCurvature {
 public:
  // What it takes to make one, in evaluations of the deviance. It is infinite
  // for data of a size that it does not suit.
  static double cost(const EdgeData& data, uword rank);

  GramCurvature(const EdgeData& data, const vec& noise);

  // See FactorLoss.
  mat further_step(const mat& y, const EigenPairs& axes, const mat& v) const;

 private:
  const Runtime& runtime_;
  EigenPairs h_;
};

}  // namespace acerl
