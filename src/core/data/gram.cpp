// X X', in square tiles of its lower triangle. A task adds some edges to one
// tile, from copies of the two bands of subjects that meet in it.
#include <utility>
#include <vector>

#include "core/compute/aligned_matrix.h"
#include "core/data/edge_data.h"

namespace acerl {
namespace {

using std::size_t;

constexpr size_t kBandSubjects = 512;
// A strip of the left band, by the edges copied at once, fits the first cache.
constexpr size_t kStripSubjects = 32;
constexpr size_t kCopiedEdges = 96;
// A task takes at most this many edges, so that an interrupt need not wait.
constexpr size_t kTaskEdges = 64 * kCopiedEdges;
// With fewer tiles than this, each is summed in several parts.
constexpr size_t kLeastTasks = 8;

struct Band {
  size_t first;
  size_t size;
};

std::vector<std::pair<Band, Band>> lower_tiles(size_t subjects) {
  std::vector<std::pair<Band, Band>> tiles;
  const auto band = [&](size_t first) {
    return Band{first, std::min(kBandSubjects, subjects - first)};
  };
  for (size_t row = 0; row < subjects; row += kBandSubjects) {
    for (size_t column = 0; column <= row; column += kBandSubjects) {
      tiles.emplace_back(band(row), band(column));
    }
  }
  return tiles;
}

// Columns an odd number of cache lines apart do not evict each other.
size_t odd_lines(size_t rows) { return pad(rows) | 8U; }

// to = diag(scales^2) from', a cache line of `from` at a time.
void transpose_scaled(const AlignedMatrix& from, size_t rows, size_t edges,
                      const double* scales, const AlignedMatrix& to) {
  for (size_t row = 0; row < rows; row += 8) {
    double* out = to.column(row);
    for (size_t e = 0; e < edges; ++e) {
      const double* in = from.column(e) + row;
      const double weight = scales[e] * scales[e];
#pragma GCC unroll 8
      for (size_t i = 0; i < 8; ++i) out[e + i * kCopiedEdges] = weight * in[i];
    }
  }
}

}  // namespace

mat EdgeData::gram() const {
  const size_t n = subjects();
  if (n == 0) return {};
  runtime_->columns_read += edges();
  const auto tiles = lower_tiles(n);
  const size_t parts =
      std::min<size_t>((kLeastTasks + tiles.size() - 1) / tiles.size(),
                       1 + edges() / std::max(n, kCopiedEdges));
  std::vector<mat> sums(parts);
  for (mat& sum : sums) sum.zeros(pad(n), n);

  const auto add_edges = [&](Band rows, Band columns, size_t first, size_t end,
                             mat& sum) {
    const AlignedMatrix left(odd_lines(columns.size), kCopiedEdges);
    const AlignedMatrix right(kCopiedEdges, pad(columns.size));
    const Strided<double> copy{left.column(0), left.stride()};
    const bool diagonal = rows.first == columns.first;
    for (size_t edge = first; edge < end; edge += kCopiedEdges) {
      const size_t count = std::min(kCopiedEdges, end - edge);
      load(copy, edge, count, columns.first, columns.size);
      transpose_scaled(left, columns.size, count, &scale_[edge], right);
      if (!diagonal) load(copy, edge, count, rows.first, rows.size);
      for (size_t row = 0; row < rows.size; row += kStripSubjects) {
        const size_t height = std::min(kStripSubjects, rows.size - row);
        runtime_->kernels->multiply(
            {{left.column(0) + row, left.stride()},
             {right.column(0), right.stride()},
             {sum.colptr(columns.first) + rows.first + row, sum.n_rows},
             pad(height),
             count,
             diagonal ? row + height : columns.size});
      }
    }
  };
  for (size_t first = 0; first < edges(); first += parts * kTaskEdges) {
    const size_t count = std::min<size_t>(parts * kTaskEdges, edges() - first);
    const double flops = 1.0 * subjects() * subjects() * count;
    runtime_->for_each(tiles.size() * parts, flops, [&](size_t task) {
      const auto& [rows, columns] = tiles[task / parts];
      const size_t part = task % parts;
      add_edges(rows, columns, first + count * part / parts,
                first + count * (part + 1) / parts, sums[part]);
    });
  }

  mat total = std::move(sums[0]);
  for (size_t part = 1; part < parts; ++part) total += sums[part];
  total.resize(n, n);
  total = arma::symmatl(total);
  if (removed_.empty()) return total;
  return project(project(std::move(total)).t());
}

}  // namespace acerl
