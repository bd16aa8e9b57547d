// A fit whose shrinkage is learned from the data: its guards and its starts.
// variational_em.h improves a start, and subject_noise.h whitens the edges.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/options.h"
#include "core/embedding/subject_noise.h"

namespace acerl {

// An edge with a higher inclusion takes part.
constexpr double kTakesPart = 0.5;
// With more `dependence`, the inclusions cannot be trusted.
constexpr double kMostDependence = 6;

struct LearnedFit {
  // Its rows are those of all edges, in the units of the data. It has no column
  // if the evidence is not positive.
  Fit fit;
  vec noise;
  vec inclusion;
  double evidence = 0;
  // See SubjectNoise.
  vec subject_variances;
  double dependence = 0;
  // New subjects are scored from their clipped weights on the edges that count,
  // with I + S as the precision.
  Clipping clipping;
  vec counts;  // 1, or 0 for an edge that rests on a few subjects
  mat information;
};

// Of `options`, it uses the rank, the tolerance and the limits on steps.
LearnedFit learn_sparsity(const EdgeData& data, const SubjectDesign& design,
                          FitOptions options);

}  // namespace acerl
