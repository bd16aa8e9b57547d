// Variational EM for the scores, which have the means Z and the covariance V.
// shrinkage.h has the rest of the model.
#pragma once

#include <vector>

#include "core/data/edge_data.h"
#include "core/embedding/options.h"
#include "core/embedding/shrinkage.h"

namespace acerl {

struct Posterior {
  // No component at all, whose evidence is 0.
  explicit Posterior(const EdgeData& standard);

  // sum_e log sum_k w_k L_ek + (n / 2) log det V
  double evidence = 0;
  Estimates estimates;
  vec inclusion;
  mat information;  // S
  mat scores;       // Z / sqrt(n)
  mat uncertainty;  // V, with Z'Z / n + V = I
  std::vector<HistoryRow> history;
  bool converged = true;
};

// The edges of `standard` have variance 1, and those whose entry of `counts` is
// 0 do not shape the scores. They have the degrees of freedom of so many
// centred `subjects`. `start` has orthonormal columns.
Posterior run_variational_em(const EdgeData& standard, const vec& counts,
                             uword subjects, mat start,
                             const FitOptions& options);

}  // namespace acerl
