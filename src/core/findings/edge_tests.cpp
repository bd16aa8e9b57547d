#include "core/findings/edge_tests.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>
#include <utility>
#include <vector>

#include "core/findings/pieces.h"

namespace acerl {
namespace {

// A product has about this many columns and edges, which bounds the memory.
constexpr uword kBatchColumns = 720;
constexpr uword kSliceEdges = 2048;
// Statistics that agree to this share tie, and a tie counts as an exceedance.
constexpr double kStatisticTie = 1e-9;
// The draws of a batch are tallied in this many parts.
constexpr uword kTallies = 8;

// Counts statistics in bins of at most 0.2% in width, which are the leading
// bits of a double.
class Histogram {
 public:
  void add(double statistic) { ++counts_[bin(statistic)]; }
  void add(const Histogram& other) {
    for (std::size_t i = 0; i < kBins; ++i) counts_[i] += other.counts_[i];
  }
  // For each value, the count from its own bin upward.
  vec reaching(const vec& values) const {
    vec above(kBins + 1, arma::fill::zeros);
    for (std::size_t i = kBins; i-- > 0;)
      above[i] = above[i + 1] + static_cast<double>(counts_[i]);
    vec found(values.n_elem);
    for (uword e = 0; e < values.n_elem; ++e) found[e] = above[bin(values[e])];
    return found;
  }

 private:
  static constexpr unsigned kFractionBits = 9;
  // From 2^-12 to 2^20.
  static constexpr std::uint64_t kLowest = std::uint64_t{1023 - 12}
                                           << kFractionBits;
  static constexpr std::size_t kBins = std::size_t{32} << kFractionBits;

  static std::size_t bin(double statistic) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &statistic, sizeof(bits));
    return std::clamp<std::uint64_t>(bits >> (52 - kFractionBits), kLowest,
                                     kLowest + kBins - 1) -
           kLowest;
  }

  std::vector<std::uint64_t> counts_ = std::vector<std::uint64_t>(kBins);
};

// The largest statistic and component of one draw, so far.
struct Extremes {
  explicit Extremes(uword nodes) : signs{Pieces(nodes), Pieces(nodes)} {}

  // `values` are those of `count` edges from `offset`.
  void add(const double* values, uword offset, uword count,
           const ComponentRule& rule, Histogram& tally) {
    double most = statistic;
    for (uword e = 0; e < count; ++e) {
      const double size = std::abs(values[e]);
      most = std::max(most, size);
      tally.add(size);
      if (size > rule.threshold && rule.nodes > 0) {
        Pieces& pieces = values[e] < 0 ? signs[1] : signs[0];
        component = std::max(
            component, pieces.join(rule.from[offset + e], rule.to[offset + e]));
      }
    }
    statistic = most;
  }

  double statistic = 0;
  std::size_t component = 0;
  std::array<Pieces, 2> signs;
};

// Entry i becomes the sum of the entries after it; the last is dropped.
vec counts_above(const vec& tally) {
  return arma::reverse(
      arma::cumsum(arma::reverse(tally.tail(tally.n_elem - 1))));
}

// Shows a text of our own as the stage, for as long as it lives.
class Stage {
 public:
  explicit Stage(Runtime& runtime) : runtime_(&runtime) {}
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage() { runtime_->stage = ""; }

  void show(std::string text) {
    text_ = std::move(text);
    runtime_->stage = text_.c_str();
  }

 private:
  Runtime* runtime_;
  std::string text_;
};

}  // namespace

Exceedances resample_edges(const EdgeData& data, const TestDesign& design,
                           const mat& variances, const ComponentRule& rule,
                           uword draws) {
  Runtime& runtime = data.runtime();
  const ScoreStatistics statistics(data, design, variances);
  const vec observed = statistics.of(design.outcome, 0, data.edges());
  if (!observed.is_finite()) throw Failure("numerical");
  const vec least = (1 - kStatisticTie) * arma::abs(observed);
  const uvec order = arma::sort_index(least);
  const vec sorted = least(order);

  // At i: the draws that reach exactly i of the observed statistics, and those
  // whose largest component has i edges.
  vec reached(data.edges() + 1, arma::fill::zeros);
  vec sizes(data.edges() + 1, arma::fill::zeros);
  std::vector<Histogram> tallies(kTallies);
  const uword batch = std::max<uword>(1, kBatchColumns / statistics.cost());
  Stage stage(runtime);
  for (uword done = 0; done < draws; done += batch) {
    stage.show(std::to_string(done) + " of " + std::to_string(draws) +
               " permutations");
    std::vector<Extremes> found(std::min(batch, draws - done),
                                Extremes(rule.nodes));
    const mat z = draw_outcomes(runtime, design, found.size());
    for (uword first = 0; first < data.edges(); first += kSliceEdges) {
      const mat values =
          statistics.of(z, first, std::min(kSliceEdges, data.edges() - first));
      runtime.for_each(kTallies, 20.0 * values.n_elem, [&](std::size_t part) {
        for (uword b = part; b < found.size(); b += kTallies) {
          found[b].add(values.colptr(b), first, values.n_rows, rule,
                       tallies[part]);
        }
      });
    }
    for (const Extremes& draw : found) {
      ++reached[std::upper_bound(sorted.begin(), sorted.end(), draw.statistic) -
                sorted.begin()];
      ++sizes[draw.component];
    }
  }
  for (uword part = 1; part < kTallies; ++part) tallies[0].add(tallies[part]);
  Exceedances counts{observed, vec(data.edges()), tallies[0].reaching(least),
                     counts_above(sizes)};
  counts.edges(order) = counts_above(reached);
  return counts;
}

}  // namespace acerl
