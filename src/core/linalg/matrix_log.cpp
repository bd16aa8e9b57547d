#include "core/linalg/matrix_log.h"

#include <cmath>

#include "core/linalg/algebra.h"

namespace acerl {
namespace {

// Reflections are gathered in blocks of this many.
constexpr uword kReflections = 12;
constexpr uword kProductColumns = 20;
// log x = integral of e^t (1 / (1 + e^t) - 1 / (x + e^t)) dt. The trapezoid
// rule with this step, and this far past the spectrum, errs by about 1e-13.
constexpr double kQuadratureStep = 0.62;
constexpr double kQuadratureTail = 29;
// A running product is folded into its column before it underflows.
constexpr double kFaintProduct = 1e-60;

// The reflections I - v v' are the columns of `vectors`, which are zero down to
// the diagonal.
struct Tridiagonal {
  vec diagonal;
  vec beside;
  mat vectors;
};

// Turns x into the v that reflects it onto its first axis, and gives its image.
double make_reflection(const Kernels& kernels, double* x, uword size) {
  const double head = x[0];
  const double tail = kernels.dot(x + 1, x + 1, size - 1);
  if (tail < 1e-280) {
    std::fill_n(x, size, 0.0);
    return head;
  }
  const double image = -std::copysign(std::sqrt(head * head + tail), head);
  x[0] -= image;
  const double scale = 1 / std::sqrt(image * (image - head));
  for (uword i = 0; i < size; ++i) x[i] *= scale;
  return image;
}

// Householder's reduction. Within a block the changes to `a` wait as
// a - P R', where P holds each v and w in turn, and R each w and v.
Tridiagonal reduce(const Kernels& kernels, mat& a) {
  const uword n = a.n_rows;
  Tridiagonal t{vec(n), vec(n, arma::fill::zeros),
                mat(n, n, arma::fill::zeros)};
  mat pending(n, 2 * kReflections);
  mat partners(2 * kReflections, n);  // -R'
  vec along(2 * kReflections);
  for (uword k = 0, held = 0; k < n; ++k) {
    const uword next = k + 1;
    const uword size = n - next;
    kernels.multiply({{&pending.at(k, 0), n},
                      {partners.colptr(k), partners.n_rows},
                      {&a.at(k, k), n},
                      n - k,
                      held,
                      1});
    t.diagonal[k] = a.at(k, k);
    if (size == 0) break;
    double* v = &t.vectors.at(next, k);
    std::copy_n(&a.at(next, k), size, v);
    t.beside[k] = make_reflection(kernels, v, size);
    double* w = &pending.at(next, held + 1);
    std::fill_n(w, size, 0.0);
    kernels.cross({{&a.at(next, next), n}, {v, n}, {w, n}, size, size, 1});
    for (uword j = 0; j < held; ++j)
      along[j] = -kernels.dot(&pending.at(next, j ^ 1U), v, size);
    kernels.multiply({{&pending.at(next, 0), n},
                      {along.memptr(), n},
                      {w, n},
                      size,
                      held,
                      1});
    kernels.add_multiple(-kernels.dot(v, w, size) / 2, v, size, w);
    std::copy_n(v, size, &pending.at(next, held));
    for (uword i = 0; i < size; ++i) {
      partners.at(held, next + i) = -w[i];
      partners.at(held + 1, next + i) = -v[i];
    }
    held += 2;
    if (held < pending.n_cols) continue;
    kernels.multiply({{&pending.at(next, 0), n},
                      {partners.colptr(next), held},
                      {&a.at(next, next), n},
                      size,
                      held,
                      size});
    held = 0;
  }
  return t;
}

// Q, from the last block of reflections to the first. A block is I + Y V'.
mat reflections_product(const Kernels& kernels, const mat& vectors) {
  const uword n = vectors.n_rows;
  mat q(n, n, arma::fill::eye);
  for (uword end = n - 1; end > 0;) {
    const uword first = end - std::min(end, 2 * kReflections);
    const uword size = n - first - 1;
    const mat v = vectors.submat(first + 1, first, n - 1, end - 1);
    const mat overlaps = -local_cross(kernels, v, v);
    mat y = -v;
    for (uword j = 1; j < y.n_cols; ++j) {
      kernels.multiply({{y.memptr(), size},
                        {overlaps.colptr(j), j},
                        {y.colptr(j), size},
                        size,
                        j,
                        1});
    }
    double* corner = &q.at(first + 1, first + 1);
    mat seen(v.n_cols, size, arma::fill::zeros);
    kernels.cross({{v.memptr(), size},
                   {corner, n},
                   {seen.memptr(), v.n_cols},
                   size,
                   v.n_cols,
                   size});
    kernels.multiply({{y.memptr(), size},
                      {seen.memptr(), v.n_cols},
                      {corner, n},
                      size,
                      v.n_cols,
                      size});
    end = first;
  }
  return q;
}

// For each shift, in a row: the diagonal of G = (T + s I)^-1, and the ratios
// G(i, j) / G(i, j - 1) for i < j.
struct Inverses {
  Inverses(const Tridiagonal& t, const vec& shifts)
      : diagonal(shifts.n_elem, t.diagonal.n_elem),
        ratios(arma::size(diagonal), arma::fill::zeros) {
    const uword n = t.diagonal.n_elem;
    vec taken(shifts.n_elem, arma::fill::zeros);
    for (uword j = n; j-- > 0;) {
      diagonal.col(j) = shifts + t.diagonal[j] - taken;
      definite = definite && diagonal.col(j).min() > 0;
      if (j == 0) break;
      ratios.col(j) = -t.beside[j - 1] / diagonal.col(j);
      taken = -t.beside[j - 1] * ratios.col(j);
    }
    taken.zeros();
    for (uword j = 0; j < n; ++j) {
      diagonal.col(j) = 1 / (diagonal.col(j) - taken);
      taken = t.beside[j] * t.beside[j] / (shifts + t.diagonal[j] - taken);
    }
  }

