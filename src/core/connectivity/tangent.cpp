#include "core/connectivity/tangent.h"

#include <cmath>

#include "core/linalg/algebra.h"
#include "core/linalg/matrix_log.h"
#include "core/linalg/small_eigen.h"
#include "core/linalg/tridiagonal.h"

namespace acerl {
namespace {

using std::size_t;

// Rough costs, for the spacing of checkpoints: of one value, and of a subject
// for each cubed node.
constexpr double kValueFlops = 200;
constexpr double kSubjectFlops = 15;

double correlation(const Correlations& data, size_t subject, size_t edge) {
  const double value = data.values[subject + edge * data.subjects];
  return data.fisher_z ? std::tanh(value) : value;
}

// (1 - k) R + k I
mat shrunk_matrix(const Correlations& data, size_t subject, double k) {
  const size_t n = data.nodes;
  mat c(n, n, arma::fill::ones);
  for (size_t e = 0; e < data.from.size(); ++e) {
    const double value = (1 - k) * correlation(data, subject, e);
    c[data.from[e] + data.to[e] * n] = value;
    c[data.to[e] + data.from[e] * n] = value;
  }
  return c;
}

// Whether a - least I has a Cholesky factor.
bool is_definite(const Kernels& kernels, mat a, size_t n, double least) {
  for (size_t j = 0; j < n; ++j) {
    double* const column = &a[j * n];
    for (size_t i = 0; i < j; ++i) {
      const double* const earlier = &a[i * n];
      column[i] = (column[i] - kernels.dot(earlier, column, i)) / earlier[i];
    }
    const double pivot = column[j] - least - kernels.dot(column, column, j);
    if (std::isnan(pivot) || pivot <= 0) return false;
    column[j] = std::sqrt(pivot);
  }
  return true;
}

double lowest_eigenvalue(mat a) {
  vec values(a.n_rows);
  if (!small_symmetric_eigen(a.memptr(), a.n_rows, values.memptr())) {
    throw Failure("numerical");
  }
  return values[0];
}

}  // namespace

std::vector<double> correlation_sums(const Runtime& runtime,
                                     const Correlations& data) {
  std::vector<double> sums(data.from.size(), 0.0);
  const Blocks blocks(sums.size(), 64);
  const auto values = static_cast<double>(sums.size() * data.subjects);
  runtime.for_each(blocks.count(), kValueFlops * values, [&](size_t block) {
    for (size_t e = blocks.begin(block); e < blocks.begin(block + 1); ++e) {
      double sum = 0;
      for (size_t i = 0; i < data.subjects; ++i) sum += correlation(data, i, e);
      sums[e] = sum;
    }
  });
  return sums;
}

std::vector<double> tangent_edges(const Runtime& runtime,
                                  const Correlations& data, double shrinkage,
                                  double least, const double* whitener,
                                  double* tangent) {
  const Kernels& kernels = *runtime.kernels;
  const size_t n = data.nodes;
  std::vector<double> lowest(data.subjects, std::nan(""));
  const double flops = kSubjectFlops * std::pow(static_cast<double>(n), 3) *
                       static_cast<double>(data.subjects);
  const mat w(whitener, n, n);
  // An eigenvalue of W C W above this shows that C's are above `least`.
  const double sure = least * kernels.dot(whitener, whitener, n * n);
  runtime.for_each(data.subjects, flops, [&](size_t subject) {
    const mat c = shrunk_matrix(data, subject, shrinkage);
    mat log = symmetric_product(kernels, local_product(kernels, w, c), w);
    const double low = take_logarithm(kernels, log);
    if (low <= sure && !is_definite(kernels, c, n, least)) {
      lowest[subject] = lowest_eigenvalue(shrunk_matrix(data, subject, 0));
      return;
    }
    if (low == 0) throw Failure("numerical");
    for (size_t e = 0; e < data.from.size(); ++e) {
      tangent[subject + e * data.subjects] =
          log.at(std::max(data.from[e], data.to[e]),
                 std::min(data.from[e], data.to[e]));
    }
  });
  return lowest;
}

}  // namespace acerl
