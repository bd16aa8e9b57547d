#include "core/embedding/variational_em.h"

#include <cmath>
#include <utility>

#include "core/linalg/algebra.h"

namespace acerl {
namespace {

// Without this floor on Lambda, weak components are lost in the first rounds.
constexpr double kLeastLambda = 0.3;
// From this round on, a component with more variance left is dropped.
constexpr uword kFirstDroppingRound = 2;
constexpr double kMostUncertainty = 0.9;
// The evidence is settled far sooner than a gradient, so its tolerance is
// wider.
constexpr double kEvidenceTolerances = 10;
// Between two rounds on all edges come some on those with a higher inclusion,
// if they are few.
constexpr double kActiveInclusion = 0.02;
constexpr double kMostActiveShare = 0.25;
constexpr uword kActiveRounds = 8;
// After k rounds of rising evidence, the momentum is k / (k + delay). The delay
// doubles at each fall, so that no cycle can last.
constexpr double kFirstDelay = 2;
// Steps of EM for w: at first, for each round since the last, and at the end.
constexpr uword kFirstWeightSteps = 10;
constexpr uword kWeightSteps = 4;
constexpr uword kLastWeightSteps = 50;

// Leaves every edge some noise.
void shorten_rows(const Runtime& runtime, mat& b) {
  const vec norms = squared_row_norms(runtime, b);
  for (const uword e : uvec(arma::find(norms > 1 - kNoiseFloor))) {
    b.row(e) *= std::sqrt((1 - kNoiseFloor) / norms[e]);
  }
}

// Where most edges take part, EM is a power iteration, and as slow as the
// spectrum is flat. Nesterov's momentum about halves its rounds.
class Momentum {
 public:
  // Did the last step go further than EM's own?
  bool pushed() const { return rising_ > 1; }
  void restart(bool overshot) {
    if (overshot && pushed()) delay_ *= 2;
    rising_ = 0;
  }
  void transform(const Runtime& runtime, const mat& turn) {
    if (rising_ > 0) last_ = multiply(runtime, last_, turn);
  }
  // Moves z on along its last step.
  void push(mat& z) {
    mat step = z;
    if (rising_ > 0) z += rising_ / (rising_ + delay_) * (step - last_);
    last_ = std::move(step);
    ++rising_;
  }

 private:
  mat last_;
  uword rising_ = 0;
  double delay_ = kFirstDelay;
};

class VariationalEm {
 public:
  VariationalEm(const EdgeData& standard, const vec& counts, uword subjects,
                mat scores)
      : data_(standard),
        runtime_(standard.runtime()),
        counts_(counts),
        prior_(subjects, scores.n_cols),
        shrinkage_(runtime_, prior_),
        z_(std::move(scores)),
        v_(z_.n_cols, z_.n_cols, arma::fill::zeros) {}

  Posterior run(const FitOptions& options);

 private:
  mat regressions(const EdgeData& edges) const {
    mat b = edges.cross(z_);
    shorten_rows(runtime_, b);
    return b;
  }
  // Replaces the scores z by `turn`' z.
  void transform(const mat& turn);
  // Z and V from a pull, white: Z'Z / n + V = I.
  void update_scores(const EdgeData& edges, uvec positions, Pull pull);
  void whiten();
  // Learns Lambda, and turns the scores and b to its axes.
  void learn_axes(mat& b, bool may_drop);
  double score_evidence() const;
  // Improves the scores on some edges with the prior held. Returns the rounds.
  uword refine(const uvec& active, Pull pull, double tolerance);
  vec inclusion_without_own_pull();

