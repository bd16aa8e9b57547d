// The masking rules, and the noise variances that go with them.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/linalg/algebra.h"

namespace acerl {

enum class Masking { kAdaptive, kUnsquared, kFixed };

// The least share of an edge's variance that counts as noise.
constexpr double kNoiseFloor = 0.005;

// pi_e, the chance that an edge is shared between the two views, from the share
// u = |q_e|^2 / m_e of its variance that is signal.
inline double mask_probability(Masking masking, double share) {
  if (masking == Masking::kFixed) return 0;
  const double capped = std::min(1.0, share);
  return masking == Masking::kAdaptive ? capped : std::sqrt(capped);
}

// The integral of pi from 0 to u. With it, the fixed points of "fit Q, then
// update pi" are the stationary points of one loss.
inline double mask_potential(Masking masking, double share) {
  if (masking == Masking::kFixed) return 0;
  const double capped = std::min(1.0, share);
  const double below = masking == Masking::kAdaptive
                           ? capped * capped / 2
                           : capped * std::sqrt(capped) * 2 / 3;
  return below + (share - capped);
}

inline vec mask_probabilities(const Runtime& runtime, Masking masking,
                              const mat& q, const vec& variance) {
  vec chances = squared_row_norms(runtime, q) / variance;
  for (double& share : chances) share = mask_probability(masking, share);
  return chances;
}

// What the masks of q make of the diagonal of N.
struct MaskedDiagonal {
  vec deficit;  // (1 - pi_e) m_e
  double loss;  // sum_e m_e^2 (u_e - P(u_e)), where P' = pi
};

inline MaskedDiagonal masked_diagonal(const Runtime& runtime, Masking masking,
                                      const mat& q, const vec& variance) {
  MaskedDiagonal result{squared_row_norms(runtime, q), 0};
  for (uword e = 0; e < q.n_rows; ++e) {
    const double m = variance[e];
    const double share = result.deficit[e] / m;
    result.deficit[e] = m * (1 - mask_probability(masking, share));
    result.loss += m * m * (share - mask_potential(masking, share));
  }
  return result;
}

// psi_e = max(m_e - |q_e|^2, floor * m_e)
inline vec noise_variances(const Runtime& runtime, const mat& q,
                           const vec& variance) {
  return arma::max(variance - squared_row_norms(runtime, q),
                   kNoiseFloor * variance);
}

}  // namespace acerl
