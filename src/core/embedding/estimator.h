// ACERL as a whole: a loss (loss.h), a start (start.h), then a solver.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/options.h"

namespace acerl {

// `given` is an edges x rank start, or empty for the start that `options` name.
Fit fit_acerl(const EdgeData& data, const FitOptions& options,
              const mat& given);

}  // namespace acerl
