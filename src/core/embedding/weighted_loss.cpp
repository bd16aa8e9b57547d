// The loss with each edge in its own noise standard deviations. That is no
// eigenproblem in fixed units, so L-BFGS minimises it.
#include <cmath>
#include <exception>
#include <optional>
#include <utility>

#include "core/embedding/expected_loss.h"
#include "core/embedding/expected_solver.h"
#include "core/embedding/gram_curvature.h"
#include "core/embedding/loss.h"

namespace acerl {
namespace {

// Between two updates of the weights, Q is fitted to this share of the last
// change.
constexpr double kShareOfChange = 0.01;
// An edge's step in log(Psi) shrinks when it reverses, and otherwise recovers.
constexpr double kDampingCut = 0.5;
constexpr double kDampingRecovery = 1.2;
// The pace of a descent shows after so many steps.
constexpr double kStepsToJudge = 3;
constexpr double kNearFloor = 5 * kNoiseFloor;

// The noise-weighted loss with adaptive masks has the stationary points of the
// Gaussian factor model, so we minimise that model's deviance, which gives a
// line search something to go by. Write the posterior means of the scores as
// Y S^(-1/2) and their covariance as S^-1, with S = I + Y'Y. Then the best
// Q = X'Y S^(-1/2) and Psi follow, and the deviance less that of independent
// edges is
//   log det S + sum_e [log(psi_e / m_e) + (m_e - |q_e|^2) / psi_e - 1],
// smooth and unconstrained in Y even where psi_e sits at its floor.
class FactorDeviance : public FactorLoss {
 public:
  // Only a `precise` fit may learn its curvature.
  FactorDeviance(const EdgeData& data, bool precise)
      : data_(data.packed()), may_learn_(precise) {}

  // Y after the E step of EM from q.
  mat from_loadings(const mat& q) const {
    const Runtime& runtime = data_.runtime();
    const mat weighted = scale_rows(
        runtime, 1 / noise_variances(runtime, q, data_.variance()), q);
    return multiply(runtime, data_.times(weighted),
                    inverse_root(symmetric_eigen(cross(runtime, q, weighted))));
  }

  mat loadings(const mat& y, const EigenPairs& axes) const {
    return data_.cross(multiply(data_.runtime(), y, inverse_root(axes)));
  }

  double evaluate(const mat& y, const EigenPairs& axes,
                  mat& gradient) override {
    const Runtime& runtime = data_.runtime();
    const mat root = inverse_root(axes);
    const mat scores = multiply(runtime, y, root);
    vec terms(data_.edges(), arma::fill::zeros);
    // X Psi^-1 Q
    const mat pull = data_.round_trip(scores, [&](uword first, mat& q) {
      terms[first] = divide_by_noise(q, data_.variance().memptr() + first);
    });
    const double deviance =
        arma::accu(arma::log1p(axes.values)) + arma::accu(terms);
    mat information = cross(runtime, scores, pull);
    information.diag() += 1;
    gradient = multiply(runtime, pull, -2 * root);
    add_product(runtime, gradient, y, 2 * root * information * root);
    return deviance;
  }

  double curvature_outside(double /*value*/) const override { return 2; }
  double curvature_inside(double first, double second) const override {
    return 2 * (first + second + 1) / ((1 + first) * (1 + second));
  }

  // Edges near their floor mean many local minima, and longer steps would lead
  // to another, mostly worse.
  void learn_curvature(const mat& y, const EigenPairs& axes, uword taken,
                       double left) override {
    const double cost = GramCurvature::cost(data_, y.n_cols);
    if (!may_learn_ || taken < std::max(kStepsToJudge, cost / 2) ||
        left < 2 * cost)
      return;
    may_learn_ = false;
    const vec& variance = data_.variance();
    const vec noise =
        noise_variances(data_.runtime(), loadings(y, axes), variance);
    if (arma::all(noise > kNearFloor * variance))
      curvature_.emplace(data_, noise);
  }

  mat further_step(const mat& y, const EigenPairs& axes,
                   const mat& v) const override {
    return curvature_ ? curvature_->further_step(y, axes, v) : mat();
  }

 private:
  // Divides each row of q by its psi, and returns these edges' part of the sum.
  double divide_by_noise(mat& q, const double* variance) const {
    const Kernels& kernels = *data_.runtime().kernels;
    vec weights(q.n_rows, arma::fill::zeros);
    for (uword j = 0; j < q.n_cols; ++j) {
      kernels.add_products(q.colptr(j), q.colptr(j), q.n_rows,
                           weights.memptr());
    }
    // One logarithm serves a whole panel: the floor keeps the product in range.
    double sum = 0;
    double product = 1;
    for (uword e = 0; e < q.n_rows; ++e) {
      const double left = variance[e] - weights[e];
      weights[e] = 1 / std::max(left, kNoiseFloor * variance[e]);
      sum += left * weights[e] - 1;
      product *= weights[e] * variance[e];
    }
    for (uword j = 0; j < q.n_cols; ++j) {
      kernels.multiply_by(weights.memptr(), q.n_rows, q.colptr(j));
    }
    return sum - std::log(product);
  }

  // (I + A)^(-1/2)
  static mat inverse_root(const EigenPairs& a) {
    return a.compose(1 / arma::sqrt(1 + a.values));
  }

