// The expected solver's inner problem: fit Q and the masks on given edges.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/gram_model.h"
#include "core/embedding/options.h"
#include "core/linalg/descent.h"

namespace acerl {

// A component that one support lacks may exist on the next. It is there if
// N - Q Q' has a positive eigenvalue, in the units of the loss.
void restore_components(const EdgeData& data, const FitOptions& options,
                        mat& q);

// Improves fit.rows.q in at most options.inner steps, which join the history
// under `round`. It ends with fewer columns if the edges carry fewer
// components.
Outcome fit_on_support(const EdgeData& all, const FitOptions& options,
                       double tolerance, uword round, GramModel& model,
                       Fit& fit);

}  // namespace acerl
