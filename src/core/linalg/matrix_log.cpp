#include "core/linalg/matrix_log.h"

#include <cmath>

#include "core/linalg/tridiagonal.h"

namespace acerl {
namespace {

// A running product is folded into its column before it underflows.
constexpr double kFaintProduct = 1e-60;

// log x = sum of weights (1 / (1 + shifts) - 1 / (x + shifts)), to about 1e-13
// for x from `low` to `high`.
//
// It is the integral of e^t (1 / (1 + e^t) - 1 / (x + e^t)) dt, by the
// trapezoid rule in u. Over the spectrum t = u. From a margin beyond it, t
// grows exponentially, which crosses the long tails in a few steps.
struct Quadrature {
  Quadrature(double low, double high) {
    constexpr double kStep = 0.55;
    constexpr double kMargin = 3;
    constexpr double kGrowth = 1.5;
    constexpr double kTail = 4.5;
    const double left = std::log(std::min(low, 1.0)) - kMargin;
    const double right = std::log(std::max(high, 1.0)) + kMargin;
    const vec u = arma::regspace(left - kTail, kStep, right + kTail + kStep);
    const vec up = arma::exp((u - right) / kGrowth);
    const vec down = arma::exp((left - u) / kGrowth);
    shifts = arma::exp(u + kGrowth * (up - down));
    weights = kStep * (1 + up + down) % shifts;
  }

  vec shifts;
  vec weights;
};

// For each shift, in a row: the diagonal of G = (T + s I)^-1, and the ratios
// G(i, j) / G(i, j - 1) for i < j.
struct Inverses {
  Inverses(const Tridiagonal& t, const vec& shifts)
      : diagonal(shifts.n_elem, t.diagonal().n_elem),
        ratios(arma::size(diagonal), arma::fill::zeros) {
    const uword n = t.diagonal().n_elem;
    vec taken(shifts.n_elem, arma::fill::zeros);
    for (uword j = n; j-- > 0;) {
      diagonal.col(j) = shifts + t.diagonal()[j] - taken;
      definite = definite && diagonal.col(j).min() > 0;
      if (j == 0) break;
      ratios.col(j) = -t.beside()[j - 1] / diagonal.col(j);
      taken = -t.beside()[j - 1] * ratios.col(j);
    }
    taken.zeros();
    for (uword j = 0; j < n; ++j) {
      diagonal.col(j) = 1 / (diagonal.col(j) - taken);
      taken =
          t.beside()[j] * t.beside()[j] / (shifts + t.diagonal()[j] - taken);
    }
  }

  mat diagonal;
  mat ratios;
  bool definite = true;
};

// log T, whose eigenvalues lie between `low` and `high`.
mat tridiagonal_log(const Kernels& kernels, const Tridiagonal& t, double low,
                    double high) {
  const uword n = t.diagonal().n_elem;
  const auto [shifts, weights] = Quadrature(low, high);
  const Inverses inverses(t, shifts);
  const double constant = arma::accu(weights / (1 + shifts));
  // Column j of the result is terms * products, down to the diagonal.
  mat terms(n, shifts.n_elem, arma::fill::zeros);
  vec products(shifts.n_elem, arma::fill::ones);
  mat log(n, n, arma::fill::zeros);
  for (uword j = 0; j < n; ++j) {
    for (uword s = 0; s < shifts.n_elem; ++s) {
      products[s] *= inverses.ratios.at(s, j);
      if (std::abs(products[s]) < kFaintProduct ||
          std::abs(products[s]) > 1 / kFaintProduct) {
        for (uword i = 0; i < j; ++i) {
          const double term = terms.at(i, s) * products[s];
          terms.at(i, s) = std::abs(term) < kFaintProduct ? 0 : term;
        }
        products[s] = 1;
      }
      terms.at(j, s) = -weights[s] * inverses.diagonal.at(s, j) / products[s];
    }
    kernels.multiply({{terms.memptr(), n},
                      {products.memptr(), products.n_elem},
                      {log.colptr(j), n},
                      std::min<uword>(n, (j + 8) / 8 * 8),
                      products.n_elem,
                      1});
    log.at(j, j) += constant;
  }
  return arma::symmatu(log);
}

}  // namespace

double take_logarithm(const Kernels& kernels, mat& a) {
  const Tridiagonal t(kernels, a);
  const Inverses plain(t, vec(1, arma::fill::zeros));
  const double low = 1 / arma::accu(plain.diagonal);
  const double high = arma::accu(t.diagonal());
  if (!plain.definite || !std::isfinite(high / low) || low <= 0) return 0;
  a = tridiagonal_log(kernels, t, low, high);
  t.turn_both_sides(a);
  return low;
}

}  // namespace acerl
