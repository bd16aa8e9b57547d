// The leading eigenvectors of F N, where N = M - diag(psi) follows the fit.
//
// F N is self-adjoint in the inner product w' F^-1 w. F has no inverse, so each
// vector is kept as a pair, w = F y, and that product is y' w. In it this is a
// locally optimal block iteration (Knyazev 2001): each step finds the best
// vectors among the present ones, their last moves, and F times their
// residuals.
#pragma once

#include <utility>

#include "core/data/edge_data.h"
#include "core/embedding/options.h"
#include "core/linalg/descent.h"
#include "core/smoothing/node_filter.h"

namespace acerl {

// Loadings Q = W (W'N W)^(1/2), for an orthonormal basis W of some span. Their
// columns are orthogonal, and their squared norms are `variances`.
struct SpanFit {
  mat q;
  vec variances;
};

class SmoothedSpace {
 public:
  // `start` holds loadings. Past the rank, `guards` more vectors are found to a
  // few percent.
  SmoothedSpace(const EdgeData& data, const NodeFilter& filter,
                const FitOptions& options, uword guards, const mat& start);

  // Begins, or begins again after the filter has changed, from F N times the
  // present vectors.
  void restart();
  // Measures the present fit, and improves it unless its change is within the
  // tolerance. The change is the largest |F N w - l w| / |l w| of an
  // eigenvector, or the largest share by which the new psi would move a
  // variance.
  Iterate step(double tolerance);

  const mat& loadings() const { return fit_.q; }
  // The variances of the fit whose rank includes the guards.
  vec scree() { return fit_span(carried(values_.n_elem)).variances; }

 private:
  uword carried(uword most) const;
  void extend(mat y, mat w);
  void choose_vectors();
  std::pair<mat, mat> residuals(const uvec& open);
  SpanFit fit_span(uword count);
  double update_noise();

  const EdgeData& data_;
  const Runtime& runtime_;
  const NodeFilter& filter_;
  uword rank_;
  uword width_;
  Masking masking_;
  vec deficit_;  // psi
  // The basis, with y' w = I: the eigenvectors, their moves, and what is new.
  mat y_;
  mat w_;
  mat images_;  // X w
  uword used_ = 0;
  vec values_;
  vec changes_;  // as last measured
  SpanFit fit_;
  double loss_ = 0;
  double noise_change_ = 0;
};

}  // namespace acerl
