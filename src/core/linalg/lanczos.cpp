#include "core/linalg/lanczos.h"

#include <cmath>
#include <utility>

#include "core/compute/scramble.h"

namespace acerl {
namespace {

EigenPairs quickest_eigen(const Runtime& runtime, const mat& a) {
  constexpr uword kMostForPlainQr = 200;
  return a.n_rows <= kMostForPlainQr ? symmetric_eigen(a)
                                     : large_symmetric_eigen(runtime, a);
}

bool residuals_are_small(const vec& values, const mat& last_rows,
                         const mat& remainder_gram,
                         const LanczosOptions& options) {
  if (values.n_elem < options.wanted) return false;
  const double rounding = 1e-13 * arma::abs(values).max();
  for (uword j = 0; j < options.wanted; ++j) {
    const vec y = last_rows.col(j);
    const double limit = options.tolerance * std::abs(values[j]) + rounding;
    if (arma::dot(y, remainder_gram * y) > limit * limit) return false;
  }
  return true;
}

}  // namespace

mat scrambled_block(const Runtime& runtime, const uvec& keys, uword columns) {
  mat block(keys.n_elem, columns, arma::fill::none);
  // Fresh memory costs far more than the arithmetic.
  runtime.for_each(columns, 100.0 * block.n_elem, [&](std::size_t j) {
    for (uword i = 0; i < keys.n_elem; ++i) {
      block.at(i, j) = scramble(keys[i], j);
    }
  });
  return block;
}

EigenPairs leading_eigenpairs(const Runtime& runtime, const LinearMap& apply,
                              mat start, const LanczosOptions& options) {
  const uword size = start.n_rows;
  const uword width = start.n_cols;
  // LAPACK cannot be interrupted, so the projected matrix stays small.
  const uword depth = std::min(options.depth, std::max<uword>(3, 600 / width));
  const uword capacity = depth * width;
  if (size <= capacity) {
    // The basis would span the whole space.
    return quickest_eigen(runtime, apply(arma::eye(size, size)));
  }

  mat storage(size, capacity, arma::fill::none);
  mat projected(capacity, capacity, arma::fill::zeros);
  uword used = 0;
  mat block = orthonormalise(runtime, std::move(start), mat());
  if (block.empty()) throw Failure("numerical");
  for (uword cycle = 1;;) {
    const arma::span fresh(used, used + block.n_cols - 1);
    set_columns(runtime, storage, used, block);
    used += block.n_cols;
    const mat basis = head_columns(storage, used);
    block = apply(block);
    const mat overlap = cross(runtime, basis, block);
    projected(arma::span(0, used - 1), fresh) = overlap;
    projected(fresh, arma::span(0, used - 1)) = overlap.t();

    const bool full = used + block.n_cols > capacity;
    const bool last = full && cycle >= options.cycles;
    mat remainder_gram;
    if (last) {
      block.reset();
    } else {
      add_product(runtime, block, basis, -overlap);
      if (full) remainder_gram = cross(runtime, block, block);
      block = orthonormalise(runtime, std::move(block), basis, true);
    }
    if (!full && !block.empty()) continue;

    const EigenPairs ritz =
        quickest_eigen(runtime, projected.submat(0, 0, used - 1, used - 1));
    const bool done =
        block.empty() ||
        residuals_are_small(ritz.values, ritz.vectors.rows(fresh.a, fresh.b),
                            remainder_gram, options);
    const uword returned = std::max(width, options.wanted + options.spare);
    const uword keep = std::min(used, done ? returned : depth / 3 * width);
    mat vectors = multiply(runtime, basis, ritz.vectors.head_cols(keep));
    if (done) return {ritz.values.head(keep), std::move(vectors)};
    set_columns(runtime, storage, 0, vectors);
    projected.zeros();
    for (uword j = 0; j < keep; ++j) projected.at(j, j) = ritz.values[j];
    used = keep;
    ++cycle;
  }
}

}  // namespace acerl
