// An edge with the subjects' differences in noise taken out; see
// subject_noise.h for the model.
#pragma once

#include "core/linalg/block_diagonal.h"

namespace acerl {

struct Whitening {
  BlockDiagonal inverse_root;  // W
  mat removed;                 // an orthonormal basis of W F

  // Sets `white` to W times the centred weights of an edge, clipped again,
  // since a quiet subject's outliers lie within the limits of all. It returns
  // the factor that makes up for the length that this clipping took. `scratch`
  // has room for an edge. Tasks may call it.
  double apply(const Kernels& kernels, const double* weights, Centring by,
               double* scratch, mat& white) const;

 private:
  // As `clip_edges()` does, and each person's mean too. It returns the share of
  // the sum of squares that is left.
  double clip(const Kernels& kernels, mat& white) const;
};

}  // namespace acerl
