// Starting values for both solvers.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/options.h"

namespace acerl {

// Blocks of Lanczos that do for the expected solver.
constexpr uword kRoughDepth = 3;
// In place of a depth: exactly, from X X'. It needs `standardise`.
constexpr uword kFromGram = 0;

struct Start {
  SparseRows rows;
  // For a sparse fit, the edges that stand out in rank + further components.
  uvec candidates;
};

// The spectral or the Fantope start, as `options` say. With `standardise`, it
// is computed from the correlations and brought back to the data's units.
Start find_start(const EdgeData& data, const FitOptions& options,
                 bool standardise, uword depth);

// U L^(1/2) from a few passes on offdiag(M). `keys` are the variances in the
// data's own units, which order the edges.
mat rough_loadings(const EdgeData& data, const vec& keys, uword rank);

// The `count` rows of q with the largest merit, less any that are zero.
SparseRows strongest_rows(const mat& q, const vec& merit, uword count);

}  // namespace acerl
