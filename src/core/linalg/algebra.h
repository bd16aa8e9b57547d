// Dense algebra on tall and on small matrices. Tall products use our kernels,
// since with the reference BLAS they would cost more than a pass over the data.
#pragma once

#include "core/compute/armadillo.h"
#include "core/compute/rows.h"

namespace acerl {

// a' b
mat cross(const Runtime& runtime, const mat& a, const mat& b);
// a' diag(weights) a
mat weighted_squares(const Runtime& runtime, const vec& weights, const mat& a);
// a b
mat multiply(const Runtime& runtime, const mat& a, const mat& b);
// c += a b
void add_product(const Runtime& runtime, mat& c, const mat& a, const mat& b);

// The same two in one thread, for a task to use on its own matrices.
mat local_cross(const Kernels& kernels, const mat& a, const mat& b);
mat local_product(const Kernels& kernels, const mat& a, const mat& b);
// Takes the span of an orthonormal basis out of x, in one thread. It returns
// the coefficients that it added, -basis' x.
mat remove_span(const Kernels& kernels, const mat& basis, mat& x);

// The inverse of a positive definite matrix that is far from singular.
mat definite_inverse(const Runtime& runtime, const mat& a);

struct EigenPairs {
  vec values;  // largest first
  mat vectors;

  // V diag(weights) V'
  mat compose(const vec& weights) const;
};

EigenPairs symmetric_eigen(const mat& a);
// The same for an order of some hundreds, with all that is cubic on the
// kernels.
EigenPairs large_symmetric_eigen(const Runtime& runtime, const mat& a);

// The first columns of x, without a copy.
mat head_columns(mat& x, uword count);

// An orthonormal basis for what `block` adds to the orthonormal `basis`; it may
// be narrower, or empty. `projected` says that the caller has projected once.
mat orthonormalise(const Runtime& runtime, mat block, const mat& basis,
                   bool projected = false);

// The positions of the `count` largest scores, in increasing order of position.
// The earlier position wins a tie.
uvec largest(const vec& scores, uword count);
uvec all_indices(uword count);

}  // namespace acerl
