#include "support_fit.h"

#include <cmath>
#include <vector>

#include "block_davidson.h"
#include "small_eigen.h"
#include "spectrum.h"
#include "subject_space.h"

namespace acerl {
namespace {

// Up to this many edges, N can be formed and decomposed. That may happen on a
// worker thread, and so must not reach LAPACK.
constexpr uword kDecomposableEdges = kSmallEigenOrder;

// Between two updates of the weights, Q is fitted to this share of the last
// change.
constexpr double kShareOfChange = 0.01;
// An edge's step in log(Psi) shrinks when it reverses, and otherwise recovers.
constexpr double kDampingCut = 0.5;
constexpr double kDampingRecovery = 1.2;

// A lost component returns if it has this share of the others' variance.
constexpr double kLeastRestoredShare = 1e-6;

// Davidson's dense algebra pays only where a pass costs far more.
constexpr uword kDavidsonEdges = 500;
constexpr uword kDavidsonEdgesPerComponent = 100;
constexpr uword kDavidsonSubjectsPerComponent = 8;
constexpr uword kDavidsonMostComponents = 30;

bool davidson_pays(const EdgeData& data, uword rank) {
  return data.edges() >=
             std::max(kDavidsonEdges, kDavidsonEdgesPerComponent * rank) &&
         data.subjects() >= kDavidsonSubjectsPerComponent * rank &&
         rank <= kDavidsonMostComponents;
}

// ||Q'Q||^2 / 8 - tr(Q' offdiag(M) Q) / 4 - sum_e m_e^2 P(|q_e|^2 / m_e) / 4,
// where P' = pi. Its gradient is that of the expected loss with the masks
// of Q itself: (Q Q'Q - N Q) / 2.
class ExpectedLoss : public FactorLoss {
 public:
  ExpectedLoss(const EdgeData& data, Masking masking)
      : data_(data.packed()), masking_(masking) {}

  double evaluate(const mat& q, const EigenPairs& axes,
                  mat& gradient) override {
    const Runtime& runtime = data_.runtime();
    const MaskedDiagonal diagonal =
        masked_diagonal(runtime, masking_, q, data_.variance());
    gradient = data_.covariance(-0.5 * q);
    const double trace = -2 * inner_product(runtime, q, gradient);
    add_scaled_rows(runtime, gradient, diagonal.deficit / 2, q);
    add_product(runtime, gradient, q, axes.compose(axes.values / 2));
    return arma::dot(axes.values, axes.values) / 8 +
           (diagonal.loss - trace) / 4;
  }

  double curvature_outside(double value) const override { return value / 2; }
  double curvature_inside(double first, double second) const override {
    return (first + second) / 2;
  }

