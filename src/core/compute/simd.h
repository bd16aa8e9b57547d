// What loops over vectors of doubles share, whatever the instruction set.
#pragma once

#include <cstddef>
#include <cstring>

// GCC on Windows does not align the stack for 32-byte vectors.
#if defined(__x86_64__) && !defined(_WIN32)
#define ACERL_X86
#endif

// Inlining moves a generic loop into a function with a wider instruction set.
#define ACERL_INLINE inline __attribute__((always_inline))

namespace acerl {

template <typename Vector>
constexpr std::size_t kLanes = sizeof(Vector) / sizeof(double);

template <typename Vector>
ACERL_INLINE void load(Vector& to, const double* from) {
  std::memcpy(&to, from, sizeof(Vector));
}

}  // namespace acerl
