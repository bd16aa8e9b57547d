#include "core/embedding/start.h"

#include <cmath>
#include <iterator>
#include <vector>

#include "core/data/spectrum.h"
#include "core/embedding/fantope.h"

namespace acerl {
namespace {

// L. A component that offdiag(M) lacks starts small, not at zero, from where no
// gradient would move it.
vec starting_values(const EigenPairs& pairs, uword rank, const vec& variance) {
  vec values = pairs.values.head(std::min(rank, pairs.values.n_elem));
  for (uword j = 0; j < values.n_elem; ++j) {
    const double edge_variance =
        arma::accu(arma::square(pairs.vectors.col(j)) % variance);
    values[j] = std::max(values[j], 0.01 * edge_variance);
  }
  return values;
}

// U L^(1/2)
mat loadings_from(const EigenPairs& pairs, uword rank, const vec& variance) {
  const vec values = starting_values(pairs, rank, variance);
  mat q = pairs.vectors.head_cols(values.n_elem);
  for (uword j = 0; j < q.n_cols; ++j) q.col(j) *= std::sqrt(values[j]);
  return q;
}

// The diagonal of U L U', for as many columns as there are `values`.
vec shared_variances(const Runtime& runtime, const mat& u, const vec& values) {
  vec shared(u.n_rows, arma::fill::zeros);
  const double flops = 16.0 * u.n_rows * values.n_elem;
  for_each_rows(runtime, u.n_rows, flops, [&](uword first, uword count) {
    for (uword j = 0; j < values.n_elem; ++j) {
      const double* column = u.colptr(j);
      const double value = std::max(values[j], 0.0);
      for (uword e = first; e < first + count; ++e) {
        shared[e] += value * column[e] * column[e];
      }
    }
  });
  return shared;
}

EigenPairs rough_pairs(const EdgeData& data, const vec& keys, uword rank,
                       uword depth, uword spare = 0) {
  if (depth == kFromGram) {
    // With unit variances offdiag(M) = X'X - I, whose pairs follow from X X'.
    const EigenPairs h = symmetric_eigen(data.gram());
    return {h.values.head(rank) - 1,
            arma::normalise(data.cross(h.vectors.head_cols(rank)))};
  }
  return rough_offdiagonal_eigenpairs(
      data, probe_block(data.runtime(), keys, rank + kGuardColumns), depth,
      rank, spare);
}

// Among many edges, sampling noise swamps the leading eigenvectors of a sparse
// signal, but its edges still have large variances (Johnstone and Lu 2009). So
// the candidates are the best `count` edges by each of the two measures.
uvec screen(const vec& norms, const vec& variance, uword count) {
  const uvec by_norm = largest(norms, count);
  const uvec by_variance = largest(variance, count);
  std::vector<uword> both;
  std::set_union(by_norm.begin(), by_norm.end(), by_variance.begin(),
                 by_variance.end(), std::back_inserter(both));
  return both;
}

// PCA of offdiag(M) within the leading eigenvectors of the Fantope solution.
mat fantope_loadings(const EdgeData& data, uword all_edges, uword rank) {
  data.runtime().stage = "Fantope start";
  const mat s = data.reduced_covariance(data.variance(),
                                        arma::eye(data.edges(), data.edges()));
  const double penalty = arma::median(data.variance()) *
                         std::sqrt(std::log(all_edges) / data.subjects());
  const mat span = solve_fantope(data.runtime(), s, {rank, penalty, 1e-3, 100})
                       .vectors.head_cols(rank);
  EigenPairs within = symmetric_eigen(span.t() * s * span);
  within.vectors = span * within.vectors;
  return loadings_from(within, rank, data.variance());
}

Start start_in_units(const EdgeData& data, const vec& keys,
                     const FitOptions& options, bool use_variance,
                     uword depth) {
  const Runtime& runtime = data.runtime();
  const uword rank = options.rank;
  const auto standing_out = [&](const vec& norms, uword count) {
    return use_variance ? screen(norms, keys, count) : largest(norms, count);
  };
  const uword spare = options.sparsity < data.edges() ? options.further : 0;
  const EigenPairs pairs = rough_pairs(data, keys, rank, depth, spare);
  Start start;
  if (spare > 0) {
    const vec values =
        pairs.values.head(std::min(rank + spare, pairs.values.n_elem));
    start.candidates = standing_out(
        shared_variances(runtime, pairs.vectors, values), options.sparsity);
  }
  SparseRows& rows = start.rows;
  const uword count =
      options.fantope_edges > 0 ? options.fantope_edges : options.sparsity;
  if (count >= data.edges()) {
    rows = {all_indices(data.edges()),
            loadings_from(pairs, rank, data.variance())};
  } else {
    const vec values = starting_values(pairs, rank, data.variance());
    rows.support =
        standing_out(shared_variances(runtime, pairs.vectors, values), count);
    const EdgeData screened = data.subset(rows.support).packed();
    rows.q =
        loadings_from(rough_pairs(screened, keys(rows.support), rank, depth),
                      rank, screened.variance());
  }
  if (options.fantope_edges > 0) {
    rows.support =
        rows.support(largest(squared_row_norms(runtime, rows.q), count));
    rows.q =
        fantope_loadings(data.subset(rows.support), data.edges(), options.rank);
  }
  return start;
}

}  // namespace

Start find_start(const EdgeData& data, const FitOptions& options,
                 bool standardise, uword depth) {
  data.runtime().stage = "spectral start";
  const vec& variance = data.variance();
  if (!standardise) return start_in_units(data, variance, options, true, depth);
  const bool all_edges =
      options.sparsity == data.edges() && options.fantope_edges == 0;
  if (all_edges && gram_is_cheap(data)) depth = kFromGram;
  Start start = start_in_units(data.in_units_of(variance), variance, options,
                               false, depth);
  SparseRows& rows = start.rows;
  rows.q =
      scale_rows(data.runtime(), arma::sqrt(variance(rows.support)), rows.q);
  return start;
}

mat rough_loadings(const EdgeData& data, const vec& keys, uword rank) {
  return loadings_from(rough_pairs(data, keys, rank, kRoughDepth), rank,
                       data.variance());
}

SparseRows strongest_rows(const mat& q, const vec& merit, uword count) {
  const uvec support =
      largest(merit, std::min<uword>(count, arma::accu(merit > 0)));
  return {support, q.rows(support)};
}

}  // namespace acerl