  mat diagonal;
  mat ratios;
  bool definite = true;
};

// log T, whose eigenvalues lie between `low` and `high`.
mat tridiagonal_log(const Kernels& kernels, const Tridiagonal& t, double low,
                    double high) {
  const uword n = t.diagonal.n_elem;
  const vec shifts = arma::exp(arma::regspace(
      std::log(std::min(low, 1.0)) - kQuadratureTail, kQuadratureStep,
      std::log(std::max(high, 1.0)) + kQuadratureTail));
  const Inverses inverses(t, shifts);
  const double constant = kQuadratureStep * arma::accu(shifts / (1 + shifts));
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
      terms.at(j, s) = -kQuadratureStep * shifts[s] *
                       inverses.diagonal.at(s, j) / products[s];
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

mat symmetric_product(const Kernels& kernels, const mat& a, const mat& b) {
  const uword n = a.n_rows;
  mat c(n, n, arma::fill::zeros);
  for (uword first = 0; first < n; first += kProductColumns) {
    const uword count = std::min(kProductColumns, n - first);
    kernels.multiply({{a.memptr(), n},
                      {b.colptr(first), b.n_rows},
                      {c.colptr(first), n},
                      std::min<uword>(n, (first + count + 7) / 8 * 8),
                      a.n_cols,
                      count});
  }
  return arma::symmatu(c);
}

double take_logarithm(const Kernels& kernels, mat& a) {
  const Tridiagonal t = reduce(kernels, a);
  const Inverses plain(t, vec(1, arma::fill::zeros));
  const double low = 1 / arma::accu(plain.diagonal);
  const double high = arma::accu(t.diagonal);
  if (!plain.definite || !std::isfinite(high / low) || low <= 0) return 0;
  const mat q = reflections_product(kernels, t.vectors);
  a = symmetric_product(
      kernels,
      local_product(kernels, q, tridiagonal_log(kernels, t, low, high)), q.t());
  return low;
}

}  // namespace acerl
