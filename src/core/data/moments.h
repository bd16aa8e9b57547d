// One pass over a subjects x edges matrix: means, variances and bad values.
#pragma once

#include "core/compute/runtime.h"
#include "core/data/data_matrix.h"

namespace acerl {

struct Moments {
  vec mean;      // of the observed values; NaN without any
  vec variance;  // divisor n, gaps filled by the mean; 0 for a constant edge
  vec missing;   // counts
  vec infinite;
};

Moments edge_moments(const Runtime& runtime, const DataMatrix& x,
                     const uvec& columns);

}  // namespace acerl
