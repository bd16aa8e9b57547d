// The two products of a panel: all subjects of a few edges.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/compute/aligned_matrix.h"
#include "core/compute/runtime.h"

namespace acerl {

// A panel is multiplied in slices of this many subjects, which keep the other
// operand in cache.
constexpr std::size_t kSliceSubjects = 1536;

// Either a centred copy, or the data where they lie with their centres. The
// rows past the last subject count for nothing.
struct Panel {
  const Kernels* kernels;
  Strided<const double> values;
  std::size_t rows;
  std::size_t first_edge;
  std::size_t edges;
  const double* scales = nullptr;  // null if the values are scaled
  // See Product.
  const double* upcoming = nullptr;
  std::size_t upcoming_divisor = 1;
  const double* centres = nullptr;
  const std::ptrdiff_t* offsets = nullptr;
  bool gaps = false;

  // c = X' z, where c has the rows of the panel's edges.
  void cross(const AlignedMatrix& z, Strided<double> c,
             std::size_t columns) const {
    for (std::size_t j = 0; j < columns; ++j)
      std::fill_n(c.at(0, j), edges, 0.0);
    for (std::size_t row = 0; row < rows; row += kSliceSubjects) {
      kernels->cross(slice(row, {z.column(0) + row, z.stride()}, c, columns));
    }
    scale(c, columns);
  }

  // z += X b, where b has the rows of the panel's edges and is overwritten.
  void add_times(mat& b, Strided<double> z) const {
    const Strided<const double> scaled{b.memptr(), b.n_rows};
    scale({b.memptr(), b.n_rows}, b.n_cols);
    for (std::size_t row = 0; row < rows; row += kSliceSubjects) {
      kernels->multiply(slice(row, scaled, {z.data + row, z.stride}, b.n_cols));
    }
  }

 private:
  Product slice(std::size_t row, Strided<const double> b, Strided<double> c,
                std::size_t columns) const {
    const double* ahead = upcoming == nullptr
                              ? nullptr
                              : upcoming + row * edges / upcoming_divisor;
    return {{values.data + row, values.stride},
            b,
            c,
            std::min(kSliceSubjects, rows - row),
            edges,
            columns,
            ahead,
            upcoming_divisor,
            centres,
            offsets,
            gaps};
  }

  void scale(Strided<double> c, std::size_t columns) const {
    if (scales == nullptr) return;
    for (std::size_t j = 0; j < columns; ++j) {
      kernels->multiply_by(scales, edges, c.at(0, j));
    }
  }
};

// X b, summed apart for each block of edges.
class SubjectSums {
 public:
  // The sum of a block must stay small beside its data.
  SubjectSums(std::size_t subjects, std::size_t edges, std::size_t width)
      : subjects_(subjects),
        width_(width),
        blocks_(edges, std::max(kLeastEdges, kEdgesPerColumn * width), 4),
        parts_(subjects, width * blocks_.count()) {}

  const Blocks& blocks() const { return blocks_; }

  void add(std::size_t block, const Panel& panel, mat& b) const {
    double* part = parts_.column(block * width_);
    if (panel.first_edge == blocks_.begin(block)) {
      std::fill_n(part, parts_.stride() * width_, 0.0);
    }
    panel.add_times(b, {part, parts_.stride()});
  }

  mat total(const Runtime& runtime) const {
    mat z(subjects_, width_, arma::fill::zeros);
    if (z.empty() || blocks_.size(0) == 0) return z;
    const vec ones(blocks_.count(), arma::fill::ones);
    runtime.for_each(width_, 16.0 * z.n_elem * ones.n_elem, [&](std::size_t j) {
      runtime.kernels->multiply({{parts_.column(j), parts_.stride() * width_},
                                 {ones.memptr(), ones.n_elem},
                                 {z.colptr(j), z.n_rows},
                                 z.n_rows,
                                 blocks_.count(),
                                 1});
    });
    return z;
  }

 private:
  static constexpr std::size_t kLeastEdges = 192;
  static constexpr std::size_t kEdgesPerColumn = 16;

  std::size_t subjects_;
  std::size_t width_;
  Blocks blocks_;
  AlignedMatrix parts_;
};

}  // namespace acerl
