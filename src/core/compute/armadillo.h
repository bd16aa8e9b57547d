// Armadillo, configured for a library: no OpenMP, no printing and no random
// numbers of its own.
//
// Nor does it call the BLAS, since worker threads use it and some builds of the
// BLAS are not thread-safe. Its own products are slow, so those of any size go
// through algebra.h. Its decompositions call LAPACK: keep them out of workers.
#pragma once

#include <ostream>

namespace acerl {
inline std::ostream& null_stream() {
  static std::ostream stream(nullptr);
  return stream;
}
}  // namespace acerl

#define ARMA_USE_LAPACK
#define ARMA_DONT_USE_BLAS
#define ARMA_DONT_USE_WRAPPER
#ifndef ARMA_DONT_USE_OPENMP
#define ARMA_DONT_USE_OPENMP
#endif
#define ARMA_WARN_LEVEL 0
#define ARMA_COUT_STREAM acerl::null_stream()
#define ARMA_CERR_STREAM acerl::null_stream()

#ifdef __linux__
#include <sys/mman.h>

#include <cstdlib>
#include <memory>

namespace acerl {
constexpr std::size_t kHugePage = std::size_t{1} << 21U;

// Large working matrices come and go at each step, and in small pages their
// page faults can cost more than the arithmetic.
inline void ask_for_huge_pages(void* memory, std::size_t bytes) {
  if (bytes < 2 * kHugePage) return;
  std::align(kHugePage, kHugePage, memory, bytes);
  madvise(memory, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

inline void* allocate(std::size_t bytes) {
  // Small ones come by the thousand, and malloc() is the quicker by far.
  if (bytes < 32768) return std::malloc(bytes);
  const bool large = bytes >= 2 * kHugePage;
  void* memory = nullptr;
  if (posix_memalign(&memory, large ? kHugePage : 32, bytes) != 0) {
    return nullptr;
  }
  ask_for_huge_pages(memory, bytes);
  return memory;
}
}  // namespace acerl

#define ARMA_ALIEN_MEM_ALLOC_FUNCTION acerl::allocate
#define ARMA_ALIEN_MEM_FREE_FUNCTION std::free
#else
namespace acerl {
inline void ask_for_huge_pages(void* /*memory*/, std::size_t /*bytes*/) {}
}  // namespace acerl
#endif

#include <armadillo>

namespace acerl {
using arma::mat;
using arma::uvec;
using arma::uword;
using arma::vec;
}  // namespace acerl
