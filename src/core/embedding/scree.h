// The variances of a fit's components and of the next ones, in which a gap
// shows the rank of the data.
//
// A sparse fit chose its edges for its own components, so on those edges they
// stand out from the next even in pure noise. Its scree is therefore that of
// another support, chosen for all the components alike.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/options.h"

namespace acerl {

// The first rank + further eigenvalues of N, on the best `sparsity` edges among
// the start's candidates.
vec sparse_scree(const EdgeData& data, const FitOptions& options,
                 const uvec& candidates);

// The `count` largest eigenvalues of M - diag(deficit), to a few percent, from
// vectors near theirs.
vec leading_variances(const EdgeData& data, const vec& deficit,
                      const mat& guess, uword count);

// The `count` eigenvalues of M - diag(deficit) that follow those of a fit on
// all of these edges.
vec next_variances(const EdgeData& data, const vec& deficit, const Fit& fit,
                   uword count);

}  // namespace acerl
