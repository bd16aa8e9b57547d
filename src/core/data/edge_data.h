// A view of some edges of the data, centred and scaled on the fly: column e is
// (x_e - mean_e) * scale_e, with 0 for a missing value. With the scale
// 1 / sqrt(n), cross(times(B)) is M B. These products are the only code
// that reads the data during a fit. They give the same bits whether the
// subjects are a matrix of their own or some rows of a larger one.
#pragma once

#include <functional>
#include <memory>

#include "core/compute/aligned_matrix.h"
#include "core/compute/runtime.h"
#include "core/data/clipping.h"
#include "core/data/data_matrix.h"
#include "core/data/moments.h"
#include "core/data/whitening.h"

namespace acerl {

// A panel, the piece of the data that is in cache at once, has at most this
// many edges.
constexpr std::size_t kMostPanelEdges = 96;

// Changes in place the rows of one panel's edges, which begin at `first_edge`.
// Threads call it for different panels at once.
using RowMap = std::function<void(uword first_edge, mat& rows)>;
// The same, which also adds those edges' part of some total to `sum`.
using SummingRowMap =
    std::function<void(uword first_edge, mat& rows, mat& sum)>;

class EdgeData {
 public:
  // `mean`, `scale` and `variance` have one entry for each of `columns`.
  EdgeData(Runtime& runtime, DataMatrix x, uvec columns, vec mean, vec scale,
           vec variance);

  uword subjects() const { return x_.subjects(); }
  uword edges() const { return columns_.n_elem; }
  // The diagonal of M, in the units of the view.
  const vec& variance() const { return variance_; }
  Runtime& runtime() const { return *runtime_; }

  EdgeData subset(const uvec& edges) const;
  // Some subjects, centred and scaled as all are.
  EdgeData of_subjects(const uvec& rows) const;
  // Those subjects about their own means, or about the means of other subjects
  // on the same edges. The scale stays, and the variances follow.
  EdgeData recentred() const;
  EdgeData centred_as(const EdgeData& other) const;
  // Each edge divided by the square root of its entry of `variances`.
  EdgeData in_units_of(const vec& variances) const;
  // Values beyond these limits count as the limits, before they are centred.
  EdgeData clipped(vec low, vec high) const;
  // The limits and moments of `clip_edges()`.
  Clipping clipping() const { return clip_edges(*runtime_, x_, columns_); }
  // The edges of a `clipping()` with mean 0 and variance 1.
  EdgeData standardised(const Clipping& clipping) const;
  // (I - Y Y') X for an orthonormal `basis` Y, which leaves these variances.
  // Y is orthogonal to what the view has lost already.
  EdgeData residuals(const mat& basis, vec variances) const;
  // The edges are whitened before any `residuals()`, which must follow to give
  // their variances. Null changes nothing.
  EdgeData whitened(std::shared_ptr<const Whitening> whitening) const;
  // The same view, for many products: unless it is large, it holds its values
  // centred, scaled and side by side.
  EdgeData packed() const;

  // Some columns of X, before any `residuals()`. Tasks may call it.
  mat columns(uword first, uword count) const;
  // X b, subjects x k
  mat times(const mat& b) const;
  // X' z, edges x k
  mat cross(const mat& z) const;
  // X map(X' z), in one pass and without an edges x k matrix.
  mat round_trip(const mat& z, const RowMap& map) const;
  mat round_trip(const mat& z, const SummingRowMap& map, mat& total) const;
  // M b
  mat covariance(const mat& b) const;
  // (M - diag(deficit)) b
  mat reduced_covariance(const vec& deficit, const mat& b) const;
  // X X'
  mat gram() const;

 private:
  // Centres some rows of some edges into `panel`, padded with zeros.
  void load(Strided<double> panel, std::size_t first_edge, std::size_t edges,
            std::size_t first_row, std::size_t rows) const;
  bool can_pack() const;
  // Can the kernels read these edges without a copy?
  bool readable_in_place(std::size_t first_edge, std::size_t edges) const;
  template <typename Visit>
  void for_each_panel(const Blocks& blocks, uword width,
                      const Visit& visit) const;
  // (I - Y Y') z
  mat project(mat z) const;

  Runtime* runtime_;
  DataMatrix x_;
  uvec columns_;
  vec mean_;
  vec scale_;
  vec variance_;
  vec low_;  // or empty
  vec high_;
  mat removed_;                                 // Y, or empty
  std::shared_ptr<const Whitening> whitening_;  // or null
  std::shared_ptr<const AlignedMatrix> pack_;   // or null
};

}  // namespace acerl
