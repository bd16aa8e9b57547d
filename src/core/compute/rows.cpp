#include "core/compute/rows.h"

namespace acerl {
namespace {

using std::size_t;

// These loops are bound by memory: a value costs about 16 flops.
double flops_over(const mat& x) { return 16.0 * static_cast<double>(x.n_elem); }

// Calls visit(j, first, count) for each column of each block of x.
template <typename Visit>
void for_each_piece(const Runtime& runtime, const mat& x, const Visit& visit) {
  for_each_rows(runtime, x.n_rows, flops_over(x),
                [&](size_t first, size_t count) {
                  for (uword j = 0; j < x.n_cols; ++j) visit(j, first, count);
                });
}

}  // namespace

double inner_product(const Runtime& runtime, const mat& a, const mat& b) {
  return sum_blocks(runtime, Blocks(a.n_rows, kBlockRows), flops_over(a),
                    arma::size(1, 1),
                    [&](size_t first, size_t count, mat& sum) {
                      for (uword j = 0; j < a.n_cols; ++j) {
                        sum[0] += runtime.kernels->dot(
                            a.colptr(j) + first, b.colptr(j) + first, count);
                      }
                    })[0];
}

void add_scaled(const Runtime& runtime, mat& y, double factor, const mat& x) {
  for_each_piece(runtime, x, [&](uword j, size_t first, size_t count) {
    runtime.kernels->add_multiple(factor, x.colptr(j) + first, count,
                                  y.colptr(j) + first);
  });
}

void add_scaled_rows(const Runtime& runtime, mat& y, const vec& factors,
                     const mat& x) {
  for_each_piece(runtime, x, [&](uword j, size_t first, size_t count) {
    runtime.kernels->add_products(factors.memptr() + first, x.colptr(j) + first,
                                  count, y.colptr(j) + first);
  });
}

mat scale_rows(const Runtime& runtime, const vec& factors, const mat& x) {
  mat y(arma::size(x), arma::fill::none);
  for_each_piece(runtime, x, [&](uword j, size_t first, size_t count) {
    std::fill_n(y.colptr(j) + first, count, 0.0);
    runtime.kernels->add_products(factors.memptr() + first, x.colptr(j) + first,
                                  count, y.colptr(j) + first);
  });
  return y;
}

vec squared_row_norms(const Runtime& runtime, const mat& x) {
  vec norms(x.n_rows, arma::fill::zeros);
  for_each_piece(runtime, x, [&](uword j, size_t first, size_t count) {
    const double* values = x.colptr(j) + first;
    runtime.kernels->add_products(values, values, count,
                                  norms.memptr() + first);
  });
  return norms;
}

void set_columns(const Runtime& runtime, mat& y, uword column, const mat& x) {
  for_each_piece(runtime, x, [&](uword j, size_t first, size_t count) {
    std::copy_n(x.colptr(j) + first, count, y.colptr(column + j) + first);
  });
}

void clear_rows(mat& x, uword first, uword count) {
  for (uword j = 0; j < x.n_cols; ++j) {
    std::fill_n(x.colptr(j) + first, count, 0.0);
  }
}

}  // namespace acerl
