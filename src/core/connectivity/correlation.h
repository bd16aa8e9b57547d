// Pearson's correlations of regional series, which are time points x regions.
#pragma once

#include "core/compute/armadillo.h"
#include "core/compute/runtime.h"

namespace acerl {

struct StandardSeries {
  uvec live;  // the regions that vary
  mat z;      // those, with mean 0 and variance 1 (divisor n)
  // Is each region finite, or wholly missing? If not, the rest means nothing.
  bool regular;
};

StandardSeries standardise_regions(const Runtime& runtime, mat series);

// Writes z'z / n, exactly symmetric and kept within `most` of 0.
void mean_products(const Runtime& runtime, const mat& z, double most,
                   double* means);

}  // namespace acerl
