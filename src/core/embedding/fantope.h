// Sparse principal subspaces by the Fantope relaxation (Vu, Cho, Lei and Rohe
// 2013): maximise <S, H> - penalty ||H||_1 over 0 <= H <= I with tr H = rank.
#pragma once

#include "core/linalg/algebra.h"

namespace acerl {

struct FantopeOptions {
  uword rank;
  double penalty;
  double tolerance;  // on the primal and dual residuals, over sqrt(rank)
  uword max_steps;
};

// The last feasible iterate H of ADMM, as its eigenpairs with nonzero values.
EigenPairs solve_fantope(const Runtime& runtime, const mat& s,
                         const FantopeOptions& options);

}  // namespace acerl
