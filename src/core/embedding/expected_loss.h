// The contrastive loss averaged over masks, in fixed units of the edges.
#pragma once

#include <vector>

#include "core/data/edge_data.h"
#include "core/embedding/masks.h"
#include "core/linalg/descent.h"

namespace acerl {

// Minimises it over q by L-BFGS, and appends to `path`.
Outcome descend_expected(const EdgeData& data, Masking masking,
                         double tolerance, uword max_steps, mat& q,
                         std::vector<Iterate>& path);

}  // namespace acerl
