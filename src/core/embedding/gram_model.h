// A subjects x subjects matrix H that stands in for the data: its leading
// eigenvectors, and systems with l - H. It is too large to decompose whole.
#pragma once

#include <utility>

#include "core/linalg/algebra.h"

namespace acerl {

class GramModel {
 public:
  GramModel(const Runtime& runtime, mat h)
      : runtime_(runtime), h_(std::move(h)) {}

  // At most `wanted` + `guards` pairs, of which the guards may be rough.
  EigenPairs leading(uword wanted, uword guards) const;

  // v' H v for each column v.
  vec quadratic_forms(const mat& v) const;

  // Roughly solves (shifts_j - H) x_j = b_j away from the orthonormal `basis`,
  // where each shift should lie above the eigenvalues of H.
  mat solve_shifted(const vec& shifts, const mat& basis, mat b) const;

 private:
  mat times(const mat& v) const { return multiply(runtime_, h_, v); }

  const Runtime& runtime_;
  mat h_;
};

}  // namespace acerl
