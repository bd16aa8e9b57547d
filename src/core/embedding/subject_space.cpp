#include "core/embedding/subject_space.h"

#include <cmath>
#include <optional>
#include <utility>

#include "core/data/spectrum.h"

namespace acerl {
namespace {

// H is formed again when one edge is off by this share of l (by more in a rough
// fit), or when progress is slow, but only so often.
constexpr double kMostMismatch = 0.05;
constexpr int kMostReweighings = 2;

// A component below this share of the first is left to the descent.
constexpr double kLeastShare = 1e-7;
// Progress is slow when this many steps have not halved the change.
constexpr std::size_t kStalledSteps = 3;

// Ritz pairs of N: the vectors are u R, their images under X are w.
struct RitzBlock {
  vec values;
  mat rotation;
  mat w;
};

class SubjectIteration {
 public:
  SubjectIteration(const EdgeData& data, const FitOptions& options,
                   GramModel& model)
      : data_(data),
        runtime_(data.runtime()),
        rank_(options.rank),
        masking_(options.masking),
        guards_(std::max(kGuardColumns, options.further)),
        deficit_(data.variance()),
        model_(model) {}

  // Starts from the eigenvectors of H. Returns false if they are too few.
  bool start() {
    const EigenPairs top = model_.leading(rank_, guards_);
    const uword width = arma::accu(top.values > kLeastShare * top.values[0]);
    levels_ = top.values.head(width);
    s_ = top.vectors.head_cols(width) * arma::diagmat(1 / arma::sqrt(levels_));
    u_.set_size(data_.edges(), width);
    return width >= rank_;
  }

  const vec& deficit() const { return deficit_; }
  uword width() const { return s_.n_cols; }

  // One pass: u from s, and the best pairs in its span. There are none if u has
  // lost a direction or the last wanted value is faint.
  std::optional<RitzBlock> ritz_pairs() {
    const mat w = data_.round_trip(
        s_, [&](uword first, mat& rows) { shrink(first, rows); });
    const mat overlap = cross(runtime_, u_, u_);
    // u' Psi u = (w's - u'u) L, by the equation that defines u.
    mat noise = cross(runtime_, w, s_) - overlap;
    noise.each_row() %= levels_.t();
    const EigenPairs metric = symmetric_eigen(overlap);
    if (!(metric.values.min() > kLeastShare * metric.values[0])) return {};
    const mat root = metric.compose(1 / arma::sqrt(metric.values));
    const EigenPairs ritz = symmetric_eigen(
        multiply(runtime_, root,
                 multiply(runtime_, cross(runtime_, w, w) - noise, root)));
    if (!(ritz.values[rank_ - 1] > kLeastShare * ritz.values[0])) return {};
    const mat rotation = multiply(runtime_, root, ritz.vectors);
    return RitzBlock{ritz.values, rotation, multiply(runtime_, w, rotation)};
  }

  // Sets q and its masks, and returns its loss.
  double loadings(const RitzBlock& ritz, mat& q) {
    const vec values = ritz.values.head(rank_);
    mat factors = ritz.rotation.head_cols(rank_);
    factors.each_row() %= arma::sqrt(values).t();
    q = multiply(runtime_, u_, factors);
    MaskedDiagonal diagonal =
        masked_diagonal(runtime_, masking_, q, data_.variance());
    deficit_ = std::move(diagonal.deficit);
    const double trace = arma::dot(
        values, arma::sum(arma::square(ritz.w.head_cols(rank_))).t().eval());
    return arma::dot(values, values) / 8 + (diagonal.loss - trace) / 4;
  }

  // Rotates s to the Ritz pairs, and keeps what of each residual w - l s lies
  // outside the block. Returns an estimate of `measured_change()`.
  double take_residuals(const RitzBlock& ritz) {
    // A faint guard would be all Psi.
    levels_ = arma::clamp(ritz.values, ritz.values[rank_ - 1] / 2, HUGE_VAL);
    s_ = multiply(runtime_, s_, ritz.rotation);
    basis_ = orthonormalise(runtime_, arma::normalise(s_), mat());
    residuals_ = ritz.w - s_ * arma::diagmat(ritz.values);
    add_product(runtime_, residuals_, basis_,
                -cross(runtime_, basis_, residuals_));
    const vec squares = model_.quadratic_forms(residuals_.head_cols(rank_));
    return (arma::sqrt(arma::abs(squares)) / levels_.head(rank_)).max();
  }

