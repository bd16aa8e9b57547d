// A fast first stage for the unweighted loss on many edges: block Davidson on
// N, whose diagonal follows the masks of the current Ritz pairs. Each step
// minimises a majoriser of the loss over a basis that holds Q, so the loss
// never rises. The basis also keeps the next eigenvectors, which about halves
// the passes where the spectrum has no gap. It saves 28% of the time of the
// guided fit in the "slow" design of speed.R, whether against L-BFGS or subject
// space.
#pragma once

#include <vector>

#include "core/data/edge_data.h"
#include "core/embedding/options.h"
#include "core/linalg/descent.h"

namespace acerl {

// Its dense algebra pays only where a pass costs far more.
bool davidson_pays(const EdgeData& data, uword rank);

// Improves q in place until it meets the tolerance or `most_steps`, or progress
// slows. Returns the Ritz vectors that follow those of q.
mat block_davidson(const EdgeData& data, Masking masking, double tolerance,
                   uword most_steps, mat& q, std::vector<Iterate>& path);

}  // namespace acerl
