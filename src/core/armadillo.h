// Armadillo, configured for a library: R's BLAS and LAPACK, no OpenMP, no
// printing and no random numbers of its own.
#pragma once

#include <ostream>

namespace acerl {
inline std::ostream& null_stream() {
  static std::ostream stream(nullptr);
  return stream;
}
}  // namespace acerl

#define ARMA_USE_LAPACK
#define ARMA_USE_BLAS
#define ARMA_DONT_USE_WRAPPER
#ifndef ARMA_DONT_USE_OPENMP
#define ARMA_DONT_USE_OPENMP
#endif
#define ARMA_WARN_LEVEL 0
#define ARMA_COUT_STREAM acerl::null_stream()
#define ARMA_CERR_STREAM acerl::null_stream()

#include <armadillo>

namespace acerl {
using arma::mat;
using arma::uvec;
using arma::uword;
using arma::vec;
}  // namespace acerl
