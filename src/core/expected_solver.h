// The default solver: it minimises the expected loss on a support, then sweeps
// the other edges for better ones, until the support stays.
#pragma once

#include "edge_data.h"
#include "options.h"

namespace acerl {

// The first support may be larger than options.sparsity.
Fit solve_expected(const EdgeData& data, const FitOptions& options,
                   SparseRows start);

}  // namespace acerl
