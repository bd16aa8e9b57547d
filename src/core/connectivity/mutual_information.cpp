#include "core/connectivity/mutual_information.h"

#include <cmath>
#include <cstring>
#include <numeric>
#include <string_view>
#include <utility>

#include "core/compute/scramble.h"
#include "core/compute/simd.h"

namespace acerl {
namespace {

using std::size_t;

constexpr size_t kMostLanes = 8;
// The search looks at this many points to one side before it asks whether to
// go on.
constexpr size_t kStride = 4;
// So it reads at most this far beyond either end of the points.
constexpr size_t kOverhang = kMostLanes + kStride;

struct Series {
  std::vector<double> values;  // in time order
  std::vector<size_t> order;
  std::vector<double> padded;  // sorted, between infinite margins

  // The estimator needs distinct values, so a fixed, tiny jitter breaks ties.
  Series(const double* x, size_t times, size_t region)
      : values(times), order(times), padded(times + 2 * kOverhang, HUGE_VAL) {
    for (size_t t = 0; t < times; ++t) {
      values[t] = x[t] + 1e-10 * scramble(t, region);
    }
    std::iota(order.begin(), order.end(), size_t{0});
    std::sort(order.begin(), order.end(),
              [&](size_t a, size_t b) { return values[a] < values[b]; });
    std::fill_n(padded.begin(), kOverhang, -HUGE_VAL);
    for (size_t t = 0; t < times; ++t) padded[kOverhang + t] = values[order[t]];
  }

  const double* sorted() const { return &padded[kOverhang]; }

