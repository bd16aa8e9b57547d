// The permutation null of a linear model for each edge.
//
// With an orthonormal basis U of the outcome's residuals on the covariates, and
// each edge x scaled so that its own residuals have length 1, |U'x|^2 is the
// edge's partial R^2. Both t^2 and F increase with it. So a batch of
// permutations is one tall product.
#pragma once

#include "core/data/edge_data.h"

namespace acerl {

struct PermutationDesign {
  mat nuisance;  // orthonormal: the intercept and the covariates
  mat outcome;   // orthonormal, and orthogonal to `nuisance`
  uvec blocks;   // one a subject, from 0; subjects swap within a block only
  uword permutations;
};

// The graph on which edges above `threshold` form components.
struct ComponentRule {
  uvec from;  // one an edge, from 0
  uvec to;
  uword nodes;       // 0 for no graph
  double threshold;  // of the partial R^2
};

// Counts of permutations, whose size does not depend on their number.
struct Exceedances {
  // For each edge: those whose largest R^2 is at least the edge's own.
  vec edges;
  // At s - 1: those with a component of at least s edges.
  vec components;
};

// `data` is scaled as above. For an outcome of one column, edges of opposite
// signs never share a component. The result does not depend on the threads.
Exceedances permute_edges(const EdgeData& data, const PermutationDesign& design,
                          const ComponentRule& rule);

}  // namespace acerl
