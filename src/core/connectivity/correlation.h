// Pearson's correlations of regional series, which are time points x regions.
#pragma once

#include "core/compute/armadillo.h"
#include "core/compute/runtime.h"

namespace acerl {

struct StandardSeries {
  uvec live;  // the regions that vary
  mat z;      // those, with mean 0 and variance 1 (divisor n)
};

// A region is either complete or wholly missing, and none is infinite.
StandardSeries standardise_regions(const Runtime& runtime, mat series);

// z'z / n, exactly symmetric.
mat mean_products(const Runtime& runtime, const mat& z);

}  // namespace acerl
