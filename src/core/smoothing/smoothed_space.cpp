#include "core/smoothing/smoothed_space.h"

#include <cmath>
#include <utility>

#include "core/linalg/lanczos.h"

namespace acerl {
namespace {

constexpr double kGuardTolerance = 0.03;
// A vector this far below the tolerance rests.
constexpr double kRestingShare = 0.3;
// Of a unit vector, less than this square is rounding after a projection.
constexpr double kLeastNewSquare = 1e-10;
// An eigenvalue below this share of the first is no component.
constexpr double kLeastValueShare = 1e-10;
constexpr uword kTurnedRows = 256;

// Replaces the first columns of x by their combinations, in place.
void combine_columns(const Runtime& runtime, mat& x, const mat& weights) {
  const double flops = 2.0 * x.n_rows * weights.n_elem;
  for_each_rows(runtime, x.n_rows, flops, [&](uword first, uword count) {
    for (uword row = first; row < first + count; row += kTurnedRows) {
      const arma::span rows(row,
                            std::min(row + kTurnedRows, first + count) - 1);
      x(rows, arma::span(0, weights.n_cols - 1)) =
          local_product(*runtime.kernels,
                        x(rows, arma::span(0, weights.n_rows - 1)), weights);
    }
  });
}

// Weights that make vectors with these inner products orthonormal. They leave
// out what has a squared length below `least`.
mat whitening_weights(const mat& products, double least) {
  const EigenPairs pairs = symmetric_eigen(products);
  const uword kept = arma::accu(pairs.values > least);
  return pairs.vectors.head_cols(kept) *
         arma::diagmat(1 / arma::sqrt(pairs.values.head(kept)));
}

vec column_dots(const Runtime& runtime, const mat& a, const mat& b) {
  vec dots(a.n_cols);
  for (uword j = 0; j < a.n_cols; ++j) {
    dots[j] = runtime.kernels->dot(a.colptr(j), b.colptr(j), a.n_rows);
  }
  return dots;
}

}  // namespace

SmoothedSpace::SmoothedSpace(const EdgeData& data, const NodeFilter& filter,
                             const FitOptions& options, uword guards,
                             const mat& start)
    : data_(data),
      runtime_(data.runtime()),
      filter_(filter),
      rank_(options.rank),
      width_(options.rank + guards),
      masking_(options.masking),
      deficit_(
          masked_diagonal(runtime_, masking_, start, data.variance()).deficit),
      y_(data.edges(), 3 * width_, arma::fill::none),
      w_(data.edges(), 3 * width_, arma::fill::none),
      fit_{start, {}} {
  set_columns(runtime_, w_, 0, start);
  images_ = data.times(start);
}

void SmoothedSpace::restart() {
  // Mixtures of subjects fill the block, whatever the order of the nodes.
  const uword have = std::min<uword>(width_, images_.n_cols);
  mat y = data_.cross(arma::join_rows(
      images_.head_cols(have),
      scrambled_block(runtime_, all_indices(data_.subjects()), width_ - have)));
  mat known = head_columns(y, have);
  add_scaled_rows(runtime_, known, -deficit_, head_columns(w_, have));
  used_ = 0;
  images_.reset();
  values_.reset();
  mat w = filter_.apply(y);
  extend(std::move(y), std::move(w));
  if (used_ == 0) throw Failure("components", 0);
  choose_vectors();
}

// Adds what is new in the pairs (y, w) to the basis.
void SmoothedSpace::extend(mat y, mat w) {
  if (y.empty()) return;
  const vec squares = column_dots(runtime_, y, w);
  vec sizes = 1 / arma::sqrt(squares);
  sizes(arma::find(squares <= 0)).zeros();
  y.each_row() %= sizes.t();
  w.each_row() %= sizes.t();
  // The second round cleans what the first has blown up.
  for (int round = 0; round < 2; ++round) {
    const mat overlap = -cross(runtime_, head_columns(y_, used_), w);
    add_product(runtime_, y, head_columns(y_, used_), overlap);
    add_product(runtime_, w, head_columns(w_, used_), overlap);
    const mat weights =
        whitening_weights(cross(runtime_, y, w), kLeastNewSquare);
    if (weights.empty()) return;
    y = multiply(runtime_, y, weights);
    w = multiply(runtime_, w, weights);
    if (arma::abs(weights).max() < 100) break;
  }
  set_columns(runtime_, y_, used_, y);
  set_columns(runtime_, w_, used_, w);
  images_ = arma::join_rows(images_, data_.times(w));
  used_ += w.n_cols;
}

// Rayleigh-Ritz. It keeps the best vectors, and the span of the last ones.
void SmoothedSpace::choose_vectors() {
  const EigenPairs ritz = symmetric_eigen(
      cross(runtime_, images_, images_) -
      weighted_squares(runtime_, deficit_, head_columns(w_, used_)));
  const uword count = std::min(width_, used_);
  mat kept = ritz.vectors.head_cols(count);
  if (!values_.empty() && used_ > count) {
    const mat rest = ritz.vectors.tail_cols(used_ - count);
    const mat moves = arma::normalise(rest.head_rows(values_.n_elem).t());
    kept = arma::join_rows(
        kept, multiply(runtime_, rest, orthonormalise(runtime_, moves, mat())));
  }
  combine_columns(runtime_, y_, kept);
  combine_columns(runtime_, w_, kept);
  images_ = multiply(runtime_, images_, kept);
  used_ = kept.n_cols;
  if (count != values_.n_elem)
    changes_ = vec(count, arma::fill::value(HUGE_VAL));
  values_ = ritz.values.head(count);
  fit_ = fit_span(carried(rank_));
  noise_change_ = update_noise();
}

uword SmoothedSpace::carried(uword most) const {
  if (!(values_[0] > 0)) throw Failure("components", 0);
  return std::min<uword>(most,
                         arma::accu(values_ > kLeastValueShare * values_[0]));
}

// On the first eigenvectors, w'N w is diagonal.
SpanFit SmoothedSpace::fit_span(uword count) {
  const mat w = head_columns(w_, count);
  const mat squares = cross(runtime_, w, w);
  const mat to_unit = arma::diagmat(1 / arma::sqrt(squares.diag()));
  const mat basis =
      to_unit * whitening_weights(to_unit * squares * to_unit, kLeastNewSquare);
  const EigenPairs within =
      symmetric_eigen(basis.t() * arma::diagmat(values_.head(count)) * basis);
  const vec variances = within.values.head(count_components(within.values));
  return {multiply(runtime_, w,
                   basis * within.vectors.head_cols(variances.n_elem) *
                       arma::diagmat(arma::sqrt(variances))),
          variances};
}

// Sets psi and the loss from the loadings. Returns the largest share by which
// that moves a component's variance.
double SmoothedSpace::update_noise() {
  const mat& q = fit_.q;
  MaskedDiagonal next =
      masked_diagonal(runtime_, masking_, q, data_.variance());
  // tr(Q'M Q) = |variances|^2 + tr(Q' psi Q), with the psi that gave Q.
  const double noise = arma::dot(deficit_, squared_row_norms(runtime_, q));
  loss_ =
      (next.loss - noise) / 4 - arma::dot(fit_.variances, fit_.variances) / 8;
  const vec moved = column_dots(
      runtime_, q, scale_rows(runtime_, arma::abs(next.deficit - deficit_), q));
  deficit_ = std::move(next.deficit);
  return (moved / arma::square(fit_.variances)).max();
}

// Sets the changes of some eigenvectors, and returns their residuals as pairs:
// N w - l y, and F times that.
std::pair<mat, mat> SmoothedSpace::residuals(const uvec& open) {
  if (open.empty()) return {};
  const mat w = w_.cols(open);
  const vec values = values_(open);
  mat y = data_.cross(images_.cols(open));
  add_scaled_rows(runtime_, y, -deficit_, w);
  for (uword j = 0; j < open.n_elem; ++j)
    y.col(j) -= values[j] * y_.col(open[j]);
  mat filtered = filter_.apply(y);
  changes_(open) =
      arma::sqrt(column_dots(runtime_, filtered, filtered) /
                 column_dots(runtime_, w, w)) /
      arma::clamp(arma::abs(values), kLeastValueShare * values_[0], HUGE_VAL);
  return {std::move(y), std::move(filtered)};
}

Iterate SmoothedSpace::step(double tolerance) {
  const uword wanted = carried(rank_);
  const auto change = [&] {
    return std::max(noise_change_, changes_.head(wanted).max());
  };
  vec limits(values_.n_elem, arma::fill::value(kGuardTolerance));
  limits.head(wanted).fill(kRestingShare * tolerance);
  const uvec resting = arma::find(changes_.head(wanted) <= limits.head(wanted));
  auto [y, w] = residuals(arma::find(changes_ > limits));
  // Those that rested have moved a little with the others.
  if (change() <= tolerance) residuals(resting);
  const Iterate now{loss_, change()};
  if (now.change > tolerance) {
    extend(std::move(y), std::move(w));
    choose_vectors();
  }
  return now;
}

}  // namespace acerl
