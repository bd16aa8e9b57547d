// A view of some edges of the data, centred and scaled on the fly: column e is
// (x_e - mean_e) * scale_e, with 0 for a missing value. With the scale
// 1 / sqrt(n), cross(times(B)) is M B. These two products are the only code
// that reads the data during a fit.
#pragma once

#include "armadillo.h"
#include "moments.h"
#include "runtime.h"

namespace acerl {

class EdgeData {
 public:
  // `mean`, `scale` and `variance` have one entry for each of `columns`.
  EdgeData(Runtime& runtime, const DataMatrix& x, uvec columns, vec mean,
           vec scale, vec variance);

  uword subjects() const { return x_.subjects; }
  uword edges() const { return columns_.n_elem; }
  // The diagonal of M, in the units of the view.
  const vec& variance() const { return variance_; }
  Runtime& runtime() const { return *runtime_; }

  EdgeData subset(const uvec& edges) const;
  // Each edge divided by the square root of its entry of `variances`.
  EdgeData in_units_of(const vec& variances) const;

  // X b, subjects x k
  mat times(const mat& b) const;
  // X' z, edges x k
  mat cross(const mat& z) const;
  // (M - diag(deficit)) b
  mat reduced_covariance(const vec& deficit, const mat& b) const;

 private:
  template <typename Visit>
  void for_each_panel(const Blocks& blocks, uword width,
                      const Visit& visit) const;

  Runtime* runtime_;
  DataMatrix x_;
  uvec columns_;
  vec mean_;
  vec scale_;
  vec variance_;
};

}  // namespace acerl
