#include "core/data/clipping.h"

#include <cmath>
#include <vector>

namespace acerl {
namespace {

// Sets the mean of the clipped values, and returns their standard deviation.
// The mean that `by` comes with must be near.
double clipped_spread(const Kernels& kernels, const double* x,
                      std::size_t count, Centring& by, double* scratch) {
  const auto n = static_cast<double>(count);
  double sums[2];
  kernels.centre(x, count, by, scratch);
  kernels.shifted_sums(scratch, count, 0, sums);
  const double shift = sums[0] / n;
  by.mean += shift;
  return std::sqrt(std::max(0.0, sums[1] / n - shift * shift));
}

// Sets the limits and the mean, and returns the standard deviation.
double clip_edge(const Kernels& kernels, const double* x, std::size_t count,
                 Centring& by, double* scratch) {
  double sums[2];
  kernels.shifted_sums(x, count, x[0], sums);
  by.mean = x[0] + sums[0] / static_cast<double>(count);
  double sd = clipped_spread(kernels, x, count, by, scratch);
  for (int i = 0; i < kClippings; ++i) {
    Centring next{by.mean, std::max(by.low, by.mean - kClipAt * sd),
                  std::min(by.high, by.mean + kClipAt * sd)};
    const double next_sd = clipped_spread(kernels, x, count, next, scratch);
    // An edge that varies in its last bits alone can be clipped to a constant.
    if (next_sd == 0) break;
    by = next;
    sd = next_sd;
  }
  return sd;
}

}  // namespace

Clipping clip_edges(const Runtime& runtime, const DataMatrix& x,
                    const uvec& columns) {
  const Kernels& kernels = *runtime.kernels;
  const uword subjects = x.subjects();
  const vec zeros(columns.n_elem, arma::fill::zeros);
  Clipping found{zeros, zeros, zeros, zeros, zeros, {{}, zeros}};
  const Blocks blocks(columns.n_elem, 128);
  const double flops = 48.0 * subjects * columns.n_elem;
  mat lacking(subjects, blocks.count(), arma::fill::zeros);
  runtime.for_each(blocks.count(), flops, [&](std::size_t block) {
    std::vector<double> observed(subjects);
    std::vector<double> centred(subjects);
    std::vector<double> powers(subjects);
    for (uword e = blocks.begin(block); e < blocks.begin(block + 1); ++e) {
      const double* values = x.read(columns[e], 0, subjects, observed.data());
      std::size_t count = subjects;
      if (!x.complete) {
        count = 0;
        for (uword i = 0; i < subjects; ++i) {
          if (std::isnan(values[i])) {
            ++lacking.at(i, block);
          } else {
            observed[count++] = values[i];
          }
        }
        values = observed.data();
      }
      Centring by;
      const double sd = clip_edge(kernels, values, count, by, centred.data());
      kernels.centre(values, count, by, centred.data());
      std::fill(powers.begin(), powers.end(), 0.0);
      kernels.add_multiple(1 / sd, centred.data(), count, powers.data());
      kernels.multiply_by(powers.data(), count, powers.data());
      const auto n = static_cast<double>(count);
      found.gaps.of_edges[e] = 1 - n / subjects;
      found.low[e] = by.low;
      found.high[e] = by.high;
      found.mean[e] = by.mean;
      found.sd[e] = sd * std::sqrt(n / subjects);
      found.kurtosis[e] = kernels.dot(powers.data(), powers.data(), count) / n;
    }
  });
  found.gaps.of_subjects = arma::sum(lacking, 1) / columns.n_elem;
  return found;
}

}  // namespace acerl
