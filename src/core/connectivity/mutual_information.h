// Mutual information between all pairs of time series, in nats, by the first
// nearest-neighbour estimator of Kraskov, Stoegbauer and Grassberger (2004).
#pragma once

#include <cstddef>
#include <vector>

#include "core/compute/runtime.h"

namespace acerl {

// `series` is times x regions, column-major, finite and standardised. Returns
// the regions x regions matrix, with negative estimates and the diagonal at 0.
std::vector<double> mutual_information(const Runtime& runtime,
                                       const double* series, std::size_t times,
                                       std::size_t regions,
                                       std::size_t neighbours);

}  // namespace acerl
