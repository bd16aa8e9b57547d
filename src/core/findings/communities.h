// Spectral clustering of a similarity matrix (the paper's Algorithm S.1).
#pragma once

#include "core/linalg/algebra.h"

namespace acerl {

struct ClusterOptions {
  uword clusters;
  uword restarts;
  bool normalise_rows;
  bool absolute;  // rank the eigenvalues without their signs?
};

struct Clustering {
  uvec labels;  // from 0
  mat coordinates;
  // Does the next eigenvalue equal the last one used? The coordinates are then
  // one choice among many.
  bool tied = false;
};

// Every node must have a positive degree.
Clustering spectral_clustering(const Runtime& runtime, const mat& similarity,
                               const ClusterOptions& options);

}  // namespace acerl
