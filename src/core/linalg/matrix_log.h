// The logarithm of a positive definite matrix, without its eigenvectors.
//
// With a = Q T Q' and T tridiagonal, log T is a sum of the inverses of T + s I,
// each of which takes quadratic time. All that is cubic runs on the kernels.
// Tasks may call these functions.
#pragma once

#include "core/compute/armadillo.h"
#include "core/compute/kernels.h"

namespace acerl {

// Replaces the symmetric `a` by its logarithm, both in the panels of
// tridiagonal.h, and returns a lower bound on its eigenvalues. If it is not
// positive definite, returns 0 and spoils it.
double take_logarithm(const Kernels& kernels, mat& a);

}  // namespace acerl
