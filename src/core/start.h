// Starting values for both solvers.
#pragma once

#include "edge_data.h"
#include "options.h"

namespace acerl {

// The spectral or the Fantope start, as `options` say. With `standardise`, it
// is computed from the correlations and brought back to the data's units.
SparseRows initial_rows(const EdgeData& data, const FitOptions& options,
                        bool standardise);

// The `count` rows of q with the largest merit, less any that are zero.
SparseRows strongest_rows(const mat& q, const vec& merit, uword count);

}  // namespace acerl
