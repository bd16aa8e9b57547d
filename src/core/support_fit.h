// The expected solver's inner problem: fit Q and the masks on given edges.
#pragma once

#include "descent.h"
#include "edge_data.h"
#include "options.h"

namespace acerl {

// Improves fit.rows.q in at most options.inner steps, which join the history
// under `round`. It ends with fewer columns if the edges carry fewer
// components.
Outcome fit_on_support(const EdgeData& all, const FitOptions& options,
                       double tolerance, uword round, Fit& fit);

}  // namespace acerl
