// Algorithm 1 of the paper: thresholded gradient steps under random masks.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/start.h"

namespace acerl {

struct MaskedLoss {
  double value;
  mat gradient;  // for all edges
};

// -tr(Q' A M (I - A) Q) + ||Q'Q||^2 / 8, where A = diag(mask).
MaskedLoss masked_loss(const EdgeData& data, const SparseRows& rows,
                       const vec& mask);

// Each step draws one uniform number for each edge, in the order of the edges.
Fit solve_sampled(const EdgeData& data, const FitOptions& options, Start start);

}  // namespace acerl
