// Empirical Bayes shrinkage of each edge's regression on the scores.
//
// Edges have variance 1, and b_e is the regression of edge e on white scores.
// The prior of its loadings is sum_k w_k N(0, psi_e g_k Lambda / n), with
// g_0 = 0. With H_k = g_k Lambda (I + g_k Lambda)^-1 and u_ek = 1 - b_e' H_k
// b_e, the Bayes factor of k against no loadings is
//   L_ek = det(I - H_k)^(1/2) u_ek^(-(n - 1) / 2),
// and P_ek is the posterior share of k.
#pragma once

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
  // One object serves all rounds, since fresh memory is slow. It reads and
  // changes `prior`, which outlives it.
  Shrinkage(const Runtime& runtime, Prior& prior)
      : runtime_(runtime), prior_(prior) {}

  // Takes up the regressions of some edges, whose rows must be shorter than 1,
  // and the present Lambda. The other methods speak of these.
  void observe(mat b);
  // At most so many steps of EM for w.
  void learn_weights(uword steps);

  const mat& regressions() const { return b_; }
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
    uword index;
    uword first;
    uword count;
  };

  // The total of what visit(chunk, sum) adds to a zero matrix. A visit costs
  // about `flops` for each edge and each k.
  template <typename Visit>
  mat sum_chunks(const arma::SizeMat& size, double flops,
                 const Visit& visit) const;
  // A chunk's part of `factors_` or of `pulls_`, without a copy.
  mat part(const mat& all, const Chunk& chunk) const;
  // Returns the sum of the logs of what the chunk's rows were divided by.
  double set_factors(const Chunk& chunk, const vec& roots);
  // A chunk's part of `pull()`. `scale` is its edges' counts times `inverse_`.
  void add_pull(const Chunk& chunk, const mat& terms, const double* scale,
                uword tied, Pull& found, mat& sum) const;
  // Brings `inverse_` and `shares_` up to date with w.
  void mix();

  const Runtime& runtime_;
  Prior& prior_;
  mat b_;
  mat h_;  // the diagonal of H_k in column k
  // L_ek over the largest of its edge, and that over u_ek, chunk after chunk.
  mat factors_;
  mat pulls_;
  double log_scale_ = 0;
  vec inverse_;  // P_ek = w_k factors_ek inverse_e
  vec shares_;   // sum_e P_ek
};

}  // namespace acerl
