#include "core/connectivity/tangent.h"

#include <cmath>

#include "core/linalg/small_eigen.h"

namespace acerl {
namespace {

using std::size_t;
// A square matrix, column-major.
using Square = std::vector<double>;

// Rough costs, for the spacing of checkpoints: of one value, and of a subject
// for each cubed node.
constexpr double kValueFlops = 200;
constexpr double kSubjectFlops = 50;

double correlation(const Correlations& data, size_t subject, size_t edge) {
  const double value = data.values[subject + edge * data.subjects];
  return data.fisher_z ? std::tanh(value) : value;
}

// (1 - k) R + k I
Square shrunk_matrix(const Correlations& data, size_t subject, double k) {
  const size_t n = data.nodes;
  Square c(n * n, 1.0);
  for (size_t e = 0; e < data.from.size(); ++e) {
    const double value = (1 - k) * correlation(data, subject, e);
    c[data.from[e] + data.to[e] * n] = value;
    c[data.to[e] + data.from[e] * n] = value;
  }
  return c;
}

// Whether a - least I has a Cholesky factor.
bool is_definite(const Kernels& kernels, Square a, size_t n, double least) {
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

// a b, in slices of `a` that stay in cache.
Square product(const Kernels& kernels, const double* a, const double* b,
               size_t n) {
  constexpr size_t kSlice = 32;
  Square c(n * n, 0.0);
  for (size_t l = 0; l < n; l += kSlice) {
    kernels.multiply({{a + l * n, n},
                      {b + l, n},
                      {c.data(), n},
                      n,
                      std::min(kSlice, n - l),
                      n});
  }
  return c;
}

// Overwrites `a` with its eigenvectors, and gives the eigenvalues, rising.
std::vector<double> decompose(Square& a, size_t n) {
  std::vector<double> values(n);
  if (!small_symmetric_eigen(a.data(), n, values.data())) {
    throw Failure("numerical");
  }
  return values;
}

Square logarithm(const Kernels& kernels, Square a, size_t n) {
  const std::vector<double> values = decompose(a, n);
  if (std::isnan(values[0]) || values[0] <= 0) throw Failure("numerical");
  Square scaled(n * n);  // log(values) V'
  for (size_t j = 0; j < n; ++j) {
    const double factor = std::log(values[j]);
    for (size_t i = 0; i < n; ++i) scaled[j + i * n] = factor * a[i + j * n];
  }
  return product(kernels, a.data(), scaled.data(), n);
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
  runtime.for_each(data.subjects, flops, [&](size_t subject) {
    const Square c = shrunk_matrix(data, subject, shrinkage);
    if (!is_definite(kernels, c, n, least)) {
      Square r = shrunk_matrix(data, subject, 0);
      lowest[subject] = decompose(r, n)[0];
      return;
    }
    const Square half = product(kernels, whitener, c.data(), n);
    const Square log =
        logarithm(kernels, product(kernels, half.data(), whitener, n), n);
    for (size_t e = 0; e < data.from.size(); ++e) {
      tangent[subject + e * data.subjects] = log[data.from[e] + data.to[e] * n];
    }
  });
  return lowest;
}

}  // namespace acerl
