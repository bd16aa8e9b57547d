// The expected solver's inner problem: fit Q and the masks on given edges.
#pragma once

#include <vector>

#include "descent.h"
#include "edge_data.h"
#include "options.h"

namespace acerl {

// Improves q in place, in at most options.inner steps.
Outcome fit_on_support(const EdgeData& data, const FitOptions& options,
                       double tolerance, mat& q, std::vector<Iterate>& path);

}  // namespace acerl
