#include "core/smoothing/smoothed_fit.h"

#include <utility>

#include "core/embedding/estimator.h"
#include "core/smoothing/smoothed_space.h"

namespace acerl {
namespace {

constexpr uword kSmoothedGuards = 2;
constexpr double kStrongSmoothing = 10;

mat rough_plain_loadings(const EdgeData& data, FitOptions options,
                         const mat& given) {
  options.sparsity = data.edges();
  options.further = 0;
  options.tolerance = kRoughTolerance;
  return fit_acerl(data, options, given).rows.q;
}

double contrastive_share(const EdgeData& test, const mat& q) {
  const Runtime& runtime = test.runtime();
  const mat basis = orthonormalise(runtime, arma::normalise(q), mat());
  const double total = arma::accu(test.variance());
  const double shared =
      arma::accu(arma::square(test.times(basis))) -
      arma::dot(test.variance(), squared_row_norms(runtime, basis));
  return total > 0 ? shared / total : 0;
}

}  // namespace

Embedding fit_smoothed(const EdgeData& data, const EdgeEnds& ends,
                       const FitOptions& options, double strength,
                       const mat& given) {
  const mat start = rough_plain_loadings(data, options, given);
  data.runtime().stage = "smoothing";
  NodeFilter filter(data, ends);
  filter.set_strength(strength);
  SmoothedSpace space(data, filter, options,
                      std::max(kSmoothedGuards, options.further), start);
  space.restart();
  Fit fit;
  while (!fit.converged && fit.history.size() < options.inner) {
    const Iterate step = space.step(options.tolerance);
    fit.history.push_back({1, step.loss, step.change});
    fit.converged = step.change <= options.tolerance;
  }
  fit.rows = {all_indices(data.edges()), space.loadings()};
  FitOptions described = options;
  described.further = 0;
  Embedding found = describe_fit(data, described, std::move(fit));
  if (options.further > 0) {
    found.scree =
        arma::resize(space.scree(), options.rank + options.further, 1);
    found.next = found.scree.tail(options.further);
  }
  return found;
}

vec held_out_shares(const EdgeData& data, const EdgeEnds& ends,
                    FitOptions options, const vec& strengths,
                    const uvec& test) {
  uvec others = all_indices(data.subjects());
  others.shed_rows(test);
  const EdgeData centred = data.of_subjects(others).recentred();
  const uvec varying = arma::find(centred.variance() > 0);
  vec shares(strengths.n_elem, arma::fill::zeros);
  if (varying.empty()) return shares;
  const EdgeData train = centred.subset(varying);
  const EdgeData held =
      data.of_subjects(test).subset(varying).centred_as(train);
  options.rank = std::min({options.rank, others.n_elem - 1, varying.n_elem});
  const mat plain = rough_plain_loadings(train, options, {});
  shares[0] = contrastive_share(held, plain);

  data.runtime().stage = "choosing the smoothing";
  NodeFilter filter(train, ends.subset(varying));
  SmoothedSpace space(train, filter, options, 0, plain);
  // Each strength sets out from the last, so one round judges it well enough.
  // But a strong one then keeps some of the last one's merit, and must earn a
  // lead in a second round.
  for (uword k = 1; k < strengths.n_elem; ++k) {
    filter.set_strength(strengths[k]);
    space.restart();
    shares[k] = contrastive_share(held, space.loadings());
    if (strengths[k] >= kStrongSmoothing && shares[k] > shares.head(k).max()) {
      space.step(kRoughTolerance);
      shares[k] = contrastive_share(held, space.loadings());
    }
  }
  return shares;
}

}  // namespace acerl
