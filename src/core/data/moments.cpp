#include "core/data/moments.h"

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

Moments edge_moments(const Runtime& runtime, const DataMatrix& x,
                     const uvec& columns) {
  const uword subjects = x.subjects();
  const vec zeros(columns.n_elem, arma::fill::zeros);
  Moments moments{zeros, zeros, zeros, zeros};
  if (subjects == 0) return moments;
  const Blocks blocks(columns.n_elem, 128);
  const double flops = 16.0 * subjects * columns.n_elem;
  runtime.for_each(blocks.count(), flops, [&](std::size_t block) {
    std::vector<double> gathered(subjects);
    std::vector<double> finite;
    for (uword e = blocks.begin(block); e < blocks.begin(block + 1); ++e) {
      const double* column = x.read(columns[e], 0, subjects, gathered.data());
      double mean = 0;
      double squares = 0;
      finite_moments(*runtime.kernels, column, subjects, mean, squares);
      if (!std::isfinite(mean)) {
        finite.clear();
        for (uword i = 0; i < subjects; ++i) {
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
      moments.variance[e] = squares / subjects;
    }
  });
  return moments;
}

}  // namespace acerl
