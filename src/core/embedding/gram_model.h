// H = X W X' on a support, a subjects x subjects matrix that stands in for the
// data: its leading eigenvectors, and systems with l - H. It lasts from one
// support to the next. W = (I + Psi / l)^-1, for some earlier Psi and l.
#pragma once

#include "core/data/edge_data.h"
#include "core/linalg/algebra.h"

namespace acerl {

class GramModel {
 public:
  // `whole` is `first_gram()` of all edges, or near it, or empty.
  GramModel(const EdgeData& all, mat whole);

  // What a fit of so many edges in subject space would cost, in steps of a
  // descent. It is 0 where no descent is worth trying, and infinite where H
  // would be too large, or its algebra alone would cost more than a descent.
  double steps_before(uword edges, uword rank, double tolerance,
                      bool started) const;
  // Steps on any support count towards the forming of H.
  void count_steps(uword steps) { steps_taken_ += steps; }

  // Adds and removes the edges that differ, or forms H if that is less work.
  void move_to(const uvec& support);
  // Forms H again, for the Psi of the support's edges and for l = `level`.
  void reweigh(const vec& deficit, double level);
  // The same on a first support, unless H has been formed.
  void start_at(const uvec& support, const vec& deficit, double level);
  // The most that reweighing would move H for one edge, as a share of l.
  double mismatch(const vec& deficit, double level) const;

  // At most `wanted` + `guards` pairs, of which the guards may be rough.
  EigenPairs leading(uword wanted, uword guards);

  // v' H v for each column v.
  vec quadratic_forms(const mat& v) const;

  // Roughly solves (shifts_j - H) x_j = b_j away from the orthonormal `basis`,
  // where each shift should lie above the eigenvalues of H.
  mat solve_shifted(const vec& shifts, const mat& basis, mat b) const;

 private:
  mat times(const mat& v) const { return multiply(runtime_, h_, v); }
  mat gram_of(const uvec& edges) const;

  const EdgeData& all_;
  const Runtime& runtime_;
  uword steps_taken_ = 0;
  uvec support_;
  vec units_;  // 1 / W, of all edges
  mat h_;
  mat vectors_;  // the latest leading ones
};

// H before any edge has signal, with l the mean eigenvalue of X X'. It is empty
// if a fit of all edges would not form it at once.
mat first_gram(const EdgeData& data, uword rank, double tolerance);

}  // namespace acerl
