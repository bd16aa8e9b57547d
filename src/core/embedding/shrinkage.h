// Empirical Bayes shrinkage of each edge's regression on the scores.
//
// Edges have variance 1, and b_e is the regression of edge e on white scores.
// The prior of its loadings is sum_k w_k N(0, psi_e g_k Lambda / n), with
// g_0 = 0. With H_k = g_k Lambda (I + g_k Lambda)^-1 and u_ek = 1 - b_e' H_k
// b_e, the Bayes factor of k against no loadings is
//   L_ek = det(I - H_k)^(1/2) u_ek^(-(n - 1) / 2),
// and P_ek is the posterior share of k.
#pragma once

#include <vector>

#include "core/compute/rows.h"

namespace acerl {

struct Prior {
  Prior(uword subject_count, uword rank);

  uword subjects;
  vec scales;   // g
  vec weights;  // w
  vec lambda;   // the diagonal of Lambda, with mean 1
};

// What the edges say about the scores, and about Lambda.
struct Pull {
  mat rows;         // a_e = sum_k P_ek H_k b_e / u_ek
  mat information;  // S = sum_ek P_ek (H_k b_e b_e' H_k / u_ek + H_k / n)
  // c_e = sum_k P_ek h_k^2 / (g_k u_ek), where h_k is the mean of H_k
  vec leverage;
};

struct Estimates {
  mat loadings;  // sum_k P_ek H_k b_e
  vec noise;     // sum_k P_ek u_ek
};

class Shrinkage {
 public:
  // Each row of `b` must be shorter than 1. It outlives this object.
  Shrinkage(const Runtime& runtime, Prior prior, const mat& b);

  const Prior& prior() const { return prior_; }
  // At most so many steps of EM for w.
  void learn_weights(uword steps);

  // sum_e log sum_k w_k L_ek
  double evidence() const;
  // 1 - P_e0
  vec inclusion() const;
  // An edge whose entry of `counts` is 0 adds nothing to the rows and to S.
  Pull pull(const vec& counts) const;
  Estimates estimates() const;

 private:
  // Some edges, whose matrices fit in the cache.
  struct Chunk {
    uword first = 0;
    uword count = 0;
    mat factors;  // L_ek over the largest of its row
    double log_scale = 0;
  };

  // The total of what visit(chunk, sum) adds to a zero matrix.
  template <typename Visit>
  mat sum_chunks(const arma::SizeMat& size, const Visit& visit) const;
  mat rows_of(const Chunk& chunk) const;
  mat residuals(const mat& b) const;     // u
  mat shares(const Chunk& chunk) const;  // P
  void set_factors(Chunk& chunk, const vec& roots) const;

  const Runtime& runtime_;
  Prior prior_;
  const mat& b_;
  mat h_;  // the diagonal of H_k in column k
  std::vector<Chunk> chunks_;
};

}  // namespace acerl
