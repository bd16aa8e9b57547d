#include "core/embedding/embedding.h"

#include <utility>

#include "core/embedding/scree.h"
#include "core/linalg/descent.h"

namespace acerl {
namespace {

// The rotation that gives q orthogonal columns, largest first, each with its
// largest entry positive; and their squared norms.
EigenPairs canonical_axes(const Runtime& runtime, const mat& q) {
  EigenPairs axes = symmetric_eigen(cross(runtime, q, q));
  const mat rotated = multiply(runtime, q, axes.vectors);
  for (uword j = 0; j < rotated.n_cols; ++j) {
    if (rotated.col(j).max() < -rotated.col(j).min()) axes.vectors.col(j) *= -1;
  }
  return axes;
}

// The fit's own variances among those that it leaves on the edges that take
// part, or on all edges if none does. No number of edges was fitted to the
// rank, so noise shows no gap there.
vec learned_scree(const EdgeData& data, const LearnedFit& learned, const mat& q,
                  const vec& own, uword count) {
  uvec edges = arma::find(learned.inclusion > kTakesPart);
  if (edges.empty()) edges = all_indices(data.edges());
  Fit part;
  part.rows.q = q.rows(edges);
  const vec next = next_variances(data.subset(edges), learned.noise(edges),
                                  part, count - own.n_elem);
  return arma::sort(arma::join_cols(own, next), "descend");
}

Embedding completed(const EdgeData& data, uword further, Embedding found) {
  Fit& fit = found.fit;
  if (!found.scree.empty()) {
    found.next = found.scree.tail(further);
  } else if (further > 0) {
    const EdgeData kept = data.subset(fit.rows.support);
    found.next = next_variances(kept, (1 - found.shared) % kept.variance(), fit,
                                further);
  }
  const EigenPairs axes = canonical_axes(data.runtime(), fit.rows.q);
  fit.rows.q = multiply(data.runtime(), fit.rows.q,
                        axes.vectors.head_cols(count_components(axes.values)));
  return found;
}

}  // namespace

Embedding describe_fit(const EdgeData& data, const FitOptions& options,
                       Fit fit) {
  data.runtime().stage = "further components";
  Embedding found;
  found.shared = mask_probabilities(data.runtime(), options.masking, fit.rows.q,
                                    data.variance()(fit.rows.support));
  if (!fit.candidates.empty()) {
    found.scree = sparse_scree(data, options, fit.candidates);
  }
  found.fit = std::move(fit);
  return completed(data, options.further, std::move(found));
}

Embedding describe_fit(const EdgeData& data, uword further,
                       SparsePcaFit found) {
  const vec whole(found.fit.rows.support.n_elem, arma::fill::ones);
  return completed(data, further,
                   {std::move(found.fit), whole, found.scree, {}});
}

Embedding describe_fit(const EdgeData& data, uword further, uword rank,
                       LearnedFit& learned) {
  data.runtime().stage = "further components";
  Embedding found;
  found.fit = std::move(learned.fit);
  mat& q = found.fit.rows.q;
  vec own;
  if (q.n_cols > 0) {
    const EigenPairs axes = canonical_axes(data.runtime(), q);
    q = multiply(data.runtime(), q, axes.vectors);
    learned.information = axes.vectors.t() * learned.information * axes.vectors;
    own = axes.values;
  }
  if (further > 0) {
    found.scree = learned_scree(data, learned, q, own, rank + further);
    found.next = found.scree.tail(further);
  }
  return found;
}

}  // namespace acerl
