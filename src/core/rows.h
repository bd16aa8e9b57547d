// Arithmetic on a tall matrix row by row. It is split into the same blocks as
// the products, so each thread finds its rows in its own cache.
#pragma once

#include "armadillo.h"
#include "runtime.h"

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
