// A fast first stage for the unweighted loss on many edges: block Davidson on
// N, whose diagonal follows the masks of the current Ritz pairs. Each step
// minimises a majoriser of the loss over a basis that holds Q, so the loss
// never rises. The basis also keeps the next eigenvectors, which about halves
// the passes where the spectrum has no gap.
#pragma once

#include <vector>

#include "core/data/edge_data.h"
#include "core/embedding/options.h"
#include "core/linalg/descent.h"

namespace acerl {

struct DavidsonLimits {
  double tolerance;
  uword steps;
  double passes_left;  // it gives up if it expects to need more
};

// Improves q in place until it meets the tolerance or a limit, or progress
// slows. Returns the Ritz vectors that follow those of q.
mat block_davidson(const EdgeData& data, Masking masking,
                   const DavidsonLimits& limits, mat& q,
                   std::vector<Iterate>& path);

}  // namespace acerl
