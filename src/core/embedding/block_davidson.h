// A fast first stage for the unweighted loss on many edges: block Davidson on
// N, whose diagonal follows the masks of the current Ritz pairs. Each step
// minimises a majoriser of the loss over a basis that holds Q, so the loss
// never rises. The basis also keeps the next eigenvectors, which about halves
// the passes where the spectrum has no gap. It saves over a quarter of the time
// of the guided fit and of the fit of all edges in the "slow" design of
// speed.R.
#pragma once

#include <vector>

#include "core/data/edge_data.h"
#include "core/embedding/options.h"
#include "core/linalg/descent.h"

namespace acerl {

// Its dense algebra pays only where a pass costs far more.
bool davidson_pays(const EdgeData& data, uword rank);

// How many more steps would meet the tolerance, at the pace of the last few.
double steps_left(const std::vector<Iterate>& path, double tolerance);

// Improves q in place until it meets the tolerance or `most_steps`, or progress
// slows, or more steps are left than a `rival` iteration would cost. Returns
// the Ritz vectors that follow those of q.
mat block_davidson(const EdgeData& data, Masking masking, double tolerance,
                   uword most_steps, double rival, mat& q,
                   std::vector<Iterate>& path);

}  // namespace acerl
