#include "core/connectivity/correlation.h"

#include <cmath>
#include <limits>

#include "core/data/moments.h"
#include "core/linalg/algebra.h"

namespace acerl {

StandardSeries standardise_regions(const Runtime& runtime, mat series) {
  // Scaled first, so that no square overflows.
  for (uword j = 0; j < series.n_cols; ++j) {
    double size = std::numeric_limits<double>::min();
    for (const double value : series.unsafe_col(j))
      size = std::max(size, std::abs(value));
    series.col(j) *= std::ldexp(1.0, -std::ilogb(size));
  }
  const Moments moments =
      edge_moments(runtime, {series.memptr(), series.n_rows, nullptr, false},
                   all_indices(series.n_cols));
  StandardSeries found;
  found.live = arma::find(moments.variance > 0);
  found.z.set_size(series.n_rows, found.live.n_elem);
  for (uword j = 0; j < found.live.n_elem; ++j) {
    const uword region = found.live[j];
    found.z.col(j) = (series.col(region) - moments.mean[region]) *
                     (1 / std::sqrt(moments.variance[region]));
  }
  return found;
}

mat mean_products(const Runtime& runtime, const mat& z) {
  constexpr uword kRegions = 20;
  const uword size = z.n_cols;
  mat sums(size, size, arma::fill::zeros);
  runtime.for_each((size + kRegions - 1) / kRegions, 1.0 * z.n_elem * size,
                   [&](std::size_t task) {
                     const uword first = task * kRegions;
                     const uword count = std::min(kRegions, size - first);
                     runtime.kernels->cross({{z.memptr(), z.n_rows},
                                             {z.colptr(first), z.n_rows},
                                             {sums.colptr(first), size},
                                             z.n_rows,
                                             first + count,
                                             count});
                   });
  sums *= 1.0 / z.n_rows;
  return arma::symmatu(sums);
}

}  // namespace acerl
