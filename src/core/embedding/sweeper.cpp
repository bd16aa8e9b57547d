#include "core/embedding/sweeper.h"

#include "core/linalg/descent.h"

namespace acerl {
namespace {

// Sweeps in between full ones look at so many edges. Of a large support, a
// smaller share changes.
uword pool_size(uword sparsity) {
  return std::min(7 * sparsity, 2 * sparsity + 10000);
}

// The positions in `all` of the entries of `some`; both are increasing.
uvec positions(const uvec& some, const uvec& all) {
  uvec found(some.n_elem);
  for (uword i = 0; i < some.n_elem; ++i) {
    found[i] = std::lower_bound(all.begin(), all.end(), some[i]) - all.begin();
  }
  return found;
}

}  // namespace

SparseRows Sweeper::sweep(const SparseRows& rows, bool full) {
  // To gather most of the edges takes longer than to read them all.
  full = full || 2 * pool_.n_elem > all_.n_elem;
  const Runtime& runtime = data_.runtime();
  const EdgeData kept = data_.subset(rows.support);
  const Loss& loss = *options_.loss;
  const mat weighted = scale_rows(
      runtime, 1 / loss.units(runtime, rows.q, kept.variance()), rows.q);
  const EigenPairs gram = symmetric_eigen(cross(runtime, rows.q, weighted));
  const uword carried = count_components(gram.values);
  vec inverse = 1 / gram.values;
  inverse.tail(inverse.n_elem - carried).zeros();
  const mat scores =
      multiply(runtime, kept.times(weighted), gram.compose(inverse));

  const uvec& edges = full ? all_ : pool_;
  mat q = full ? data_.cross(scores) : data_.subset(pool_).cross(scores);
  const uvec held = positions(rows.support, edges);
  for (uword i = 0; i < held.n_elem; ++i) q.row(held[i]) = rows.q.row(i);
  vec merit = squared_row_norms(runtime, q);
  // A tie, as between duplicated edges, leaves the support as it is.
  merit(held) *= 1 + 10 * options_.tolerance;
  merit /= full ? ranking_units_ : vec(ranking_units_(pool_));
  if (full) pool_ = largest(merit, pool_size(options_.sparsity));
  const uvec best = full ? uvec(pool_(largest(merit(pool_), options_.sparsity)))
                         : largest(merit, options_.sparsity);
  return {edges(best), q.rows(best)};
}

}  // namespace acerl
