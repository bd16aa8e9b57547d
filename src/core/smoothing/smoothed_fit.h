// ACERL of all edges, with a penalty on loadings that are rough over the nodes
// (as Silverman 1996 has over time), and the held-out score of its strength.
#pragma once

#include "core/embedding/embedding.h"
#include "core/smoothing/node_filter.h"

namespace acerl {

// `given` is a start for the plain fit from which it sets out, or empty.
Embedding fit_smoothed(const EdgeData& data, const EdgeEnds& ends,
                       const FitOptions& options, double strength,
                       const mat& given);

// For each of some rising strengths, the first of which is 0, the contrastive
// score tr(W' offdiag(M_test) W) of a rough fit to the other subjects, as a
// share of the test subjects' variance.
vec held_out_shares(const EdgeData& data, const EdgeEnds& ends,
                    FitOptions options, const vec& strengths, const uvec& test);

}  // namespace acerl
