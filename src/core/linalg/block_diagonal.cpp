#include "core/linalg/block_diagonal.h"

#include <utility>

namespace acerl {

BlockDiagonal::BlockDiagonal(std::vector<uvec> blocks)
    : blocks_(std::move(blocks)) {
  for (const uvec& rows : blocks_) {
    order_ += rows.n_elem;
    starts_.push_back(earlier_.size());
    for (uword j = 1; j < rows.n_elem; ++j) {
      earlier_.insert(earlier_.end(), rows.begin(), rows.begin() + j);
      later_.insert(later_.end(), j, rows[j]);
    }
  }
  entries.zeros(order_ + earlier_.size());
  entries.head(order_).ones();
}

mat BlockDiagonal::block(uword k) const {
  mat values = arma::diagmat(entries(blocks_[k]));
  uword entry = order_ + starts_[k];
  for (uword j = 1; j < values.n_cols; ++j) {
    for (uword i = 0; i < j; ++i)
      values.at(i, j) = values.at(j, i) = entries[entry++];
  }
  return values;
}

void BlockDiagonal::set_block(uword k, const mat& values) {
  entries(blocks_[k]) = values.diag();
  uword entry = order_ + starts_[k];
  for (uword j = 1; j < values.n_cols; ++j) {
    for (uword i = 0; i < j; ++i) entries[entry++] = values.at(i, j);
  }
}

mat BlockDiagonal::times(const Kernels& kernels, const mat& x) const {
  mat y(arma::size(x), arma::fill::none);
  for (uword j = 0; j < x.n_cols; ++j)
    multiply(kernels, x.colptr(j), y.colptr(j));
  return y;
}

void BlockDiagonal::multiply(const Kernels& kernels, const double* from,
                             double* to) const {
  std::fill_n(to, order_, 0.0);
  kernels.add_products(entries.memptr(), from, order_, to);
  const double* above = entries.memptr() + order_;
  for (uword k = 0; k < earlier_.size(); ++k) {
    to[earlier_[k]] += above[k] * from[later_[k]];
    to[later_[k]] += above[k] * from[earlier_[k]];
  }
}

void BlockDiagonal::add_square(const Kernels& kernels, const double* x,
                               double* sums) const {
  kernels.add_products(x, x, order_, sums);
  for (uword k = 0; k < earlier_.size(); ++k)
    sums[order_ + k] += x[earlier_[k]] * x[later_[k]];
}

}  // namespace acerl
