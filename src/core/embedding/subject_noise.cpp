#include "core/embedding/subject_noise.h"

#include <cmath>
#include <utility>
#include <vector>

#include "core/linalg/algebra.h"

namespace acerl {
namespace {

// Whitening an edge takes the square of a block's size, so a person with more
// scans is cut into several.
constexpr uword kMostBlockScans = 128;
// Each pair of a person's scans has its own correlation up to this many scans,
// if there are so many edges for each. Otherwise they share one.
constexpr uword kMostFreeScans = 12;
constexpr double kLeastEdgesEachScan = 25;
// No eigenvalue of Omega falls below this, as that of a copied scan would.
constexpr double kLeastVariance = 0.02;
// Omega is learned if its misfit is so many standard deviations above chance,
// and then until the misfit is this share of chance.
constexpr double kContradicted = 2;
constexpr double kSettledMisfit = 0.25;
constexpr uword kMostNoiseSteps = 20;
// Where the scores leave less of the edges than this, it is the trace of their
// clipping rather than noise.
constexpr double kLeastResidualShare = 0.02;
// Squared lengths below this are rounding.
constexpr double kVanished = 1e-12;
constexpr uword kResidualEdges = 32;

std::vector<uvec> blocks_of(const uvec& people) {
  std::vector<std::vector<uword>> scans(people.max() + 1);
  for (uword i = 0; i < people.n_elem; ++i) scans[people[i]].push_back(i);
  std::vector<uvec> blocks;
  for (const std::vector<uword>& rows : scans) {
    for (uword first = 0; first < rows.size(); first += kMostBlockScans) {
      blocks.emplace_back(
          rows.data() + first,
          std::min<uword>(kMostBlockScans, rows.size() - first));
    }
  }
  return blocks;
}

// An orthonormal basis for columns whose lengths are about 1 or less.
mat span_of(const Runtime& runtime, const mat& a) {
  if (a.n_cols == 0) return a;
  const EigenPairs axes = symmetric_eigen(cross(runtime, a, a));
  const uvec kept = arma::find(axes.values > 1e-9);
  if (kept.empty()) return {a.n_rows, 0, arma::fill::none};
  return arma::normalise(multiply(runtime, a, axes.vectors.cols(kept)));
}

// A covariance matrix with all its correlations replaced by their mean.
mat exchangeable(const mat& block) {
  const vec sd = arma::sqrt(block.diag());
  const mat scales = sd * sd.t();
  const double size = block.n_rows;
  mat even = scales * (arma::accu(block / scales) - size) / (size * (size - 1));
  even.diag() = block.diag();
  return even;
}

mat floored(const mat& block) {
  if (block.n_elem == 1) return arma::clamp(block, kLeastVariance, HUGE_VAL);
  const EigenPairs axes = symmetric_eigen(block);
  return axes.compose(arma::clamp(axes.values, kLeastVariance, HUGE_VAL));
}

}  // namespace

SubjectNoise::SubjectNoise(EdgeData standard, vec counts, mat removed,
                           BlockDiagonal omega)
    : standard_(std::move(standard)),
      counts_(std::move(counts)),
      removed_(std::move(removed)),
      subject_shares_(standard_.subjects(), arma::fill::ones),
      edge_shares_(standard_.edges(), arma::fill::ones),
      omega_(std::move(omega)),
      root_(omega_),
      squares_(standard_.edges(), arma::fill::ones),
      last_{{}, omega_, {}} {}

SubjectNoise::SubjectNoise(EdgeData standard, vec counts,
                           const SubjectDesign& design,
                           const Clipping& clipping)
    : SubjectNoise(std::move(standard), std::move(counts), design.removed,
                   BlockDiagonal(blocks_of(design.people))) {
  const Gaps& gaps = clipping.gaps;
  const double most = 1 - gaps.of_subjects.min();
  subject_shares_ = (1 - gaps.of_subjects) / most;
  edge_shares_ = arma::clamp((1 - gaps.of_edges) / most, 0, 1);
  square_variance_ = std::max(
      2.0, arma::dot(counts_, clipping.kurtosis) / arma::accu(counts_) - 1);
  if (removed_.n_cols > 1) set_omega(omega_);
}

// A missing value counts as the mean, which has no noise. The values that are
// there would then seem noisier than their edge, and so alike. Hence the unit
// is the variance that the edge would have without its gaps.
vec SubjectNoise::units() const {
  return arma::clamp(squares_, kVanished, HUGE_VAL) / edge_shares_;
}

EdgeData SubjectNoise::whitened() const {
  return standard_.whitened(whitening_)
      .residuals(whitening_ ? removed_basis() : mat(), units() % edge_shares_)
      .in_units_of(units());
}

mat SubjectNoise::whiten(const mat& scores) const {
  const Runtime& runtime = standard_.runtime();
  if (scores.n_cols == 0) return {standard_.subjects(), 0, arma::fill::none};
  mat white = arma::normalise(
      whitening_ ? whitening_->inverse_root.times(*runtime.kernels, scores)
                 : scores);
  remove_span(*runtime.kernels, removed_basis(), white);
  return span_of(runtime, white);
}

mat SubjectNoise::unwhiten(const mat& scores) const {
  const Kernels& kernels = *standard_.runtime().kernels;
  mat plain = root_.times(kernels, scores);
  if (plain.n_cols > 0) remove_span(kernels, removed_, plain);
  return plain;
}

SubjectNoise::Residuals SubjectNoise::residuals(const mat& scores) {
  Runtime& runtime = standard_.runtime();
  const Kernels& kernels = *runtime.kernels;
  runtime.columns_read += standard_.edges();
  const mat& removed = removed_basis();
  Residuals found{arma::join_rows(removed, whiten(scores)), omega_,
                  vec(standard_.edges(), arma::fill::zeros)};
  const uword n = standard_.subjects();
  const uword fitted = found.basis.n_cols - removed.n_cols;
  const EdgeData white = standard_.whitened(whitening_);
  const auto add_edges = [&](uword first, uword count, mat& sum) {
    mat r = white.columns(first, count);
    const mat slopes = remove_span(kernels, found.basis, r);
    vec scaled(n, arma::fill::none);
    for (uword j = 0; j < count; ++j) {
      const uword e = first + j;
      const double* on_scores = slopes.colptr(j) + removed.n_cols;
      const double left = kernels.dot(r.colptr(j), r.colptr(j), n);
      squares_[e] = left + kernels.dot(on_scores, on_scores, fitted);
      if (counts_[e] == 0 || squares_[e] <= kVanished) continue;
      found.shares[e] = left / squares_[e];
      scaled.zeros();
      kernels.add_multiple(1 / std::sqrt(squares_[e]), r.colptr(j), n,
                           scaled.memptr());
      omega_.add_square(kernels, scaled.memptr(), sum.memptr());
    }
  };
  const double flops =
      (4.0 * n * found.basis.n_cols + 32.0 * omega_.entries.n_elem) *
      standard_.edges();
  found.products.entries = sum_blocks(
      runtime, Blocks(standard_.edges(), 4 * kResidualEdges), flops,
      arma::size(omega_.entries), [&](uword begin, uword count, mat& sum) {
        for (uword e = begin; e < begin + count; e += kResidualEdges)
          add_edges(e, std::min(kResidualEdges, begin + count - e), sum);
      });
  return found;
}

// If Omega is right, the residuals' products are in proportion to I - Y Y' for
// their basis Y. So with the products G on that scale, EM takes the blocks of
// Omega^(1/2) (G + Y Y') Omega^(1/2): the noise that was seen, and the noise
// that is expected along Y. What is expected in the gaps is added likewise.
SubjectNoise::Step SubjectNoise::em_step(const Residuals& found) const {
  const double n = standard_.subjects();
  const double seen = 1 - found.basis.n_cols / n;
  const double total = arma::accu(found.shares);
  const double scale = n * seen * arma::mean(subject_shares_) / total;
  // So many edges of equal weight would tell as much.
  const double edges = total * total / arma::accu(arma::square(found.shares));
  BlockDiagonal next = omega_;
  double length = 0;
  double parameters = 0;
  for (uword k = 0; k < omega_.blocks().size(); ++k) {
    const uvec& rows = omega_.blocks()[k];
    const mat y = found.basis.rows(rows);
    const mat root = root_.block(k);
    mat block = root * (scale * found.products.block(k) + y * y.t()) * root;
    block.diag() += seen * (1 - subject_shares_(rows)) % omega_.entries(rows);
    const uword size = rows.n_elem;
    const bool free = size <= 2 || (size <= kMostFreeScans &&
                                    kLeastEdgesEachScan * size <= edges);
    block = floored(free ? block : exchangeable(floored(block)));
    next.set_block(k, block);
    const mat w = whitening_ ? whitening_->inverse_root.block(k) : root;
    length += arma::accu(arma::square(w * block * w - arma::eye(size, size)));
    parameters += free ? 0.5 * size * (size + 1) : size + 1.0;
  }
  return {std::move(next), length * edges / (square_variance_ * seen * seen),
          parameters};
}

void SubjectNoise::set_omega(BlockDiagonal omega) {
  const Kernels& kernels = *standard_.runtime().kernels;
  omega_ = std::move(omega);
  omega_.entries *= (standard_.subjects() - removed_.n_cols) /
                    (arma::accu(omega_.diagonal()) -
                     arma::accu(removed_ % omega_.times(kernels, removed_)));
  BlockDiagonal inverse = omega_;
  for (uword k = 0; k < omega_.blocks().size(); ++k) {
    const EigenPairs axes = symmetric_eigen(omega_.block(k));
    root_.set_block(k, axes.compose(arma::sqrt(axes.values)));
    inverse.set_block(k, axes.compose(1 / arma::sqrt(axes.values)));
  }
  mat basis = span_of(standard_.runtime(), inverse.times(kernels, removed_));
  whitening_ = std::make_shared<const Whitening>(
      Whitening{std::move(inverse), std::move(basis)});
}

bool SubjectNoise::learn(const mat& scores) {
  standard_.runtime().stage = "measuring the subjects' noise";
  for (uword step = 0;; ++step) {
    last_ = residuals(scores);
    const bool informative =
        last_.basis.n_cols + 2 < standard_.subjects() &&
        arma::accu(last_.shares) > kLeastResidualShare * arma::accu(counts_);
    if (!informative || step == kMostNoiseSteps) return step > 0;
    Step next = em_step(last_);
    const double allowed =
        step > 0
            ? kSettledMisfit * next.parameters
            : next.parameters + kContradicted * std::sqrt(2 * next.parameters);
    if (next.misfit <= allowed) return step > 0;
    set_omega(std::move(next.omega));
  }
}

SubjectNoise SubjectNoise::sample(uword most, uvec& rows) const {
  const std::vector<uvec>& all = omega_.blocks();
  const double share = std::min(1.0, 1.0 * most / standard_.subjects());
  std::vector<uword> taken;
  std::vector<uvec> blocks;
  std::vector<uword> subjects;
  double offered = 0;
  for (uword k = 0; k < all.size(); ++k) {
    offered += all[k].n_elem;
    if (subjects.size() >= share * offered) continue;
    taken.push_back(k);
    blocks.emplace_back(subjects.size() + all_indices(all[k].n_elem));
    subjects.insert(subjects.end(), all[k].begin(), all[k].end());
  }
  rows = uvec(subjects);
  BlockDiagonal omega(std::move(blocks));
  for (uword k = 0; k < taken.size(); ++k)
    omega.set_block(k, omega_.block(taken[k]));
  // An edge's mean was taken only from the values that are there.
  const mat removed =
      scale_rows(standard_.runtime(), subject_shares_, removed_);
  SubjectNoise part(standard_.of_subjects(rows), counts_,
                    span_of(standard_.runtime(), removed.rows(rows)), omega);
  if (whitening_) part.set_omega(std::move(omega));
  return part;
}

// Independent residuals point in independent directions of m dimensions, where
// the squared cosine of two has the mean 1 / m and the variance
// 2 (m - 1) / (m^2 (m + 2)). Their Gram matrix G has
//   |G|^2 = sum_ef |r_e|^2 |r_f|^2 cos^2(r_e, r_f),
// so it gives the sum over all pairs of edges without forming one.
double SubjectNoise::dependence(const mat& scores) const {
  // So many subjects cost a small part of the fit.
  const auto most =
      static_cast<uword>(std::max(200.0, 10 * std::sqrt(standard_.subjects())));
  uvec rows;
  SubjectNoise part = sample(most, rows);
  part.learn(scores.rows(rows));
  const vec& shares = part.last_.shares;
  const uvec edges = arma::find(shares > kLeastResidualShare);
  const double m = rows.n_elem - part.last_.basis.n_cols;
  if (m < 3 || edges.n_elem < 2) return 0;
  standard_.runtime().stage = "checking the edges' independence";
  const mat gram = part.standard_.whitened(part.whitening_)
                       .residuals(part.last_.basis, part.squares_)
                       .subset(edges)
                       .in_units_of(part.squares_(edges))
                       .gram();
  const vec lengths = shares(edges);
  const auto pairs = [](const vec& a) {
    return std::pow(arma::accu(a), 2) - arma::dot(a, a);
  };
  const double excess = arma::accu(arma::square(gram)) -
                        arma::dot(lengths, lengths) - pairs(lengths) / m;
  return excess * m /
         std::sqrt(4 * pairs(arma::square(lengths)) * (m - 1) / (m + 2));
}

}  // namespace acerl
