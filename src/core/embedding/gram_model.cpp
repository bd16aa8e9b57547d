#include "core/embedding/gram_model.h"

#include "core/linalg/lanczos.h"

namespace acerl {
namespace {

// H is only near the matrix that it stands for, so more digits would be wasted.
constexpr double kEigenTolerance = 3e-4;
constexpr uword kLanczosDepth = 6;
constexpr uword kLanczosCycles = 30;
constexpr double kSolveTolerance = 5e-3;
constexpr uword kSolveSteps = 60;

arma::rowvec column_products(const mat& a, const mat& b) {
  return arma::sum(a % b);
}

}  // namespace

EigenPairs GramModel::leading(uword wanted, uword guards) const {
  const EigenPairs pairs = leading_eigenpairs(
      runtime_, [&](const mat& v) { return times(v); },
      scrambled_block(runtime_, all_indices(h_.n_rows), wanted + guards),
      {wanted, kLanczosDepth, kEigenTolerance, kLanczosCycles});
  const uword count = std::min(wanted + guards, pairs.values.n_elem);
  return {pairs.values.head(count), pairs.vectors.head_cols(count)};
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
