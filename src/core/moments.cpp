#include "moments.h"

#include <cmath>
#include <limits>
#include <vector>

namespace acerl {
namespace {

// Mean and sum of squared deviations of finite values.
void finite_moments(const Kernels& kernels, const double* x, std::size_t count,
                    double& mean, double& squares) {
  const auto n = static_cast<double>(count);
  double sums[2];
  // Shifting by a value of the edge makes a constant edge exactly zero.
  kernels.shifted_sums(x, count, x[0], sums);
  mean = x[0] + sums[0] / n;
  kernels.shifted_sums(x, count, mean, sums);
  squares = sums[1];
  // Differences in the last bits of the mean are rounding, not variation.
  const double rounding = 2 * std::numeric_limits<double>::epsilon() * mean;
  if (std::sqrt(squares / n) <= std::abs(rounding)) squares = 0;
}

}  // namespace

Moments edge_moments(const Runtime& runtime, const DataMatrix& x) {
  const vec zeros(x.edges, arma::fill::zeros);
  Moments moments{zeros, zeros, zeros, zeros};
  if (x.subjects == 0) return moments;
  const Blocks blocks(x.edges, 128);
  const double flops = 16.0 * x.subjects * x.edges;
  runtime.for_each(blocks.count(), flops, [&](std::size_t block) {
    std::vector<double> finite;
    for (uword e = blocks.begin(block); e < blocks.begin(block + 1); ++e) {
      const double* column = x.column(e);
      double mean = 0;
      double squares = 0;
      finite_moments(*runtime.kernels, column, x.subjects, mean, squares);
      if (!std::isfinite(mean)) {
        finite.clear();
        for (uword i = 0; i < x.subjects; ++i) {
          if (std::isnan(column[i])) {
            ++moments.missing[e];
          } else if (std::isinf(column[i])) {
            ++moments.infinite[e];
          } else {
            finite.push_back(column[i]);
          }
        }
        mean = arma::datum::nan;
        squares = 0;
        if (!finite.empty()) {
          finite_moments(*runtime.kernels, finite.data(), finite.size(), mean,
                         squares);
        }
      }
      moments.mean[e] = mean;
      moments.variance[e] = squares / x.subjects;
    }
  });
  return moments;
}

}  // namespace acerl
