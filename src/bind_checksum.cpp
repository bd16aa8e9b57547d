#include <Rcpp.h>

#include <array>
#include <cstdint>

namespace {

constexpr std::array<std::uint32_t, 256> crc_table() {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t crc = byte;
    for (int bit = 0; bit < 8; ++bit)
      crc = (crc >> 1U) ^ ((crc & 1U) * 0xedb88320U);
    table[byte] = crc;
  }
  return table;
}

}  // namespace

// The checksum of zip archives. R has none that it exports.
// [[Rcpp::export(rng = false)]]
double cpp_crc32(const Rcpp::RawVector& bytes) {
  constexpr auto kTable = crc_table();
  std::uint32_t crc = 0xffffffffU;
  for (const Rbyte byte : bytes)
    crc = kTable[(crc ^ byte) & 0xffU] ^ (crc >> 8U);
  return ~crc;
}
