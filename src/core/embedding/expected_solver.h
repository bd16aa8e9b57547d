// The default solver: it minimises the expected loss on a support, then sweeps
// the other edges for better ones, until the support stays.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/start.h"

namespace acerl {

// The first support may be larger than options.sparsity.
Fit solve_expected(const EdgeData& data, const FitOptions& options,
                   Start start);

}  // namespace acerl
