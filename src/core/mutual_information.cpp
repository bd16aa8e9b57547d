#include "mutual_information.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "scramble.h"

namespace acerl {
namespace {

using std::size_t;

struct Series {
  std::vector<double> values;  // in time order
  std::vector<size_t> order;
  std::vector<double> sorted;

  // The estimator needs distinct values, so a fixed, tiny jitter breaks ties.
  Series(const double* x, size_t times, size_t region)
      : values(times), order(times), sorted(times) {
    for (size_t t = 0; t < times; ++t) {
      values[t] = x[t] + 1e-10 * scramble(t, region);
    }
    std::iota(order.begin(), order.end(), size_t{0});
    std::sort(order.begin(), order.end(),
              [&](size_t a, size_t b) { return values[a] < values[b]; });
    for (size_t t = 0; t < times; ++t) sorted[t] = values[order[t]];
  }

  // The points nearer than `radius` to one of the series' own, itself included.
  size_t count_within(double centre, double radius) const {
    const auto first = std::partition_point(
        sorted.begin(), sorted.end(),
        [&](double value) { return centre - value >= radius; });
    const auto last = std::partition_point(
        first, sorted.end(),
        [&](double value) { return value - centre < radius; });
    return std::max<size_t>(1, last - first);
  }
};

// The distance, in the maximum norm, from point i to its k-th neighbour. The
// points are sorted by x, so each side is scanned only while x is in reach.
double neighbour_distance(const std::vector<double>& x,
                          const std::vector<double>& y, size_t i,
                          std::vector<double>& nearest) {
  std::fill(nearest.begin(), nearest.end(), HUGE_VAL);
  const auto consider = [&](size_t j) {
    const double across = std::abs(x[j] - x[i]);
    if (across >= nearest.back()) return false;
    double distance = std::max(across, std::abs(y[j] - y[i]));
    for (double& held : nearest) {
      const double lower = std::min(held, distance);
      distance = std::max(held, distance);
      held = lower;
    }
    return true;
  };
  bool left = true;
  bool right = true;
  for (size_t gap = 1; left || right; ++gap) {
    left = left && gap <= i && consider(i - gap);
    right = right && i + gap < x.size() && consider(i + gap);
  }
  return nearest.back();
}

// digamma(k) + digamma(n) - mean(digamma(n_x + 1) + digamma(n_y + 1)). Euler's
// constant cancels, so `digamma` holds harmonic numbers.
double estimate(const Series& x, const Series& y, size_t neighbours,
                const std::vector<double>& digamma) {
  const size_t times = x.values.size();
  std::vector<double> paired(times);
  for (size_t t = 0; t < times; ++t) paired[t] = y.values[x.order[t]];
  std::vector<double> nearest(neighbours);
  double sum = 0;
  for (size_t t = 0; t < times; ++t) {
    const double radius = neighbour_distance(x.sorted, paired, t, nearest);
    sum += digamma[x.count_within(x.sorted[t], radius)] +
           digamma[y.count_within(paired[t], radius)];
  }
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

  std::vector<double> result(regions * regions, 0.0);
  const double flops = 200 * static_cast<double>(pairs.size() * times) *
                       std::sqrt(static_cast<double>(neighbours * times));
  runtime.for_each(pairs.size(), flops, [&](size_t pair) {
    const auto [i, j] = pairs[pair];
    const double value =
        std::max(0.0, estimate(prepared[i], prepared[j], neighbours, digamma));
    result[i + j * regions] = value;
    result[j + i * regions] = value;
  });
  return result;
}

}  // namespace acerl
