#include "core/embedding/gram_curvature.h"

#include <cmath>

namespace acerl {
namespace {

// A larger H could not be decomposed between two checks for an interrupt.
constexpr uword kMostDecomposed = 1000;
// With fewer edges, single ones move the scores, and Psi cannot count as held.
constexpr uword kLeastCurvatureEdges = 2000;
// Psi moves on, so smaller gaps than this share are not believed.
constexpr double kLeastGap = 0.03;

}  // namespace

double GramCurvature::cost(const EdgeData& data, uword rank) {
  const double n = data.subjects();
  if (data.subjects() > kMostDecomposed ||
      data.edges() < kLeastCurvatureEdges) {
    return HUGE_VAL;
  }
  // Psi, H and its eigenpairs.
  return 1 + (n + 10 * n * n / data.edges()) / (4.0 * rank);
}

GramCurvature::GramCurvature(const EdgeData& data, const vec& noise)
    : runtime_(data.runtime()),
      h_(large_symmetric_eigen(runtime_, data.in_units_of(noise).gram())) {}

mat GramCurvature::further_step(const mat& y, const EigenPairs& axes,
                                const mat& v) const {
  const mat inverse = axes.compose(1 / axes.values);
  const auto outside = [&](mat a) {
    add_product(runtime_, a, y, -inverse * cross(runtime_, y, a));
    return a;
  };
  const mat gaps = arma::abs(1 - h_.values * (1 / (1 + axes.values)).t());
  const mat along = cross(runtime_, h_.vectors,
                          multiply(runtime_, outside(v), axes.vectors)) %
                    (1 / arma::clamp(gaps, kLeastGap, 1) - 1) / 2;
  return outside(multiply(runtime_, multiply(runtime_, h_.vectors, along),
                          axes.vectors.t()));
}

}  // namespace acerl
