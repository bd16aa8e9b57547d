// A symmetric matrix that is zero outside some small blocks, whose rows need
// not be adjacent.
#pragma once

#include <vector>

#include "core/compute/armadillo.h"
#include "core/compute/kernels.h"

namespace acerl {

class BlockDiagonal {
 public:
  // The identity. Each row is in one of the `blocks`.
  explicit BlockDiagonal(std::vector<uvec> blocks);

  const std::vector<uvec>& blocks() const { return blocks_; }
  mat block(uword k) const;
  void set_block(uword k, const mat& values);
  vec diagonal() const { return entries.head(order_); }

  // Tasks may call these three.
  mat times(const Kernels& kernels, const mat& x) const;
  void multiply(const Kernels& kernels, const double* from, double* to) const;
  // Adds the blocks of x x' to `sums`, which are laid out like `entries`.
  void add_square(const Kernels& kernels, const double* x, double* sums) const;

  // The diagonal, and then what lies above it, block by block.
  vec entries;

 private:
  std::vector<uvec> blocks_;
  uword order_ = 0;
  std::vector<uword> starts_;  // of each block among the pairs
  std::vector<uword> earlier_;
  std::vector<uword> later_;
};

}  // namespace acerl
