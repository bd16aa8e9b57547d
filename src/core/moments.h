// One pass over a subjects x edges matrix: means, variances and bad values.
#pragma once

#include "armadillo.h"
#include "runtime.h"

namespace acerl {

// Column-major memory that the caller owns.
struct DataMatrix {
  const double* values;
  uword subjects;
  uword edges;
  bool complete = false;  // known to hold finite values alone

  const double* column(uword edge) const {
    return values + static_cast<std::size_t>(edge) * subjects;
  }
};

struct Moments {
  vec mean;      // of the observed values; NaN without any
  vec variance;  // divisor n, gaps filled by the mean; 0 for a constant edge
  vec missing;   // counts
  vec infinite;
};

Moments edge_moments(const Runtime& runtime, const DataMatrix& x);

}  // namespace acerl
