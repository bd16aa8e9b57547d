#include "sparse_pca.h"

#include <cmath>

#include "descent.h"
#include "spectrum.h"
#include "start.h"

namespace acerl {
namespace {

mat left_singular_vectors(const EdgeData& data, uword rank, double tolerance) {
  const EigenPairs pairs = leading_eigenpairs(
      data.runtime(),
      [&](const mat& z) { return data.round_trip(z, [](uword, mat&) {}); },
      data.times(
          probe_block(data.runtime(), data.variance(), rank + kGuardColumns)),
      {rank, 7, tolerance, 100});
  const uword carried = count_components(pairs.values);
  if (carried < rank) throw Failure("components", carried);
  return pairs.vectors.head_cols(rank);
}

mat polar_factor(const Runtime& runtime, const mat& a) {
  mat left;
  vec values;
  mat right;
  if (!arma::svd_econ(left, values, right, a, "both", "std")) {
    throw Failure("numerical");
  }
  return multiply(runtime, left, right.t());
}

// The largest penalty level that leaves the `count` best edges standing.
double level_for(const vec& merit, uword count) {
  const double weakest = merit(largest(merit, count)).min() * (1 - 1e-10);
  double level = 0;
  for (const double value : merit) {
    if (value < weakest) level = std::max(level, value);
  }
  return level;
}

}  // namespace

SparsePcaFit fit_sparse_pca(const EdgeData& data,
                            const SparsePcaOptions& options) {
  Runtime& runtime = data.runtime();
  runtime.stage = "principal components";
  mat u = left_singular_vectors(data, options.rank, options.tolerance);
  mat products = data.cross(u);
  const vec weight =
      arma::sqrt(squared_row_norms(runtime, arma::normalise(products)));
  const double total = arma::accu(data.variance());

  runtime.stage = "fitting";
  SparsePcaFit result{{}, options.penalty};
  Fit& fit = result.fit;
  for (uword step = 1; step <= options.max_steps; ++step) {
    // An edge survives while its merit is above the penalty.
    const vec squares = squared_row_norms(runtime, products);
    const vec merit = 2 * arma::sqrt(squares) % weight;
    uword count = options.sparsity;
    if (count > 0) {
      result.penalty = level_for(merit, count);
    } else {
      count = arma::accu(merit > result.penalty);
      if (count < options.rank) throw Failure("lambda", count);
    }
    fit.rows = strongest_rows(products, merit, count);
    const uvec& support = fit.rows.support;
    fit.rows.q =
        scale_rows(runtime, 1 - result.penalty / merit(support), fit.rows.q);

    const mat next =
        polar_factor(runtime, data.subset(support).times(fit.rows.q));
    const double change = arma::norm(next - u, "fro") / std::sqrt(options.rank);
    // At the best V for this U, the objective is ||X||^2 - ||V||^2.
    fit.history.push_back(
        {step, total - inner_product(runtime, fit.rows.q, fit.rows.q), change});
    fit.converged = change <= options.tolerance;
    if (fit.converged) break;
    u = next;
    products = data.cross(u);
  }
  return result;
}

}  // namespace acerl
