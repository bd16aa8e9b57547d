#include "subject_space.h"

#include <cmath>
#include <utility>

#include "spectrum.h"

namespace acerl {
namespace {

// Psi / l is about the subjects over the effective number of edges.
constexpr double kLeastEdgesPerSubject = 8;
// LAPACK cannot be interrupted while it decomposes H.
constexpr uword kMostSubjects = 1200;
// What a decomposition costs for each n^3, and H for each n^2 d, in the time
// that a pass takes for each value.
constexpr double kEigenCost = 3;
constexpr double kGramCost = 0.025;
// The passes that Davidson takes for each digit of the tolerance.
constexpr double kPassesPerDigit = 12;

// A component below this share of the first is left to the descent.
constexpr double kFaintShare = 1e-7;
// Smaller relative gaps are within the error of H.
constexpr double kLeastGap = 1e-4;
// The iteration ends when this many steps have not halved the change.
constexpr std::size_t kPatience = 3;
constexpr double kLossRounding = 1e-12;

// Ritz pairs of N: the vectors are u R, their images under X are w.
struct RitzBlock {
  vec values;
  mat rotation;
  mat w;
};

class SubjectIteration {
 public:
  SubjectIteration(const EdgeData& data, const FitOptions& options)
      : data_(data),
        runtime_(data.runtime()),
        rank_(options.rank),
        masking_(options.masking),
        deficit_(data.variance()) {
    const double typical = arma::accu(deficit_) / data.subjects();
    const EigenPairs h =
        symmetric_eigen(data.in_units_of(1 + deficit_ / typical).gram());
    const uword width =
        std::min(rank_ + std::max(kGuardColumns, options.further),
                 arma::accu(h.values > kFaintShare * h.values[0]));
    levels_ = h.values.head(width);
    s_ = h.vectors.head_cols(width) * arma::diagmat(1 / arma::sqrt(levels_));
    u_.set_size(data.edges(), width);
    top_values_ = levels_;
    top_ = h.vectors.head_cols(width);
    rest_values_ =
        arma::clamp(h.values.tail(h.values.n_elem - width), 0, HUGE_VAL);
    rest_ = h.vectors.tail_cols(rest_values_.n_elem);
  }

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
    if (!(metric.values.min() > kFaintShare * metric.values[0])) return {};
    const mat root = metric.compose(1 / arma::sqrt(metric.values));
    const EigenPairs ritz = symmetric_eigen(
        multiply(runtime_, root,
                 multiply(runtime_, cross(runtime_, w, w) - noise, root)));
    if (!(ritz.values[rank_ - 1] > kFaintShare * ritz.values[0])) return {};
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

  // Moves each s by (l - H)^-1 times its residual w - l s, away from the block.
  // Returns an estimate of the change that `measured_change()` measures.
  double correct(const RitzBlock& ritz) {
    // The guards follow at the pace of the last wanted pair.
    levels_ = arma::clamp(ritz.values, ritz.values[rank_ - 1] / 2, HUGE_VAL);
    s_ = multiply(runtime_, s_, ritz.rotation);
    if (rest_.empty()) return 0;
    const mat along = cross(runtime_, rest_, s_);
    const mat top_squares = arma::square(cross(runtime_, top_, s_));
    mat step = cross(runtime_, rest_, ritz.w) -
               mat(along.each_row() % ritz.values.t());
    double change = 0;
    double shift = 0;
    for (uword j = 0; j < width(); ++j) {
      if (j < rank_) {
        const vec squares = arma::square(along.col(j));
        // The Rayleigh quotient, which is l as H sees it.
        shift = (arma::dot(top_values_, top_squares.col(j)) +
                 arma::dot(rest_values_, squares)) /
                (arma::accu(top_squares.col(j)) + arma::accu(squares));
        const double size = arma::dot(rest_values_, arma::square(step.col(j)));
        change = std::max(change, std::sqrt(size) / ritz.values[j]);
      }
      step.col(j) /=
          arma::clamp(shift - rest_values_, kLeastGap * shift, HUGE_VAL);
    }
    add_product(runtime_, s_, rest_, step);
    return change;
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
  vec deficit_;  // Psi
  vec levels_;   // l
  mat s_;
  mat u_;
  // The eigenpairs of H that the block started from, and the others.
  vec top_values_;
  mat top_;
  vec rest_values_;
  mat rest_;
};

}  // namespace

bool subject_space_pays(const EdgeData& data, const FitOptions& options) {
  const auto n = static_cast<double>(data.subjects());
  const double effective_edges = std::pow(arma::accu(data.variance()), 2) /
                                 arma::accu(arma::square(data.variance()));
  const double passes = kGramCost * n + kEigenCost * n * n / data.edges();
  return data.subjects() <= kMostSubjects &&
         effective_edges >= kLeastEdgesPerSubject * n &&
         passes <= -kPassesPerDigit * std::log10(options.tolerance);
}

std::optional<Fit> fit_in_subject_space(const EdgeData& data,
                                        const FitOptions& options) {
  data.runtime().stage = "fitting";
  SubjectIteration iteration(data, options);
  if (iteration.width() < options.rank) return {};
  Fit fit;
  std::vector<HistoryRow>& history = fit.history;
  while (history.size() < options.inner && !fit.converged) {
    const std::optional<RitzBlock> ritz = iteration.ritz_pairs();
    if (!ritz) return {};
    const double loss = iteration.loadings(*ritz, fit.rows.q);
    double change = iteration.correct(*ritz);
    if (change <= options.tolerance) {
      change = iteration.measured_change(*ritz, fit.rows.q);
    }
    const bool rose = !history.empty() && loss - history.back().loss >
                                              kLossRounding * std::abs(loss);
    const bool slow = history.size() >= kPatience &&
                      2 * change > history.rbegin()[kPatience - 1].change;
    if (rose || slow) break;
    history.push_back({1, loss, change});
    fit.converged = change <= options.tolerance;
    fit.next_values = ritz->values.tail(iteration.width() - options.rank);
  }
  fit.rows.support = all_indices(data.edges());
  return fit;
}

}  // namespace acerl
