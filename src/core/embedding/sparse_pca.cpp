#include "core/embedding/sparse_pca.h"

#include <cmath>
#include <utility>

#include "core/data/spectrum.h"
#include "core/embedding/scree.h"
#include "core/embedding/start.h"
#include "core/linalg/descent.h"

namespace acerl {
namespace {

constexpr uword kPcaDepth = 7;
constexpr uword kPcaCycles = 100;
// Closer merits than this count as tied.
constexpr double kMeritTie = 1e-10;
// Above this ratio of its eigenvalues, a'a gives the polar factor accurately.
constexpr double kWellConditioned = 1e-4;

// At least `rank` left singular vectors; any further ones may be rough.
mat left_singular_vectors(const EdgeData& data,
                          const SparsePcaOptions& options) {
  const Runtime& runtime = data.runtime();
  const uword rank = options.rank;
  const EigenPairs pairs =
      gram_is_cheap(data)
          ? symmetric_eigen(data.gram())
          : leading_eigenpairs(runtime,
                               [&](const mat& z) {
                                 return data.round_trip(z, [](uword, mat&) {});
                               },
                               data.times(probe_block(runtime, data.variance(),
                                                      rank + kGuardColumns)),
                               {rank, kPcaDepth, options.tolerance, kPcaCycles,
                                options.further});
  const uword carried = count_components(pairs.values);
  if (carried < rank) throw Failure("components", carried);
  return pairs.vectors.head_cols(std::min(carried, rank + options.further));
}

mat polar_factor(const Runtime& runtime, const mat& a) {
  const EigenPairs axes = symmetric_eigen(cross(runtime, a, a));
  if (axes.values.min() > kWellConditioned * axes.values[0]) {
    return multiply(runtime, a, axes.compose(1 / arma::sqrt(axes.values)));
  }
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
  const double weakest = merit(largest(merit, count)).min() * (1 - kMeritTie);
  double level = 0;
  for (const double value : merit) {
    if (value < weakest) level = std::max(level, value);
  }
  return level;
}

// The best V for a given U. An edge survives while its merit 2 |U'x_e| |v0_e|
// is above the penalty.
//
// Most edges are far below it. When U turns by the angle t, |U'x_e| grows by at
// most |x_e| sin t. So each edge keeps a bound on its merit, and is read again
// only when that reaches the penalty, as in Hamerly's (2010) k-means. The step
// is exact.
class Thresholder {
 public:
  Thresholder(const EdgeData& data, const SparsePcaOptions& options, vec weight)
      : data_(data),
        options_(options),
        weight_(std::move(weight)),
        reach_(2 * arma::sqrt(data.variance()) % weight_),
        penalty_(options.penalty) {}

  double penalty() const { return penalty_; }

  // `products` is X'U, for all edges.
  SparseRows first(const mat& u, const mat& products) {
    last_ = u;
    bound_ = merit_of(products, weight_);
    return shrink(products, bound_);
  }

  SparseRows next(const mat& u) {
    const Runtime& runtime = data_.runtime();
    mat turn = u;
    add_product(runtime, turn, last_, -cross(runtime, last_, u));
    const double sine =
        std::sqrt(symmetric_eigen(cross(runtime, turn, turn)).values[0]);
    bound_ += (sine + kMeritTie) * reach_;
    last_ = u;
    // The penalty for a given sparsity moves with U. If it falls by more than
    // was allowed for, more edges are in doubt.
    for (double level = (1 - sine) * penalty_;; level = penalty_) {
      const uvec edges = arma::find(bound_ >= level);
      const mat products = data_.subset(edges).cross(u);
      const vec merit = merit_of(products, weight_(edges));
      SparseRows rows = shrink(products, merit);
      if (penalty_ < level) continue;
      bound_(edges) = merit;
      rows.support = edges(rows.support);
      return rows;
    }
  }

 private:
  vec merit_of(const mat& products, const vec& weight) const {
    return 2 * arma::sqrt(squared_row_norms(data_.runtime(), products)) %
           weight;
  }

  SparseRows shrink(const mat& products, const vec& merit) {
    uword count = options_.sparsity;
    if (count > 0) {
      penalty_ = level_for(merit, count);
    } else {
      count = arma::accu(merit > penalty_);
      if (count < options_.rank) throw Failure("lambda", count);
    }
    SparseRows rows = strongest_rows(products, merit, count);
    if (rows.q.empty()) return rows;
    rows.q.each_col() %= 1 - penalty_ / merit(rows.support);
    return rows;
  }

  const EdgeData& data_;
  const SparsePcaOptions& options_;
  vec weight_;  // |v0_e|
  vec reach_;   // the largest merit that any U gives
  double penalty_;
  mat last_;  // U at the last step
  vec bound_;
};

}  // namespace

SparsePcaFit fit_sparse_pca(const EdgeData& data,
                            const SparsePcaOptions& options) {
  Runtime& runtime = data.runtime();
  runtime.stage = "principal components";
  const mat singular = left_singular_vectors(data, options);
  mat components = data.cross(singular);
  mat u = singular.head_cols(options.rank);
  const mat leading = head_columns(components, options.rank);
  Thresholder thresholder(
      data, options,
      arma::sqrt(squared_row_norms(runtime, arma::normalise(leading))));
  const double total = arma::accu(data.variance());

  runtime.stage = "fitting";
  SparsePcaFit result;
  Fit& fit = result.fit;
  for (uword step = 1; step <= options.max_steps && !fit.converged; ++step) {
    fit.rows = step == 1 ? thresholder.first(u, leading) : thresholder.next(u);
    const mat next =
        polar_factor(runtime, data.subset(fit.rows.support).times(fit.rows.q));
    const double change =
        std::sqrt(arma::accu(arma::square(next - u)) / options.rank);
    // At the best V for this U, the objective is ||X||^2 - ||V||^2.
    fit.history.push_back(
        {step, total - inner_product(runtime, fit.rows.q, fit.rows.q), change});
    fit.converged = change <= options.tolerance;
    u = next;
  }
  result.penalty = thresholder.penalty();

  runtime.stage = "further components";
  const uword kept = fit.rows.support.n_elem;
  if (kept < data.edges()) {
    const uvec best = largest(squared_row_norms(runtime, components), kept);
    result.scree = leading_variances(data.subset(best), arma::zeros(kept),
                                     components.rows(best),
                                     options.rank + options.further);
  } else {
    fit.further = components.tail_cols(components.n_cols - options.rank);
  }
  return result;
}

}  // namespace acerl
