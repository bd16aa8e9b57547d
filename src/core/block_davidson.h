// A fast first stage for the unweighted loss on many edges: block Davidson on
// N, whose diagonal follows the masks of the current Ritz pairs. Each step
// minimises a majoriser of the loss over a basis that holds Q, so the loss
// never rises. The basis also keeps the next eigenvectors, which about halves
// the passes where the spectrum has no gap.
#pragma once

#include <vector>

#include "descent.h"
#include "edge_data.h"
#include "options.h"

namespace acerl {

// Improves q in place until it meets the tolerance, progress slows or
// `max_steps` are taken. Returns the Ritz vectors that follow those of q.
mat block_davidson(const EdgeData& data, Masking masking, double tolerance,
                   uword max_steps, mat& q, std::vector<Iterate>& path);

}  // namespace acerl