  const EdgeData& data_;
  const Runtime& runtime_;
  const vec& counts_;
  Prior prior_;
  Shrinkage shrinkage_;
  mat z_;  // Z / sqrt(n)
  mat v_;
  vec leverage_;
  Momentum momentum_;
  // Z = X(pulling) pulls map
  uvec pulling_;
  mat pulls_;
  mat map_;
};

void VariationalEm::transform(const mat& turn) {
  z_ = multiply(runtime_, z_, turn);
  v_ = turn.t() * v_ * turn;
  if (!map_.empty()) map_ *= turn;
  momentum_.transform(runtime_, turn);
}

void VariationalEm::update_scores(const EdgeData& edges, uvec positions,
                                  Pull pull) {
  const EigenPairs information = symmetric_eigen(pull.information);
  v_ = information.compose(1 / (1 + information.values));
  z_ = multiply(runtime_, edges.times(pull.rows), v_);
  pulling_ = std::move(positions);
  pulls_ = std::move(pull.rows);
  map_ = v_;
  whiten();
}

void VariationalEm::whiten() {
  const EigenPairs total = symmetric_eigen(cross(runtime_, z_, z_) + v_);
  transform(total.compose(1 / arma::sqrt(total.values)));
}

void VariationalEm::learn_axes(mat& b, bool may_drop) {
  const mat moments = weighted_squares(runtime_, leverage_, b);
  const EigenPairs axes = symmetric_eigen(
      moments * ((prior_.subjects - 1.0) /
                 (arma::accu(leverage_) - arma::trace(moments))));
  const vec left = arma::diagvec(axes.vectors.t() * v_ * axes.vectors);
  const uvec kept =
      arma::find(left <= (may_drop ? kMostUncertainty : HUGE_VAL));
  const mat turn = axes.vectors.cols(kept);
  transform(turn);
  b = multiply(runtime_, b, turn);
  if (kept.empty()) return;
  const vec excess = arma::clamp(axes.values(kept) - 1, 1e-8, HUGE_VAL);
  prior_.lambda =
      arma::clamp(excess / arma::mean(excess), kLeastLambda, HUGE_VAL);
}

double VariationalEm::score_evidence() const {
  double log_det = 0;
  for (const double value : symmetric_eigen(v_).values)
    log_det += std::log(value);
  return 0.5 * prior_.subjects * log_det;
}

uword VariationalEm::refine(const uvec& active, Pull pull, double tolerance) {
  const EdgeData edges = data_.subset(active).packed();
  const vec counts(active.n_elem, arma::fill::ones);
  pull.rows = pull.rows.rows(active).eval();
  double last = -HUGE_VAL;
  for (uword round = 1;; ++round) {
    update_scores(edges, active, std::move(pull));
    if (round >= kActiveRounds) return round;
    shrinkage_.observe(regressions(edges));
    const double evidence = shrinkage_.evidence() + score_evidence();
    if (std::abs(evidence - std::exchange(last, evidence)) <= tolerance)
      return round;
    pull = shrinkage_.pull(counts);
  }
}

// An edge has pulled the scores towards itself, which is no evidence for it. So
// its inclusion is judged on the scores that the other edges give.
vec VariationalEm::inclusion_without_own_pull() {
  mat b = shrinkage_.regressions();
  b.rows(pulling_) -= multiply(runtime_, pulls_, map_);
  shorten_rows(runtime_, b);
  shrinkage_.observe(std::move(b));
  shrinkage_.learn_weights(kLastWeightSteps);
  return shrinkage_.inclusion();
}

Posterior VariationalEm::run(const FitOptions& options) {
  const double tolerance = kEvidenceTolerances * options.tolerance;
  Posterior found(data_);
  uword steps = kFirstWeightSteps;
  // The start has no uncertainty, and so no evidence.
  for (uword round = 0;; ++round) {
    mat b = regressions(data_);
    if (round > 0) learn_axes(b, round >= kFirstDroppingRound);
    if (b.n_cols == 0) {
      found.evidence = 0;
      return found;
    }
    shrinkage_.observe(std::move(b));
    shrinkage_.learn_weights(steps);
    Pull pull = shrinkage_.pull(counts_);
    const double evidence =
        round > 0 ? shrinkage_.evidence() + score_evidence() : 0;
    const double size = std::max<double>(std::abs(evidence), prior_.subjects);
    const bool fell = evidence < found.evidence;
    const double change =
        std::abs(evidence - std::exchange(found.evidence, evidence)) / size;
    if (round > 0) found.history.push_back({round, -evidence, change});
    const bool still = round >= kFirstDroppingRound && change <= tolerance;
    // Momentum also stands still where it turns, so a plain round must agree.
    const bool settled = still && !momentum_.pushed();
    if (fell || still) momentum_.restart(fell);
    if (settled || round == options.outer) {
      found.converged = settled;
      found.estimates = shrinkage_.estimates();
      found.information = std::move(pull.information);
      found.inclusion = inclusion_without_own_pull();
      found.scores = z_;
      found.uncertainty = v_;
      return found;
    }
    leverage_ = pull.leverage;
    const uvec active =
        arma::find(shrinkage_.inclusion() % counts_ > kActiveInclusion);
    steps = kWeightSteps;
    if (active.empty() || active.n_elem > kMostActiveShare * data_.edges()) {
      update_scores(data_, all_indices(data_.edges()), std::move(pull));
      momentum_.push(z_);
      if (momentum_.pushed()) whiten();
    } else {
      momentum_.restart(false);
      steps *= refine(active, std::move(pull), tolerance * size);
    }
  }
}

}  // namespace

Posterior::Posterior(const EdgeData& standard)
    : estimates{mat(standard.edges(), 0), arma::ones(standard.edges())},
      inclusion(standard.edges(), arma::fill::zeros),
      scores(standard.subjects(), 0) {}

Posterior run_variational_em(const EdgeData& standard, const vec& counts,
                             uword subjects, mat start,
                             const FitOptions& options) {
  standard.runtime().stage = "learning the sparsity";
  return VariationalEm(standard, counts, subjects, std::move(start))
      .run(options);
}

}  // namespace acerl