  EdgeData data_;
  bool may_learn_;
  std::optional<GramCurvature> curvature_;
};

Outcome fit_factor_model(const EdgeData& data, const FitOptions& options,
                         double tolerance, mat& q, std::vector<Iterate>& path) {
  const Runtime& runtime = data.runtime();
  FactorDeviance deviance(data, tolerance < kRoughTolerance);
  mat y = deviance.from_loadings(q);
  const Outcome outcome =
      descend(runtime, deviance, y, tolerance, options.inner, path);
  q = deviance.loadings(y, symmetric_eigen(cross(runtime, y, y)));
  return outcome;
}

// With the other masks the weights and Q minimise no common loss, so they are
// updated in turn. The step in log(Psi) is damped when it reverses.
Outcome fit_reweighted(const EdgeData& data, const FitOptions& options,
                       double tolerance, mat& q, std::vector<Iterate>& path) {
  const Runtime& runtime = data.runtime();
  const vec& variance = data.variance();
  vec noise = noise_variances(runtime, q, variance);
  vec previous(noise.n_elem, arma::fill::zeros);
  vec damping(noise.n_elem, arma::fill::ones);
  double change = 1;
  for (uword update = 0; update < options.inner; ++update) {
    const EdgeData scaled = data.in_units_of(noise);
    mat whitened = scale_rows(runtime, 1 / arma::sqrt(noise), q);
    std::vector<Iterate> steps;
    const Outcome outcome =
        descend_expected(scaled, options.masking,
                         std::min(kRoughTolerance, kShareOfChange * change),
                         options.inner, whitened, steps);
    q = scale_rows(runtime, arma::sqrt(noise), whitened);

    const vec target = noise_variances(runtime, q, variance);
    change = std::max(steps.back().change,
                      arma::abs((target - noise) / variance).max());
    path.push_back({steps.back().loss, change});
    if (change <= tolerance) return Outcome::kConverged;
    if (outcome == Outcome::kStalled) return outcome;
    const vec move = arma::log(target / noise);
    for (uword e = 0; e < noise.n_elem; ++e) {
      const bool reversed = move[e] * previous[e] < 0;
      damping[e] = reversed ? kDampingCut * damping[e]
                            : std::min(1.0, kDampingRecovery * damping[e]);
    }
    noise %= arma::exp(damping % move);
    previous = move;
  }
  return Outcome::kOutOfSteps;
}

// The plain fit from `start`, roughly, and the weighted one from that.
Fit fit_through_plain(const EdgeData& data, const FitOptions& options,
                      Start start) {
  FitOptions plain = options;
  plain.loss = &plain_loss();
  plain.masking = Masking::kAdaptive;
  plain.tolerance = std::max(options.tolerance, kRoughTolerance);
  return solve_expected(
      data, options, {solve_expected(data, plain, std::move(start)).rows, {}});
}

// This loss favours edges with little noise, and has many local minima over
// supports. The plain fit finds a sparse signal with large variances; the
// correlations find one whatever the edges' units. We start from both and keep
// the better. One of them may fail.
Fit fit_from_two_starts(const EdgeData& data, const FitOptions& options) {
  std::exception_ptr failure;
  std::optional<Fit> best;
  uvec candidates;
  for (const bool standardise : {false, true}) {
    try {
      Start start = find_start(data, options, standardise, kRoughDepth);
      candidates = arma::unique(arma::join_cols(candidates, start.candidates));
      Fit fit = standardise
                    ? solve_expected(data, options, std::move(start))
                    : fit_through_plain(data, options, std::move(start));
      if (!best || fit.history.back().loss < best->history.back().loss) {
        best = std::move(fit);
      }
    } catch (const Failure&) {
      failure = std::current_exception();
    }
  }
  if (!best) std::rethrow_exception(failure);
  best->candidates = std::move(candidates);
  return *std::move(best);
}

class WeightedLoss : public Loss {
 public:
  vec units(const Runtime& runtime, const mat& q,
            const vec& variance) const override {
    return noise_variances(runtime, q, variance);
  }
  bool has_fixed_units() const override { return false; }
  vec ranking_units(const vec& variance) const override { return variance; }

  Start start(const EdgeData& data, const FitOptions& options,
              uword depth) const override {
    return find_start(data, options, options.sparsity == data.edges(), depth);
  }

  Fit search(const EdgeData& data, const FitOptions& options) const override {
    if (options.sparsity < data.edges()) {
      return fit_from_two_starts(data, options);
    }
    return solve_expected(data, options, start(data, options, kRoughDepth));
  }

  Outcome minimise(const EdgeData& data, const FitOptions& options,
                   double tolerance, GramModel& /*model*/, Fit& fit,
                   std::vector<Iterate>& path) const override {
    fit.iterations.insert("L-BFGS");
    const auto iterate = options.masking == Masking::kAdaptive
                             ? fit_factor_model
                             : fit_reweighted;
    return iterate(data, options, tolerance, fit.rows.q, path);
  }

  // In these units no edge is faint.
  void polish(const EdgeData& /*data*/, Masking /*masking*/,
              SparseRows& /*rows*/) const override {}
};

}  // namespace

const Loss& weighted_loss() {
  static const WeightedLoss loss;
  return loss;
}

}  // namespace acerl
