// Spectral clustering of a similarity matrix (the paper's Algorithm S.1).
#pragma once

#include "algebra.h"

namespace acerl {

struct ClusterOptions {
  uword clusters;
  uword restarts;
  bool normalise_rows;
};

struct Clustering {
  uvec labels;  // from 0
  mat coordinates;
};

// Every node must have a positive degree.
Clustering spectral_clustering(const Runtime& runtime, const mat& similarity,
                               const ClusterOptions& options);

}  // namespace acerl