  // For each centre, the points nearer to it than its radius, itself included.
  // All the bisections advance together, without a branch to mispredict.
  std::vector<int> count_within(const double* centres,
                                const double* radii) const {
    const auto times = static_cast<int>(values.size());
    std::vector<int> below(times, 0);
    std::vector<int> upto(times, 0);
    for (int length = times + 1; length > 1; length -= length / 2) {
      const int half = length / 2;
      const double* const probe = sorted() + half - 1;
      for (int t = 0; t < times; ++t) {
        const double centre = centres[t];
        const double radius = radii[t];
        below[t] += half * static_cast<int>(centre - probe[below[t]] >= radius);
        upto[t] += half * static_cast<int>(probe[upto[t]] - centre < radius);
      }
    }
    for (int t = 0; t < times; ++t) upto[t] = std::max(1, upto[t] - below[t]);
    return upto;
  }
};

// Points sorted by x, with margins. Each gets the distance, in the maximum
// norm, to its k-th neighbour.
struct Search {
  const double* x;
  const double* y;
  size_t points;
  size_t neighbours;
  double* nearest;  // scratch: kMostLanes for each neighbour
  double* radii;    // with a margin after it
};

// Each lane holds a point, from `first` on, and meets the kStride points from
// `gap` places to one side of it. Returns whether x is still in reach for any.
template <typename Vector, int Side>
ACERL_INLINE bool meet(const Search& s, size_t first, size_t gap) {
  Vector x;
  Vector y;
  load(x, s.x + first);
  load(y, s.y + first);
  Vector across;
  Vector distance[kStride];
#pragma GCC unroll 4
  for (size_t c = 0; c < kStride; ++c) {
    const auto offset = Side * static_cast<std::ptrdiff_t>(gap + c);
    Vector other;
    load(other, s.x + first + offset);
    across = Side > 0 ? other - x : x - other;
    load(other, s.y + first + offset);
    const Vector up = other - y;
    const Vector down = y - other;
    const Vector along = up > down ? up : down;
    distance[c] = across > along ? across : along;
  }
  // The nearest distances stay sorted: each passes the larger one on.
  Vector held = {};
  for (size_t k = 0; k < s.neighbours; ++k) {
    load(held, s.nearest + k * kLanes<Vector>);
#pragma GCC unroll 4
    for (Vector& next : distance) {
      const Vector lower = held < next ? held : next;
      next = held > next ? held : next;
      held = lower;
    }
    std::memcpy(s.nearest + k * kLanes<Vector>, &held, sizeof(Vector));
  }
  // Lanes past the last point hold NaN or infinity, and are never in reach.
  const Vector zero = {};
  const Vector open = across < held ? zero + 1 : zero;
  double count = 0;
#pragma GCC unroll 8
  for (size_t lane = 0; lane < kLanes<Vector>; ++lane) count += open[lane];
  return count > 0;
}

template <typename Vector>
ACERL_INLINE void find_radii(const Search s) {
  for (size_t first = 0; first < s.points; first += kLanes<Vector>) {
    std::fill_n(s.nearest, s.neighbours * kLanes<Vector>, HUGE_VAL);
    bool left = true;
    bool right = true;
    for (size_t gap = 1; left || right; gap += kStride) {
      left = left && meet<Vector, -1>(s, first, gap);
      right = right && meet<Vector, 1>(s, first, gap);
    }
    std::copy_n(s.nearest + (s.neighbours - 1) * kLanes<Vector>, kLanes<Vector>,
                s.radii + first);
  }
}

using FindRadii = void (*)(const Search&);

void find_radii_portable(const Search& s) {
  using Vector = double __attribute__((vector_size(16)));
  find_radii<Vector>(s);
}

#ifdef ACERL_AVX2
__attribute__((target("avx2"))) void find_radii_avx2(const Search& s) {
  using Vector = double __attribute__((vector_size(32)));
  find_radii<Vector>(s);
}
#endif

#ifdef ACERL_AVX512
__attribute__((target("avx512f"))) void find_radii_avx512(const Search& s) {
  using Vector = double __attribute__((vector_size(64)));
  find_radii<Vector>(s);
}
#endif

// The names are those of available_kernels().
FindRadii search_for([[maybe_unused]] std::string_view instructions) {
#ifdef ACERL_AVX512
  if (instructions == "avx512") return find_radii_avx512;
#endif
#ifdef ACERL_AVX2
  if (instructions == "avx2") return find_radii_avx2;
#endif
  return find_radii_portable;
}

// digamma(k) + digamma(n) - mean(digamma(n_x + 1) + digamma(n_y + 1)). Euler's
// constant cancels, so `digamma` holds harmonic numbers.
double estimate(const Series& x, const Series& y, size_t neighbours,
                const std::vector<double>& digamma, FindRadii search) {
  const size_t times = x.values.size();
  std::vector<double> padded(times + 2 * kOverhang, 0.0);
  double* const paired = &padded[kOverhang];
  for (size_t t = 0; t < times; ++t) paired[t] = y.values[x.order[t]];
  std::vector<double> nearest(neighbours * kMostLanes);
  std::vector<double> radii(times + kOverhang);
  search({x.sorted(), paired, times, neighbours, nearest.data(), radii.data()});
  const std::vector<int> in_x = x.count_within(x.sorted(), radii.data());
  const std::vector<int> in_y = y.count_within(paired, radii.data());
  double sum = 0;
  for (size_t t = 0; t < times; ++t) sum += digamma[in_x[t]] + digamma[in_y[t]];
  return digamma[neighbours] + digamma[times] -
         sum / static_cast<double>(times);
}

}  // namespace

std::vector<double> mutual_information(const Runtime& runtime,
                                       const double* series, size_t times,
                                       size_t regions, size_t neighbours) {
  std::vector<Series> prepared;
  std::vector<std::pair<size_t, size_t>> pairs;
  for (size_t j = 0; j < regions; ++j) {
    prepared.emplace_back(series + j * times, times, j);
    for (size_t i = 0; i < j; ++i) pairs.emplace_back(i, j);
  }
  std::vector<double> digamma(times + 1, 0.0);
  for (size_t i = 2; i <= times; ++i) {
    digamma[i] = digamma[i - 1] + 1 / static_cast<double>(i - 1);
  }

  const FindRadii search = search_for(runtime.kernels->name);
  std::vector<double> result(regions * regions, 0.0);
  const double flops = 50 * static_cast<double>(pairs.size() * times) *
                       std::sqrt(static_cast<double>(neighbours * times));
  runtime.for_each(pairs.size(), flops, [&](size_t pair) {
    const auto [i, j] = pairs[pair];
    const double value = std::max(
        0.0, estimate(prepared[i], prepared[j], neighbours, digamma, search));
    result[i + j * regions] = value;
    result[j + i * regions] = value;
  });
  return result;
}

}  // namespace acerl
