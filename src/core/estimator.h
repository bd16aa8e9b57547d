// ACERL as a whole: a start, then a solver.
#pragma once

#include "edge_data.h"
#include "options.h"

namespace acerl {

// `given` is an edges x rank start, or empty for the start that `options` name.
Fit fit_acerl(const EdgeData& data, const FitOptions& options,
              const mat& given);

// Rotates q to orthogonal columns, largest first, each with its largest entry
// positive.
mat canonical_form(const Runtime& runtime, const mat& q);

}  // namespace acerl
