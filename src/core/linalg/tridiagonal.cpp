#include "core/linalg/tridiagonal.h"

#include <cmath>

#include "core/linalg/algebra.h"

namespace acerl {
namespace {

// The reduction gathers so many reflections before it applies them.
constexpr uword kWaitingReflections = 10;

uword panel_start(uword column) {
  return column / kPanelColumns * kPanelColumns;
}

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

// z += a v on the rows and columns from the panel at `first` on, where v and z
// begin.
void add_symmetric_product(const Kernels& kernels, const mat& a, uword first,
                           Strided<const double> v, Strided<double> z,
                           uword columns) {
  const uword n = a.n_rows;
  for (uword j = first; j < n; j += kPanelColumns) {
    const uword width = std::min(kPanelColumns, n - j);
    const Strided<double> own{z.at(j - first, 0), z.stride};
    kernels.multiply({{a.colptr(j) + j, n},
                      {v.at(j - first, 0), v.stride},
                      own,
                      n - j,
                      width,
                      columns});
    const uword below = j + width;
    if (below == n) break;
    kernels.cross({{a.colptr(j) + below, n},
                   {v.at(below - first, 0), v.stride},
                   own,
                   n - below,
                   width,
                   columns});
  }
}

// a += left right on the same panels. `left` begins at the row `first`, and
// `right` at that column.
void add_to_panels(const Kernels& kernels, mat& a, uword first,
                   Strided<const double> left, Strided<const double> right,
                   uword inner) {
  const uword n = a.n_rows;
  for (uword j = first; j < n; j += kPanelColumns) {
    kernels.multiply({{left.at(j - first, 0), left.stride},
                      {right.at(0, j - first), right.stride},
                      {a.colptr(j) + j, n},
                      n - j,
                      inner,
                      std::min(kPanelColumns, n - j)});
  }
}

// x += Y V'x, for so many columns.
void turn_rows(const Kernels& kernels, const mat& v, const mat& y,
               Strided<double> x, uword columns) {
  mat seen(v.n_cols, columns, arma::fill::zeros);
  kernels.cross({{v.memptr(), v.n_rows},
                 {x.data, x.stride},
                 {seen.memptr(), v.n_cols},
                 v.n_rows,
                 v.n_cols,
                 columns});
  kernels.multiply({{y.memptr(), y.n_rows},
                    {seen.memptr(), v.n_cols},
                    x,
                    y.n_rows,
                    v.n_cols,
                    columns});
}

}  // namespace

// The changes to `a` wait as a - P R', where P holds each v and w in turn, and
// R each w and v. Both are zero in the rows that are finished.
Tridiagonal::Tridiagonal(const Kernels& kernels, mat& a)
    : kernels_(kernels),
      diagonal_(a.n_rows),
      beside_(a.n_rows, arma::fill::zeros),
      vectors_(arma::size(a), arma::fill::zeros) {
  const uword n = a.n_rows;
  mat pending(n, 2 * kWaitingReflections);
  mat partners(pending.n_cols, n);  // -R'
  vec along(pending.n_cols);
  for (uword k = 0, held = 0; k < n; ++k) {
    const uword next = k + 1;
    const uword size = n - next;
    kernels.multiply({{&pending.at(k, 0), n},
                      {partners.colptr(k), partners.n_rows},
                      {&a.at(k, k), n},
                      n - k,
                      held,
                      1});
    diagonal_[k] = a.at(k, k);
    if (size == 0) break;
    double* v = &vectors_.at(next, next);
    std::copy_n(&a.at(next, k), size, v);
    beside_[k] = make_reflection(kernels, v, size);
    const uword first = panel_start(next);
    pending.col(held + 1).zeros();
    add_symmetric_product(kernels, a, first, {&vectors_.at(first, next), n},
                          {&pending.at(first, held + 1), n}, 1);
    double* w = &pending.at(next, held + 1);
    std::fill(&pending.at(first, held + 1), w, 0.0);
    for (uword j = 0; j < held; ++j)
      along[j] = -kernels.dot(&pending.at(next, j ^ 1U), v, size);
    kernels.multiply({{&pending.at(next, 0), n},
                      {along.memptr(), n},
                      {w, n},
                      size,
                      held,
                      1});
    kernels.add_multiple(-kernels.dot(v, w, size) / 2, v, size, w);
    pending.col(held) = vectors_.col(next);
    for (uword i = first; i < n; ++i) {
      partners.at(held, i) = -pending.at(i, held + 1);
      partners.at(held + 1, i) = -pending.at(i, held);
    }
    held += 2;
    if (held < pending.n_cols) continue;
    add_to_panels(kernels, a, first, {&pending.at(first, 0), n},
                  {partners.colptr(first), held}, held);
    held = 0;
  }
}

std::pair<mat, mat> Tridiagonal::reflections(uword first) const {
  const uword size = vectors_.n_rows - first;
  mat v = vectors_.submat(first, first,
                          arma::size(size, std::min(kPanelColumns, size)));
  const mat overlaps = -local_cross(kernels_, v, v);
  mat y = -v;
  for (uword j = 1; j < y.n_cols; ++j) {
    kernels_.multiply({{y.memptr(), size},
                       {overlaps.colptr(j), j},
                       {y.colptr(j), size},
                       size,
                       j,
                       1});
  }
  return {std::move(v), std::move(y)};
}

void Tridiagonal::turn(mat& x) const {
  for (uword end = x.n_rows; end > 0; end = panel_start(end - 1)) {
    const uword first = panel_start(end - 1);
    const auto [v, y] = reflections(first);
    turn_rows(kernels_, v, y, {x.memptr() + first, x.n_rows}, x.n_cols);
  }
}

// Where the reflections meet on both sides, x gains Y P' + P Y', with
// P = x V + Y V'x V / 2. To the left of that, they act on one side.
void Tridiagonal::turn_both_sides(mat& x) const {
  const uword n = x.n_rows;
  for (uword end = n; end > 0; end = panel_start(end - 1)) {
    const uword first = panel_start(end - 1);
    const auto [v, y] = reflections(first);
    turn_rows(kernels_, v, y, {x.memptr() + first, n}, first);
    mat p(arma::size(v), arma::fill::zeros);
    add_symmetric_product(kernels_, x, first, {v.memptr(), v.n_rows},
                          {p.memptr(), p.n_rows}, p.n_cols);
    p += local_product(kernels_, y, local_cross(kernels_, v, p) / 2);
    const mat left = arma::join_rows(y, p);
    const mat right = arma::join_rows(p, y).t();
    add_to_panels(kernels_, x, first, {left.memptr(), left.n_rows},
                  {right.memptr(), right.n_rows}, left.n_cols);
  }
}

mat symmetric_product(const Kernels& kernels, const mat& a, const mat& b) {
  mat c(a.n_rows, a.n_rows, arma::fill::zeros);
  add_to_panels(kernels, c, 0, {a.memptr(), a.n_rows}, {b.memptr(), b.n_rows},
                a.n_cols);
  return c;
}

}  // namespace acerl
