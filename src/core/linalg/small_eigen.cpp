// The symmetric QR algorithm (Golub and Van Loan, Matrix Computations, 8.3).
// Its reflections and rotations are recorded, and then applied to a few rows of
// the identity at a time, which stay in cache and fill vector registers.
#include "core/linalg/small_eigen.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>
#include <vector>

namespace acerl {
namespace {

using std::size_t;
using Pair = double __attribute__((vector_size(16)));

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
// The matrix is scaled to 1. Below this a number is dropped, before its square
// can underflow.
constexpr double kNegligible = 1e-140;
constexpr size_t kMostSweepsEach = 30;

// One column of a strip of rows.
constexpr size_t kPairs = 4;
constexpr size_t kStripRows = 2 * kPairs;
using Cell = std::array<Pair, kPairs>;

struct Rotation {
  double cosine;
  double sine;
};

// The columns whose neighbours one QR step rotates.
struct Sweep {
  size_t first;
  size_t last;
};

struct Reduction {
  std::vector<double> diagonal;
  std::vector<double> beside;
  // Reflection k is I - factors[k] v v', with v below the diagonal in column k.
  std::vector<double> factors;
  std::vector<Sweep> sweeps;
  std::vector<Rotation> rotations;
};

Pair load(const double* from) {
  Pair pair;
  std::memcpy(&pair, from, sizeof pair);
  return pair;
}

void store(double* to, Pair pair) { std::memcpy(to, &pair, sizeof pair); }

// a <- H a H with H = I - factor v v', on a lower triangle of order m.
void reflect_both_sides(double* a, size_t stride, size_t m, const double* v,
                        double factor) {
  std::vector<double> w(m, 0.0);
  for (size_t j = 0; j < m; ++j) {
    const double* const column = a + j * stride;
    const double vj = v[j];
    Pair sum = {column[j] * vj, 0};
    size_t i = j + 1;
    for (; i + 1 < m; i += 2) {
      const Pair entries = load(column + i);
      sum += entries * load(v + i);
      store(&w[i], load(&w[i]) + entries * vj);
    }
    if (i < m) {
      sum[0] += column[i] * v[i];
      w[i] += column[i] * vj;
    }
    w[j] += sum[0] + sum[1];
  }
  const double along =
      factor * std::inner_product(v, v + m, w.begin(), 0.0) / 2;
  for (size_t i = 0; i < m; ++i) w[i] = factor * (w[i] - along * v[i]);
  for (size_t j = 0; j < m; ++j) {
    double* const column = a + j * stride;
    const double vj = v[j];
    const double wj = w[j];
    size_t i = j;
    for (; i + 1 < m; i += 2) {
      store(column + i, load(column + i) - load(v + i) * wj - load(&w[i]) * vj);
    }
    if (i < m) column[i] -= v[i] * wj + w[i] * vj;
  }
}

Reduction tridiagonalise(double* a, size_t n) {
  const std::vector<double> zeros(n, 0.0);
  Reduction result{zeros, zeros, zeros, {}, {}};
  for (size_t k = 0; k + 1 < n; ++k) {
    const size_t m = n - k - 1;
    double* const v = a + k * n + k + 1;
    const double head = v[0];
    const double tail = std::inner_product(v + 1, v + m, v + 1, 0.0);
    result.beside[k] = head;
    if (tail <= kNegligible * kNegligible) continue;
    const double image = -std::copysign(std::sqrt(head * head + tail), head);
    for (size_t i = 1; i < m; ++i) v[i] /= head - image;
    v[0] = 1;
    result.beside[k] = image;
    result.factors[k] = (image - head) / image;
    reflect_both_sides(v + n, n, m, v, result.factors[k]);
  }
  for (size_t k = 0; k < n; ++k) result.diagonal[k] = a[k * n + k];
  return result;
}

// One implicit QR step with Wilkinson's shift.
void chase_bulge(Reduction& t, Sweep sweep) {
  double* const d = t.diagonal.data();
  double* const e = t.beside.data();
  const double half = (d[sweep.last - 1] - d[sweep.last]) / 2;
  const double corner = e[sweep.last - 1];
  const double root = std::copysign(std::hypot(half, corner), half);
  double x = d[sweep.first] - d[sweep.last] + corner * (corner / (half + root));
  double bulge = e[sweep.first];
  for (size_t k = sweep.first; k < sweep.last; ++k) {
    double radius = std::sqrt(x * x + bulge * bulge);
    if (radius < kNegligible) radius = std::hypot(x, bulge);
    const double c = radius > 0 ? x / radius : 1;
    const double s = radius > 0 ? bulge / radius : 0;
    t.rotations.push_back({c, s});
    if (k > sweep.first) e[k - 1] = radius;
    const double mixed = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * mixed;
    d[k + 1] -= s * mixed;
    x = e[k] = c * mixed - e[k];
    if (k + 1 < sweep.last) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
  }
  t.sweeps.push_back(sweep);
}

bool diagonalise(Reduction& t) {
  const size_t n = t.diagonal.size();
  const auto parted = [&t](size_t k) {
    const double size = std::abs(t.diagonal[k]) + std::abs(t.diagonal[k + 1]);
    if (std::abs(t.beside[k]) <= kEpsilon * (size / 2 + kEpsilon)) {
      t.beside[k] = 0;
    }
    return t.beside[k] == 0;
  };
  t.rotations.reserve(2 * n * n);
  for (size_t last = n - 1; last > 0;) {
    size_t first = last;
    while (first > 0 && !parted(first - 1)) --first;
    if (first == last) {
      --last;
    } else if (t.sweeps.size() < kMostSweepsEach * n) {
      chase_bulge(t, {first, last});
    } else {
      return false;
    }
  }
  return true;
}

// strip <- strip (I - factor v v')
void reflect(Cell* strip, size_t m, const double* v, double factor) {
  Cell sum = {};
  for (size_t j = 0; j < m; ++j) {
#pragma GCC unroll 4
    for (size_t p = 0; p < kPairs; ++p) sum[p] += strip[j][p] * v[j];
  }
  for (size_t j = 0; j < m; ++j) {
    const double weight = factor * v[j];
#pragma GCC unroll 4
    for (size_t p = 0; p < kPairs; ++p) strip[j][p] -= sum[p] * weight;
  }
}

void rotate(Cell* strip, Sweep sweep, const Rotation* rotations) {
  Cell carried = strip[sweep.first];
  for (size_t k = sweep.first; k < sweep.last; ++k) {
    const auto [c, s] = rotations[k - sweep.first];
#pragma GCC unroll 4
    for (size_t p = 0; p < kPairs; ++p) {
      const Pair next = strip[k + 1][p];
      strip[k][p] = c * carried[p] + s * next;
      carried[p] = c * next - s * carried[p];
    }
  }
  strip[sweep.last] = carried;
}

// Rows `first` and on of the eigenvectors.
std::vector<Cell> eigenvector_strip(const Reduction& t,
                                    const double* reflections, size_t first) {
  const size_t n = t.diagonal.size();
  std::vector<Cell> strip(n, Cell{});
  for (size_t i = 0; i < std::min(kStripRows, n - first); ++i) {
    strip[first + i][i / 2][i % 2] = 1;
  }
  for (size_t k = 0; k + 1 < n; ++k) {
    if (t.factors[k] == 0) continue;
    reflect(&strip[k + 1], n - k - 1, reflections + k * n + k + 1,
            t.factors[k]);
  }
  const Rotation* rotations = t.rotations.data();
  for (const Sweep& sweep : t.sweeps) {
    rotate(strip.data(), sweep, rotations);
    rotations += sweep.last - sweep.first;
  }
  return strip;
}

}  // namespace

bool small_symmetric_eigen(double* a, size_t order, double* values) {
  const size_t n = order;
  if (n == 0) return true;
  double scale = std::numeric_limits<double>::min();
  for (size_t j = 0; j < n; ++j) {
    for (size_t i = j; i < n; ++i) {
      if (!std::isfinite(a[i + j * n])) return false;
      scale = std::max(scale, std::abs(a[i + j * n]));
    }
  }
  std::vector<double> work(n * n, 0.0);
  for (size_t j = 0; j < n; ++j) {
    for (size_t i = j; i < n; ++i) work[i + j * n] = a[i + j * n] / scale;
  }
  Reduction t = tridiagonalise(work.data(), n);
  if (!diagonalise(t)) return false;

  std::vector<size_t> rising(n);
  std::iota(rising.begin(), rising.end(), size_t{0});
  std::stable_sort(rising.begin(), rising.end(), [&t](size_t i, size_t j) {
    return t.diagonal[i] < t.diagonal[j];
  });
  for (size_t j = 0; j < n; ++j) values[j] = scale * t.diagonal[rising[j]];
  for (size_t first = 0; first < n; first += kStripRows) {
    const std::vector<Cell> strip = eigenvector_strip(t, work.data(), first);
    const size_t bytes = std::min(kStripRows, n - first) * sizeof(double);
    for (size_t j = 0; j < n; ++j) {
      std::memcpy(a + first + j * n, &strip[rising[j]], bytes);
    }
  }
  return true;
}

}  // namespace acerl
