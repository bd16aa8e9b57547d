// Sparse PCA with a common support (Seghouane, Shokouhi and Koch 2019):
// minimise ||X - U V'||^2 + penalty sum_e |v_e| / |v0_e| over U'U = I, where V0
// holds the leading right singular vectors.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/options.h"

namespace acerl {

struct SparsePcaOptions {
  uword rank;
  uword sparsity;  // 0 to keep the penalty fixed
  double penalty;
  double tolerance;
  uword max_steps;
  uword further;  // components past the rank whose variance is wanted
};

struct SparsePcaFit {
  Fit fit;
  double penalty = 0;
  // If some edges are left out, the first rank + further variances; see
  // scree.h.
  vec scree;
};

SparsePcaFit fit_sparse_pca(const EdgeData& data,
                            const SparsePcaOptions& options);

}  // namespace acerl
