// What is reported of a fit, whichever method made it.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/learned_sparsity.h"
#include "core/embedding/options.h"
#include "core/embedding/sparse_pca.h"

namespace acerl {

struct Embedding {
  Fit fit;     // its loadings are in canonical form
  vec shared;  // the share of each kept edge's variance on the diagonal of N
  vec scree;   // of a sparse fit, or empty; see scree.h
  vec next;    // the variances of the components past the rank
};

Embedding describe_fit(const EdgeData& data, const FitOptions& options,
                       Fit fit);
Embedding describe_fit(const EdgeData& data, uword further, SparsePcaFit found);
// This takes learned.fit, and turns learned.information with the loadings.
Embedding describe_fit(const EdgeData& data, uword further, uword rank,
                       LearnedFit& learned);

}  // namespace acerl
