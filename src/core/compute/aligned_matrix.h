// Scratch matrices in the form that the kernels read fastest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>

#include "core/compute/armadillo.h"

namespace acerl {

// Rounds up to whole cache lines.
inline std::size_t pad(std::size_t rows) { return (rows + 7) / 8 * 8; }

// Uninitialised columns that each begin on a cache line.
class AlignedMatrix {
 public:
  AlignedMatrix(std::size_t rows, std::size_t columns)
      : stride_(pad(rows)), memory_(stride_ * columns + 8, arma::fill::none) {
    void* start = memory_.memptr();
    std::size_t space = memory_.n_elem * sizeof(double);
    data_ = static_cast<double*>(std::align(64, 0, start, space));
  }
  // A copy, padded with zeros.
  explicit AlignedMatrix(const mat& x) : AlignedMatrix(x.n_rows, x.n_cols) {
    for (uword j = 0; j < x.n_cols; ++j) {
      std::fill(std::copy_n(x.colptr(j), x.n_rows, column(j)), column(j + 1),
                0.0);
    }
  }
  AlignedMatrix(const AlignedMatrix&) = delete;
  AlignedMatrix& operator=(const AlignedMatrix&) = delete;

  std::size_t stride() const { return stride_; }
  double* column(std::size_t j) const { return data_ + j * stride_; }

 private:
  std::size_t stride_;
  vec memory_;
  double* data_;
};

}  // namespace acerl
