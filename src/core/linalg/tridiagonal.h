// Householder's reduction of a symmetric matrix, a = Q T Q', on the kernels.
// Tasks may use it.
#pragma once

#include <utility>

#include "core/compute/armadillo.h"
#include "core/compute/kernels.h"

namespace acerl {

// A symmetric matrix is worked on in panels of so many columns, each from its
// top row in the diagonal block down. What lies above those is out of date.
constexpr uword kPanelColumns = 20;

class Tridiagonal {
 public:
  // Spoils `a`.
  Tridiagonal(const Kernels& kernels, mat& a);

  const vec& diagonal() const { return diagonal_; }
  // Its last entry is 0.
  const vec& beside() const { return beside_; }
  // Replaces x by Q x.
  void turn(mat& x) const;
  // Replaces the panels of the symmetric x by those of Q x Q'.
  void turn_both_sides(mat& x) const;

 private:
  // The reflections that begin in one panel are together I + Y V', on the rows
  // from its first. Gives V and Y.
  std::pair<mat, mat> reflections(uword first) const;

  const Kernels& kernels_;
  vec diagonal_;
  vec beside_;
  // The reflection I - v v' in column j is zero above row j.
  mat vectors_;
};

// The panels of a b, where that is known to be symmetric.
mat symmetric_product(const Kernels& kernels, const mat& a, const mat& b);

}  // namespace acerl
