// Fixed numbers that look random, for what must not touch the host's seed.
#pragma once

#include <cstdint>

namespace acerl {

// A number in (-1, 1), by the SplitMix64 finaliser.
inline double scramble(std::uint64_t row, std::uint64_t column) {
  std::uint64_t z = ((column << 32U) + row + 1) * 0x9e3779b97f4a7c15ULL;
  z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  z = (z ^ (z >> 27U)) * 0x94d049bb133111ebULL;
  z ^= z >> 31U;
  return static_cast<double>(static_cast<std::int64_t>(z >> 11U)) * 0x1p-52 - 1;
}

}  // namespace acerl