 private:
  EdgeData data_;
  Masking masking_;
};

// Descent crawls where small components stand beside large negative
// eigenvalues of N, as with fixed masks. On few edges, N is then decomposed.
Outcome descend_expected(const EdgeData& data, Masking masking,
                         double tolerance, uword max_steps, mat& q,
                         std::vector<Iterate>& path) {
  const Runtime& runtime = data.runtime();
  ExpectedLoss loss(data, masking);
  const Outcome outcome = descend(runtime, loss, q, tolerance, max_steps, path);
  if (outcome == Outcome::kConverged || data.edges() > kDecomposableEdges) {
    return outcome;
  }
  const EigenPairs pairs = symmetric_eigen(data.reduced_covariance(
      masked_diagonal(runtime, masking, q, data.variance()).deficit,
      arma::eye(data.edges(), data.edges())));
  const uword carried = std::min(q.n_cols, count_components(pairs.values));
  q = pairs.vectors.head_cols(carried) *
      arma::diagmat(arma::sqrt(pairs.values.head(carried)));
  const bool converged =
      descend(runtime, loss, q, tolerance, 0, path) == Outcome::kConverged;
  return converged ? Outcome::kConverged : outcome;
}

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
  explicit FactorDeviance(const EdgeData& data) : data_(data.packed()) {}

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
};

Outcome fit_factor_model(const EdgeData& data, const FitOptions& options,
                         double tolerance, mat& q, std::vector<Iterate>& path) {
  const Runtime& runtime = data.runtime();
  FactorDeviance deviance(data);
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

// A component that one support lacks may exist on the next. It is there if
// N - Q Q' has a positive eigenvalue, in the units of the loss.
void restore_components(const EdgeData& data, const FitOptions& options,
                        mat& q) {
  const Runtime& runtime = data.runtime();
  const vec unit = options.weighted
                       ? noise_variances(runtime, q, data.variance())
                       : vec(q.n_rows, arma::fill::ones);
  const EdgeData scaled = data.in_units_of(unit);
  const mat whitened = scale_rows(runtime, 1 / arma::sqrt(unit), q);
  const uword lacking = options.rank - q.n_cols;
  const EigenPairs next = next_eigenpairs(
      scaled,
      masked_diagonal(runtime, options.masking, whitened, scaled.variance())
          .deficit,
      whitened, lacking);
  const double least = kLeastRestoredShare * arma::dot(whitened, whitened);
  for (uword j = 0; j < std::min(lacking, next.values.n_elem); ++j) {
    if (next.values[j] <= least) break;
    q.insert_cols(q.n_cols,
                  next.vectors.col(j) % arma::sqrt(unit * next.values[j]));
  }
}

// Takes the fit in subject space, if that is better than the path so far.
void try_subject_space(const EdgeData& data, FitOptions options,
                       double tolerance, Fit& fit, std::vector<Iterate>& path) {
  options.tolerance = tolerance;
  options.inner -= path.size();
  std::optional<Fit> found = fit_in_subject_space(data, options);
  const double reached = path.back().loss;
  if (!found || found->history.back().loss > reached) return;
  for (const HistoryRow& step : found->history) {
    if (step.loss <= reached) path.push_back({step.loss, step.change});
  }
  fit.rows.q = std::move(found->rows.q);
  if (found->converged) fit.next_values = std::move(found->next_values);
}

Outcome fit_unweighted(const EdgeData& data, const FitOptions& options,
                       double tolerance, Fit& fit, std::vector<Iterate>& path) {
  const auto converged = [&] {
    return !path.empty() && path.back().change <= tolerance;
  };
  const auto unfinished = [&] {
    return !path.empty() && !converged() && path.size() < options.inner;
  };
  const auto davidson = [&](double passes) {
    fit.further = block_davidson(
        data, options.masking, {tolerance, options.inner - path.size(), passes},
        fit.rows.q, path);
  };
  if (davidson_pays(data, fit.rows.q.n_cols)) {
    const double passes =
        options.subject_space ? subject_space_passes(data) : HUGE_VAL;
    davidson(passes);
    if (unfinished() && std::isfinite(passes)) {
      try_subject_space(data, options, tolerance, fit, path);
      if (unfinished()) davidson(HUGE_VAL);
    }
  }
  if (converged()) return Outcome::kConverged;
  return descend_expected(data, options.masking, tolerance,
                          options.inner - path.size(), fit.rows.q, path);
}

}  // namespace

Outcome fit_on_support(const EdgeData& all, const FitOptions& options,
                       double tolerance, uword round, Fit& fit) {
  const EdgeData data = all.subset(fit.rows.support);
  mat& q = fit.rows.q;
  if (q.n_cols < options.rank) restore_components(data, options, q);
  fit.further.reset();
  fit.next_values.reset();
  std::vector<Iterate> path;
  Outcome outcome = Outcome::kStalled;
  if (!options.weighted) {
    outcome = fit_unweighted(data, options, tolerance, fit, path);
  } else if (options.masking == Masking::kAdaptive) {
    outcome = fit_factor_model(data, options, tolerance, q, path);
  } else {
    outcome = fit_reweighted(data, options, tolerance, q, path);
  }
  for (const Iterate& step : path) {
    fit.history.push_back({round, step.loss, step.change});
  }
  return outcome;
}

}  // namespace acerl