  // Moves each s by (l - H)^-1 times its residual, with l as H sees it. The
  // guards follow at the pace of the last wanted pair.
  void correct() {
    vec shifts = model_.quadratic_forms(arma::normalise(s_));
    shifts.tail(width() - rank_).fill(shifts[rank_ - 1]);
    s_ += model_.solve_shifted(shifts, basis_, std::move(residuals_));
  }

  // The largest |N q - l q| / l^1.5 of a column, as for the other iterations.
  double measured_change(const RitzBlock& ritz, const mat& q) const {
    const vec values = ritz.values.head(rank_);
    mat images = ritz.w.head_cols(rank_);
    images.each_row() %= arma::sqrt(values).t();
    mat residual = data_.cross(images);
    add_scaled_rows(runtime_, residual, -deficit_, q);
    add_product(runtime_, residual, q, -arma::diagmat(values).eval());
    const vec squares = cross(runtime_, residual, residual).diag();
    return arma::sqrt(squares / arma::pow(values, 3)).max();
  }

 private:
  // Turns rows of X's into those of u, under the masks that they imply.
  void shrink(uword first, mat& rows) {
    const uword count = rows.n_rows;
    const double* variance = data_.variance().memptr() + first;
    const double* before = deficit_.memptr() + first;
    vec deficit(count, arma::fill::zeros);
    for (uword j = 0; j < rank_; ++j) {
      const double level = levels_[j];
      const double* row = rows.colptr(j);
      for (uword e = 0; e < count; ++e) {
        const double u = row[e] * level / (level + before[e]);
        deficit[e] += level * u * u;
      }
    }
    for (uword e = 0; e < count; ++e) {
      deficit[e] = variance[e] *
                   (1 - mask_probability(masking_, deficit[e] / variance[e]));
    }
    for (uword j = 0; j < rows.n_cols; ++j) {
      const double level = levels_[j];
      double* row = rows.colptr(j);
      for (uword e = 0; e < count; ++e) row[e] *= level / (level + deficit[e]);
      std::copy_n(row, count, u_.colptr(j) + first);
    }
  }

  const EdgeData& data_;
  const Runtime& runtime_;
  uword rank_;
  Masking masking_;
  uword guards_;
  vec deficit_;  // Psi
  GramModel& model_;
  vec levels_;  // l
  mat s_;
  mat u_;
  mat basis_;  // of s
  mat residuals_;
};

}  // namespace

bool fit_in_subject_space(const EdgeData& data, const FitOptions& options,
                          double tolerance, GramModel& model, Fit& fit,
                          std::vector<Iterate>& path) {
  if (!path.empty() && fit.rows.q.n_cols == options.rank) {
    // A descent has left better masks than those of no signal.
    const mat& q = fit.rows.q;
    const vec values = symmetric_eigen(cross(data.runtime(), q, q)).values;
    if (!(values.min() > kLeastShare * values.max())) return false;
    model.start_at(
        fit.rows.support,
        masked_diagonal(data.runtime(), options.masking, q, data.variance())
            .deficit,
        values.min());
  }
  model.move_to(fit.rows.support);
  SubjectIteration iteration(data, options, model);
  std::vector<Iterate> steps;  // since H was formed
  int reweighings = 0;
  while (path.size() < options.inner) {
    if (!steps.empty()) {
      iteration.correct();
    } else if (!iteration.start()) {
      break;
    }
    const std::optional<RitzBlock> ritz = iteration.ritz_pairs();
    if (!ritz) break;
    mat q;
    const double loss = iteration.loadings(*ritz, q);
    double change = iteration.take_residuals(*ritz);
    if (change <= tolerance && tolerance < kRoughTolerance) {
      change = iteration.measured_change(*ritz, q);
    }
    const auto no_worse = [loss](const std::vector<Iterate>& others) {
      return others.empty() ||
             loss - others.back().loss <= kLossRounding * std::abs(loss);
    };
    const double level = ritz->values[options.rank - 1];
    const bool off = steps.empty() && reweighings < kMostReweighings &&
                     model.mismatch(iteration.deficit(), level) >
                         kMostMismatch + 10 * tolerance;
    if (no_worse(path)) {
      fit.rows.q = std::move(q);
      path.push_back({loss, change});
      if (change <= tolerance && !off) {
        fit.next_values = ritz->values.tail(iteration.width() - options.rank);
        return true;
      }
    }
    const bool slow = steps.size() >= kStalledSteps &&
                      2 * change > steps.rbegin()[kStalledSteps - 1].change;
    if (off || slow || !no_worse(steps)) {
      if (++reweighings > kMostReweighings) break;
      model.reweigh(iteration.deficit(), level);
      steps.clear();
    } else {
      steps.push_back({loss, change});
    }
  }
  return false;
}

}  // namespace acerl
