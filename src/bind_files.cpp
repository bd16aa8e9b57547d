// What the readers need done to bytes, where R is too slow.
#include <Rcpp.h>
#include <sys/stat.h>

#include <array>
#include <cstdint>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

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

// Has it just so many whole lines, and no byte that needs care? fread() would
// take a spreadsheet's `#DIV/0!` for NaN.
bool has_plain_lines(std::string_view body, int lines) {
  constexpr auto kNone = std::string_view::npos;
  std::size_t next = 0;
  for (int line = 0; line < lines; ++line) {
    const std::size_t end = body.find('\n', next);
    if (end == kNone) return false;
    next = end + 1;
  }
  return next == body.size() && body.find('\0') == kNone &&
         body.find('#') == kNone;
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

// Writes to `joined` what follows `top` in each file, up to the first that is
// too large, or has not that top and so many plain lines. Gives the first of
// each one's lines.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_join_files(const std::vector<std::string>& paths,
                                        double most_bytes,
                                        const Rcpp::RawVector& top, int lines,
                                        const std::string& joined) {
  const std::string start(top.begin(), top.end());
  std::ofstream out(joined, std::ios::binary);
  std::vector<std::string> firsts;
  std::string text;
  for (const std::string& path : paths) {
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0) break;
    const auto size = static_cast<std::size_t>(status.st_size);
    if (size <= start.size() || static_cast<double>(size) > most_bytes) break;
    text.resize(size);
    std::ifstream in(path, std::ios::binary);
    in.read(text.data(), static_cast<std::streamsize>(text.size()));
    if (!in || text.compare(0, start.size(), start) != 0) break;
    const auto body = std::string_view(text).substr(start.size());
    if (!has_plain_lines(body, lines)) break;
    out.write(body.data(), static_cast<std::streamsize>(body.size()));
    firsts.emplace_back(body.substr(0, body.find('\n')));
  }
  out.close();
  if (!out) firsts.clear();
  return firsts;
}
