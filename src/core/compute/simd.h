// What loops over vectors of doubles share, whatever the instruction set.
#pragma once

#include <cstddef>
#include <cstring>

#ifdef __x86_64__
#define ACERL_AVX2
#ifndef _WIN32
#define ACERL_AVX512
#elif !defined(__clang__)
// GCC on Windows does not align the stack for 32-byte vectors, yet spills them
// with moves that need it (its bug 54412). No other AVX2 instruction that it
// writes does, so the assembler replaces these by their unaligned twins.
asm(R"(
.macro vmovapd operands:vararg
  vmovupd \operands
.endm
.macro vmovaps operands:vararg
  vmovups \operands
.endm
.macro vmovdqa operands:vararg
  vmovdqu \operands
.endm
)");
#endif
#endif

// Inlining moves a generic loop into a function with a wider instruction set.
#define ACERL_INLINE inline __attribute__((always_inline))
#define ACERL_UNROLL _Pragma("GCC unroll 8")

namespace acerl {

// The vector that every processor has.
using Pair = double __attribute__((vector_size(16)));

template <typename Vector>
constexpr std::size_t kLanes = sizeof(Vector) / sizeof(double);

template <typename Vector>
ACERL_INLINE void load(Vector& to, const double* from) {
  std::memcpy(&to, from, sizeof(Vector));
}

template <typename Vector>
ACERL_INLINE void store(double* to, const Vector& from) {
  std::memcpy(to, &from, sizeof(Vector));
}

}  // namespace acerl
