// The largest eigenvalues of a symmetric matrix known only by its products:
// block Lanczos with full reorthogonalisation and thick restarts.
#pragma once

#include <cstdint>
#include <functional>

#include "core/linalg/algebra.h"

namespace acerl {

using LinearMap = std::function<mat(const mat&)>;

struct LanczosOptions {
  uword wanted;      // pairs whose residual must meet the tolerance
  uword depth;       // blocks in the basis; at least 3 to restart
  double tolerance;  // residual norm over the eigenvalue
  uword cycles;
  uword spare = 0;  // pairs to return past the wanted ones, however rough
};

// At least `wanted` pairs, largest first (not largest in size), unless the
// dimension is lower. `start` gives the dimension and the block width.
EigenPairs leading_eigenpairs(const Runtime& runtime, const LinearMap& apply,
                              mat start, const LanczosOptions& options);

// Fixed numbers in (-1, 1) that look random. Row i depends on keys[i] alone.
mat scrambled_block(const Runtime& runtime, const uvec& keys, uword columns);

}  // namespace acerl
