#include "core/embedding/expected_loss.h"

#include "core/linalg/small_eigen.h"

namespace acerl {
namespace {

// Up to this many edges, N can be formed and decomposed without LAPACK.
constexpr uword kDecomposableEdges = kSmallEigenOrder;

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

}  // namespace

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

}  // namespace acerl
