#include "core/embedding/gram_model.h"

#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "core/embedding/block_davidson.h"
#include "core/linalg/lanczos.h"

namespace acerl {
namespace {

// H then takes 200 MB.
constexpr uword kMostModelSubjects = 5000;
// The algebra on H costs as much as a step of descent on so many edges, and on
// so many more for each subject.
constexpr double kAlgebraEdges = 8000;
constexpr double kAlgebraEdgesPerSubject = 25;
// What a descent takes on the easiest data, for each digit after the first.
constexpr double kStepsPerDigit = 5;
// And what it takes to find a start.
constexpr double kStartSteps = 4;
// Davidson can be quicker, and a trial of it is worth risking against this
// many.
constexpr double kTrialSteps = 14;

// H is only near the matrix that it stands for, so more digits would be wasted.
constexpr double kEigenTolerance = 3e-4;
constexpr uword kLanczosDepth = 6;
constexpr uword kWarmDepth = 3;
constexpr uword kLanczosCycles = 30;
constexpr double kSolveTolerance = 5e-3;
constexpr uword kSolveSteps = 60;

arma::rowvec column_products(const mat& a, const mat& b) {
  return arma::sum(a % b);
}

vec first_units(const vec& variance, const uvec& support, uword subjects) {
  return 1 + variance * subjects / arma::accu(variance(support));
}

uvec difference(const uvec& some, const uvec& others) {
  std::vector<uword> left;
  std::set_difference(some.begin(), some.end(), others.begin(), others.end(),
                      std::back_inserter(left));
  return left;
}

}  // namespace

mat first_gram(const EdgeData& data, uword rank, double tolerance) {
  if (GramModel(data, {}).steps_before(data.edges(), rank, tolerance, false) >
      0)
    return {};
  return data
      .in_units_of(first_units(data.variance(), all_indices(data.edges()),
                               data.subjects()))
      .gram();
}

GramModel::GramModel(const EdgeData& all, mat whole)
    : all_(all), runtime_(all.runtime()), h_(std::move(whole)) {
  if (h_.empty()) return;
  support_ = all_indices(all.edges());
  units_ = first_units(all.variance(), support_, all.subjects());
}

double GramModel::steps_before(uword edges, uword rank, double tolerance,
                               bool started) const {
  const uword n = all_.subjects();
  const double algebra = (kAlgebraEdges + kAlgebraEdgesPerSubject * n) / edges;
  const double digits = -std::log10(tolerance) - 1;
  const double sure = kStepsPerDigit * digits + (started ? 0 : kStartSteps);
  if (n > kMostModelSubjects || edges <= n || algebra > sure) return HUGE_VAL;
  // For each value of the data H takes n operations, and a step 4 (r + 4).
  const double forming = h_.empty() ? n / (4.0 * (rank + 4)) - steps_taken_ : 0;
  const double cost = std::max(forming, 0.0) + algebra;
  const bool trial = cost > kTrialSteps && davidson_pays(all_, rank);
  // Subject space takes about one step of its own for each digit.
  return cost > sure || trial ? cost + digits : 0;
}

mat GramModel::gram_of(const uvec& edges) const {
  return all_.subset(edges).in_units_of(units_(edges)).gram();
}

void GramModel::move_to(const uvec& support) {
  const uvec added = difference(support, support_);
  const uvec removed = difference(support_, support);
  support_ = support;
  if (added.n_elem + removed.n_elem >= support.n_elem) {
    units_ = first_units(all_.variance(), support, all_.subjects());
    h_.reset();
    h_ = gram_of(support);
    return;
  }
  if (!added.empty()) h_ += gram_of(added);
  if (!removed.empty()) h_ -= gram_of(removed);
}

void GramModel::start_at(const uvec& support, const vec& deficit,
                         double level) {
  if (!h_.empty()) return;
  support_ = support;
  reweigh(deficit, level);
}

void GramModel::reweigh(const vec& deficit, double level) {
  units_ = 1 + all_.variance() / level;
  units_(support_) = 1 + deficit / level;
  h_.reset();
  h_ = gram_of(support_);
}

double GramModel::mismatch(const vec& deficit, double level) const {
  const vec change = level / (level + deficit) - 1 / units_(support_);
  return arma::abs(all_.variance()(support_) % change).max() / level;
}

EigenPairs GramModel::leading(uword wanted, uword guards) {
  const bool warm = vectors_.n_cols == wanted + guards;
  const EigenPairs pairs = leading_eigenpairs(
      runtime_, [&](const mat& v) { return times(v); },
      warm ? vectors_
           : scrambled_block(runtime_, all_indices(h_.n_rows), wanted + guards),
      {wanted, warm ? kWarmDepth : kLanczosDepth, kEigenTolerance,
       kLanczosCycles});
  const uword count = std::min(wanted + guards, pairs.values.n_elem);
  vectors_ = pairs.vectors.head_cols(count);
  return {pairs.values.head(count), vectors_};
}

vec GramModel::quadratic_forms(const mat& v) const {
  return column_products(v, times(v)).t();
}

// Conjugate gradients, for all columns at once.
mat GramModel::solve_shifted(const vec& shifts, const mat& basis, mat b) const {
  mat x(arma::size(b), arma::fill::zeros);
  mat direction = b;
  arma::rowvec squares = column_products(b, b);
  const arma::rowvec enough = kSolveTolerance * kSolveTolerance * squares;
  for (uword step = 0; step < kSolveSteps && arma::any(squares > enough);
       ++step) {
    mat image = direction * arma::diagmat(shifts) - times(direction);
    add_product(runtime_, image, basis, -cross(runtime_, basis, image));
    const arma::rowvec curvatures = column_products(direction, image);
    for (uword j = 0; j < b.n_cols; ++j) {
      // A column also ends where its shift proves too low.
      if (!(curvatures[j] > 0)) squares[j] = 0;
      if (squares[j] <= enough[j]) continue;
      const double length = squares[j] / curvatures[j];
      x.col(j) += length * direction.col(j);
      b.col(j) -= length * image.col(j);
      const double left = arma::accu(arma::square(b.col(j)));
      direction.col(j) = b.col(j) + left / squares[j] * direction.col(j);
      squares[j] = left;
    }
  }
  return x;
}

}  // namespace acerl
