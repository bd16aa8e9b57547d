#include "core/data/spectrum.h"

#include <utility>
#include <vector>

namespace acerl {
namespace {

uword numerical_rank(const EdgeData& data, uword at_most) {
  const EdgeData standard = data.in_units_of(data.variance());
  const mat z = standard.times(
      scrambled_block(data.runtime(), all_indices(data.edges()), at_most + 2));
  const vec values = symmetric_eigen(cross(data.runtime(), z, z)).values;
  return arma::accu(values > 1e-13 * values[0]);
}

}  // namespace

mat probe_block(const Runtime& runtime, const vec& variance, uword columns) {
  std::vector<std::pair<double, uword>> order(variance.n_elem);
  const auto at = [&](std::size_t e) {
    return order.begin() + static_cast<std::ptrdiff_t>(e);
  };
  const Blocks halves(order.size(), order.size());
  runtime.for_each(
      halves.count(), 2000.0 * variance.n_elem, [&](std::size_t half) {
        for (uword e = halves.begin(half); e < halves.begin(half + 1); ++e)
          order[e] = {variance[e], e};
        std::sort(at(halves.begin(half)), at(halves.begin(half + 1)));
      });
  std::inplace_merge(order.begin(), at(halves.begin(1)), order.end());
  uvec ranks(variance.n_elem);
  for (uword i = 0; i < variance.n_elem; ++i) ranks[order[i].second] = i;
  return scrambled_block(runtime, ranks, columns);
}

EigenPairs offdiagonal_eigenpairs(const EdgeData& data, mat start,
                                  const LanczosOptions& options) {
  return leading_eigenpairs(
      data.runtime(),
      [&](const mat& b) { return data.reduced_covariance(data.variance(), b); },
      std::move(start), options);
}

uword data_rank(const EdgeData& data, uword at_most) {
  // A few edges nearly always settle it, which saves a pass.
  const uword few = std::min(data.edges(), 8 * at_most);
  if (numerical_rank(data.subset(all_indices(few)), at_most) >= at_most) {
    return at_most;
  }
  return std::min(at_most, numerical_rank(data, at_most));
}

void require_data_rank(const EdgeData& data, uword rank) {
  const uword found = data_rank(data, rank);
  if (found < rank) throw Failure("rank", found);
}

EigenPairs next_eigenpairs(const EdgeData& data, const vec& deficit,
                           const mat& q, uword count, const mat& guess) {
  const Runtime& runtime = data.runtime();
  const auto apply = [&](const mat& b) {
    mat product = data.reduced_covariance(deficit, b);
    add_product(runtime, product, q, -cross(runtime, q, b));
    return product;
  };
  if (guess.n_cols >= count) {
    return leading_eigenpairs(runtime, apply, guess.head_cols(count),
                              from_good_guess(count));
  }
  return leading_eigenpairs(runtime, apply,
                            probe_block(data.runtime(), data.variance(), count),
                            from_no_guess(count));
}

}  // namespace acerl
