// The symmetric eigenproblem without LAPACK. A threaded BLAS wakes its threads
// for each step of even a 10 x 10 problem, and they then compete with ours.
#pragma once

#include <cstddef>

namespace acerl {

// Larger problems go to LAPACK, whose blocked algorithms suit them.
constexpr std::size_t kSmallEigenOrder = 400;

// Overwrites the square matrix `a` with its eigenvectors, by rising eigenvalue.
// Returns false if the iteration fails.
bool small_symmetric_eigen(double* a, std::size_t order, double* values);

}  // namespace acerl
