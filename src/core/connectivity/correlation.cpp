#include "core/connectivity/correlation.h"

#include <cmath>
#include <limits>
#include <utility>

#include "core/data/moments.h"
#include "core/linalg/algebra.h"

namespace acerl {
namespace {

constexpr double kSafeSquares = 1e200;

}  // namespace

StandardSeries standardise_regions(const Runtime& runtime, mat series) {
  const Kernels& kernels = *runtime.kernels;
  const uword times = series.n_rows;
  // Scaled first where squares would leave the range of doubles.
  for (uword j = 0; j < series.n_cols; ++j) {
    const double squares =
        kernels.dot(series.colptr(j), series.colptr(j), times);
    if ((squares > kSafeSquares || squares < 1 / kSafeSquares) &&
        series.col(j).is_finite()) {
      const double size = std::max({series.col(j).max(), -series.col(j).min(),
                                    std::numeric_limits<double>::min()});
      series.col(j) *= std::ldexp(1.0, -std::ilogb(size));
    }
  }
  const Moments moments =
      edge_moments(runtime, {series.memptr(), times, nullptr, false},
                   all_indices(series.n_cols));
  const uvec live = arma::find(moments.variance > 0);
  vec centred(times, arma::fill::none);
  for (uword j = 0; j < live.n_elem; ++j) {
    kernels.centre(series.colptr(live[j]), times, {moments.mean[live[j]]},
                   centred.memptr());
    series.col(j).zeros();
    kernels.add_multiple(1 / std::sqrt(moments.variance[live[j]]),
                         centred.memptr(), times, series.colptr(j));
  }
  series.resize(times, live.n_elem);
  const bool regular =
      arma::all(moments.infinite == 0) &&
      arma::all(moments.missing == 0 || moments.missing == times);
  return {live, std::move(series), regular};
}

void mean_products(const Runtime& runtime, const mat& z, double most,
                   double* means) {
  constexpr uword kRegions = 20;
  const uword size = z.n_cols;
  mat sums(means, size, size, false, true);
  sums.zeros();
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
  const double share = 1.0 / z.n_rows;
  for (uword j = 0; j < size; ++j) {
    for (uword i = 0; i <= j; ++i) {
      sums.at(j, i) = sums.at(i, j) =
          std::clamp(share * sums.at(i, j), -most, most);
    }
  }
}

}  // namespace acerl
