// Outcomes drawn under the null hypothesis of a linear model for each edge.
#pragma once

#include <vector>

#include "core/compute/armadillo.h"
#include "core/compute/runtime.h"

namespace acerl {

// The model's rows are the subjects, or the means of their groups.
struct TestDesign {
  uvec rows;     // each subject's, from 0
  mat nuisance;  // orthonormal: the covariates
  mat outcome;   // orthonormal, and orthogonal to `nuisance`
  // The rows that belong together. A draw either flips the sign of each unit,
  // or permutes the units of each block, which are of one size, and each unit's
  // rows.
  std::vector<uvec> units;
  uvec blocks;  // one a unit, from 0
  bool flips = false;
};

// The bases of `count` drawn outcomes side by side, each made orthogonal to the
// covariates again (the Smith scheme). A column that this loses is zero.
mat draw_outcomes(const Runtime& runtime, const TestDesign& design,
                  uword count);

}  // namespace acerl
