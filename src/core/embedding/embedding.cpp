#include "core/embedding/embedding.h"

#include <utility>

#include "core/embedding/scree.h"
#include "core/linalg/descent.h"

namespace acerl {
namespace {

Embedding completed(const EdgeData& data, uword further, Embedding found) {
  Fit& fit = found.fit;
  if (!found.scree.empty()) {
    found.next = found.scree.tail(further);
  } else if (further > 0) {
    const EdgeData kept = data.subset(fit.rows.support);
    found.next = next_variances(kept, (1 - found.shared) % kept.variance(), fit,
                                further);
  }
  fit.rows.q = canonical_form(data.runtime(), fit.rows.q);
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

mat canonical_form(const Runtime& runtime, const mat& q) {
  const EigenPairs axes = symmetric_eigen(cross(runtime, q, q));
  mat rotated = multiply(runtime, q,
                         axes.vectors.head_cols(count_components(axes.values)));
  for (uword j = 0; j < rotated.n_cols; ++j) {
    if (rotated.col(j).max() < -rotated.col(j).min()) rotated.col(j) *= -1;
  }
  return rotated;
}

}  // namespace acerl
