// A view of some edges of the data, centred and scaled on the fly: column e is
// (x_e - mean_e) * scale_e, with 0 for a missing value. With the scale
// 1 / sqrt(n), cross(times(B)) is M B. These products are the only code
// that reads the data during a fit.
#pragma once

#include <functional>

#include "armadillo.h"
#include "moments.h"
#include "runtime.h"

namespace acerl {

// The weight of an edge, from its position and the squared norm of its row.
using RowWeight = std::function<double(uword, double)>;

struct RoundTrip {
  mat edges;     // X' z
  vec weights;   // one an edge
  mat subjects;  // X diag(weights) X' z
};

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
  // Both products, in one pass unless the subjects are too many for the cache.
  RoundTrip round_trip(const mat& z, const RowWeight& weight) const;
  // M b
  mat covariance(const mat& b) const;
  // (M - diag(deficit)) b
  mat reduced_covariance(const vec& deficit, const mat& b) const;

 private:
  // Standardises some rows of some edges into `panel`, padded with zeros.
  void load(Strided<double> panel, std::size_t first_edge, std::size_t edges,
            std::size_t first_row, std::size_t rows) const;
  // Can the kernels read these edges without a copy?
  bool readable_in_place(std::size_t first_edge, std::size_t edges) const;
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
