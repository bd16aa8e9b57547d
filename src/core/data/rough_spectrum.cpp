// Rayleigh-Ritz for A = offdiag(M) = X'X - D on a few blocks K = (P, A P, ...).
//
// They span what one cycle of Lanczos does. But K is never made orthonormal,
// which with few subjects costs more than the products with X. Instead K'K,
// K'D K and X K are summed while each block is made, in one pass for each, and
// a small matrix T holds what would make K T orthonormal.
#include <utility>
#include <vector>

#include "core/data/spectrum.h"
#include "core/linalg/small_eigen.h"

namespace acerl {
namespace {

// With fewer edges, Lanczos is as quick.
constexpr uword kLeastKrylovEdges = 1000;
// K'K squares the condition of a block. Past this, too few digits are left.
constexpr double kLeastSquaredSpread = 1e-7;
// Of the squared length of A V, what may be rounding after a projection.
constexpr double kRoundingShare = 1e-16;

class KrylovSpace {
 public:
  KrylovSpace(const EdgeData& data, mat start)
      : data_(data), runtime_(data.runtime()), width_(start.n_cols) {
    blocks_.push_back(std::move(start));
  }

  // Returns false if a block comes too close to losing its rank.
  bool grow(uword depth) {
    const mat& p = blocks_[0];
    bool sound = absorb(data_.times(p), cross(runtime_, p, p),
                        weighted_squares(runtime_, data_.variance(), p), 0);
    while (sound && blocks_.size() < depth) sound = extend();
    return sound;
  }

  EigenPairs pairs(uword count) const {
    const EigenPairs ritz = symmetric_eigen(
        cross(runtime_, turn_, multiply(runtime_, projected_, turn_)));
    count = std::min(count, turn_.n_cols);
    const mat weights =
        multiply(runtime_, turn_, ritz.vectors.head_cols(count));
    mat vectors(data_.edges(), count, arma::fill::none);
    for_each_rows(runtime_, vectors.n_rows, 2.0 * vectors.n_elem * turn_.n_rows,
                  [&](uword first, uword rows) {
                    clear_rows(vectors, first, rows);
                    add_combination(weights, first, rows,
                                    {vectors.memptr() + first, vectors.n_rows});
                  });
    return {ritz.values.head(count), std::move(vectors)};
  }

  mat release_start() { return std::move(blocks_[0]); }

 private:
  Strided<const double> rows_of(uword block, uword first) const {
    return {blocks_[block].memptr() + first, data_.edges()};
  }

  // Adds some rows of K `weights` to `to`, for the blocks that have weights.
  void add_combination(const mat& weights, uword first, uword rows,
                       Strided<double> to) const {
    for (uword k = 0; k * width_ < weights.n_rows; ++k) {
      runtime_.kernels->multiply(
          {rows_of(k, first),
           {weights.memptr() + k * width_, weights.n_rows},
           to,
           rows,
           width_,
           weights.n_cols});
    }
  }

  bool absorb(const mat& image, const mat& plain, const mat& weighted,
              double rounding);
  bool extend();

  const EdgeData& data_;
  const Runtime& runtime_;
  uword width_;
  std::vector<mat> blocks_;  // K
  mat images_;               // X K
  mat projected_;            // K'A K
  mat turn_;                 // T
  mat whitener_;             // the last block on its diagonal
};

// Takes in the last block W, given X W, K'W and K'D W. Squared lengths below
// `rounding` count as none.
bool KrylovSpace::absorb(const mat& image, const mat& plain,
                         const mat& weighted, double rounding) {
  const uword size = plain.n_rows;
  images_ = arma::join_rows(images_, image);
  const mat column = cross(runtime_, images_, image) - weighted;
  projected_.resize(size, size);
  projected_.tail_cols(width_) = column;
  projected_.tail_rows(width_) = column.t();

  // Gram-Schmidt in coordinates: K `fresh` is W less its part along the others.
  mat fresh = arma::eye(width_, width_);
  if (size > width_) {
    const mat overlap = cross(runtime_, turn_, plain.head_rows(size - width_));
    fresh = arma::join_cols(-multiply(runtime_, turn_, overlap), fresh);
  }
  const EigenPairs own = symmetric_eigen(cross(runtime_, fresh, plain));
  if (own.values.min() <= kLeastSquaredSpread * own.values[0] + rounding) {
    return false;
  }
  whitener_ = own.vectors * arma::diagmat(1 / arma::sqrt(own.values));
  turn_.resize(size, size);
  turn_.tail_cols(width_) = multiply(runtime_, fresh, whitener_);
  return true;
}

// With V the last block whitened, the next is W = X'X V - D V - K T T'K'A V.
bool KrylovSpace::extend() {
  const Kernels& kernels = *runtime_.kernels;
  const uword last = blocks_.size() - 1;
  const mat along =
      cross(runtime_, turn_,
            multiply(runtime_, projected_.tail_cols(width_), whitener_));
  const mat away = -multiply(runtime_, turn_, along);
  const mat to_minus_v = -whitener_;
  mat& next = blocks_.emplace_back(data_.edges(), width_, arma::fill::none);
  const auto make_rows = [&](uword first, mat& w, mat& sums) {
    const uword rows = w.n_rows;
    const double* const d = data_.variance().memptr() + first;
    // It holds (-V, 0), and then (W, D W).
    mat pair(rows, 2 * width_, arma::fill::zeros);
    kernels.multiply({rows_of(last, first),
                      {to_minus_v.memptr(), width_},
                      {pair.memptr(), rows},
                      rows,
                      width_,
                      width_});
    add_combination(away, first, rows, {w.memptr(), rows});
    for (uword j = 0; j < width_; ++j) {
      kernels.add_products(d, pair.colptr(j), rows, w.colptr(j));
      kernels.add_products(d, w.colptr(j), rows, pair.colptr(width_ + j));
      std::copy_n(w.colptr(j), rows, pair.colptr(j));
      std::copy_n(w.colptr(j), rows, next.colptr(j) + first);
    }
    for (uword k = 0; k < blocks_.size(); ++k) {
      kernels.cross({rows_of(k, first),
                     {pair.memptr(), rows},
                     {sums.memptr() + k * width_, sums.n_rows},
                     rows,
                     width_,
                     sums.n_cols});
    }
  };
  mat sums(blocks_.size() * width_, 2 * width_, arma::fill::zeros);
  const mat image =
      data_.round_trip(multiply(runtime_, images_.tail_cols(width_), whitener_),
                       make_rows, sums);
  return absorb(image, sums.head_cols(width_), sums.tail_cols(width_),
                kRoundingShare * arma::dot(along, along));
}

}  // namespace

EigenPairs rough_offdiagonal_eigenpairs(const EdgeData& data, mat start,
                                        uword depth, uword wanted,
                                        uword spare) {
  const uword width = start.n_cols;
  if (data.edges() >= kLeastKrylovEdges && depth * width <= kSmallEigenOrder) {
    KrylovSpace space(data, std::move(start));
    if (space.grow(depth)) return space.pairs(std::max(width, wanted + spare));
    start = space.release_start();
  }
  return offdiagonal_eigenpairs(data, std::move(start),
                                {wanted, depth, 0, 1, spare});
}

}  // namespace acerl
