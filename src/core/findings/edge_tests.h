// The null distribution of the edges' statistics, by resampling the outcome.
#pragma once

#include "core/findings/score_statistics.h"

namespace acerl {

// The graph on which edges above `threshold` form components. Edges of opposite
// signs never share one.
struct ComponentRule {
  uvec from;  // one an edge, from 0
  uvec to;
  uword nodes;  // 0 for no graph
  double threshold;
};

// Counts of draws, whose size does not depend on their number.
struct Exceedances {
  vec observed;  // each edge's statistic
  // For each edge: the draws whose largest statistic is at least its own,
  vec edges;
  // and the statistics, of all edges in all draws, that are.
  vec pooled;
  // At s - 1: the draws with a component of at least s edges.
  vec components;
};

// See ScoreStatistics for `variances`. The result does not depend on the
// threads.
Exceedances resample_edges(const EdgeData& data, const TestDesign& design,
                           const mat& variances, const ComponentRule& rule,
                           uword draws);

}  // namespace acerl
