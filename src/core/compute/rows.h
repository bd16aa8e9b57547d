// Arithmetic on a tall matrix row by row. It is split into the same blocks as
// the products, so each thread finds its rows in its own cache.
#pragma once

#include "core/compute/armadillo.h"
#include "core/compute/runtime.h"

namespace acerl {

// The least rows of a tall matrix in one block.
constexpr std::size_t kBlockRows = 384;

// Calls visit(first, count) for each block of `rows`, on threads.
template <typename Visit>
void for_each_rows(const Runtime& runtime, uword rows, double flops,
                   const Visit& visit) {
  const Blocks blocks(rows, kBlockRows);
  runtime.for_each(blocks.count(), flops, [&](std::size_t block) {
    visit(blocks.begin(block), blocks.size(block));
  });
}

// The total of what visit(first, count, sum) adds to a zero matrix for each
// block.
template <typename Visit>
mat sum_blocks(const Runtime& runtime, const Blocks& blocks, double flops,
               const arma::SizeMat& size, const Visit& visit) {
  mat parts(size.n_rows * size.n_cols, blocks.count(), arma::fill::none);
  runtime.for_each(blocks.count(), flops, [&](std::size_t block) {
    // Summed apart from `parts`, whose cache lines the threads would share.
    mat sum(size, arma::fill::zeros);
    visit(blocks.begin(block), blocks.size(block), sum);
    std::copy_n(sum.memptr(), sum.n_elem, parts.colptr(block));
  });
  mat total(size, arma::fill::zeros);
  for (std::size_t block = 0; block < blocks.count(); ++block) {
    runtime.kernels->add_multiple(1, parts.colptr(block), total.n_elem,
                                  total.memptr());
  }
  return total;
}

// sum(a * b)
double inner_product(const Runtime& runtime, const mat& a, const mat& b);
// y += factor * x
void add_scaled(const Runtime& runtime, mat& y, double factor, const mat& x);
// y += diag(factors) x
void add_scaled_rows(const Runtime& runtime, mat& y, const vec& factors,
                     const mat& x);
// diag(factors) x
mat scale_rows(const Runtime& runtime, const vec& factors, const mat& x);
vec squared_row_norms(const Runtime& runtime, const mat& x);
// Writes x over the columns of y from `column` on.
void set_columns(const Runtime& runtime, mat& y, uword column, const mat& x);
// Tasks clear their own rows of a large result. Touching it all beforehand
// would be serial, and could not be interrupted.
void clear_rows(mat& x, uword first, uword count);

}  // namespace acerl
