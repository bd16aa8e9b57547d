#include "core/embedding/shrinkage.h"

#include <cmath>
#include <utility>

#include "core/linalg/algebra.h"

namespace acerl {
namespace {

constexpr uword kChunkEdges = 128;
// Counts added to g = 0, which decide for it where the data cannot.
constexpr double kNullCounts = 9;
// No weight falls below this, from where EM could not bring it back.
constexpr double kLeastWeight = 1e-8;
// The weights have settled when a step moves fewer edges than this.
constexpr double kSettledEdges = 0.01;
// A Bayes factor counts as at least this share of its edge's largest, since
// subnormal numbers are slow.
constexpr double kLeastFactor = 1e-100;
// Entries of Lambda that differ by less than this share count as equal.
constexpr double kEqualLambda = 1e-5;

// diag(factors) x
void scale_each_row(const Kernels& kernels, const double* factors, mat& x) {
  for (uword j = 0; j < x.n_cols; ++j) {
    kernels.multiply_by(factors, x.n_rows, x.colptr(j));
  }
}

// x^(halves / 2) by repeated squaring, which is far quicker than exp and log.
mat half_power(const Kernels& kernels, const mat& x, uword halves) {
  mat power = halves % 2 == 1 ? mat(arma::sqrt(x))
                              : mat(arma::size(x), arma::fill::ones);
  mat square = x;
  for (uword whole = halves / 2; whole > 0; whole /= 2) {
    if (whole % 2 == 1) {
      kernels.multiply_by(square.memptr(), x.n_elem, power.memptr());
    }
    if (whole > 1)
      kernels.multiply_by(square.memptr(), x.n_elem, square.memptr());
  }
  return power;
}

}  // namespace

Prior::Prior(uword subject_count, uword rank)
    : subjects(subject_count), lambda(rank, arma::fill::ones) {
  std::vector<double> grid = {0, 0.5};
  while (grid.back() < 200.0 * subjects) grid.push_back(3 * grid.back());
  scales = vec(grid);
  weights = vec(scales.n_elem, arma::fill::value(0.5 / (scales.n_elem - 1)));
  weights[0] = 0.5;
}

template <typename Visit>
mat Shrinkage::sum_chunks(const arma::SizeMat& size, const Visit& visit) const {
  const double flops =
      200.0 * b_.n_rows * h_.n_cols + 2.0 * b_.n_elem * h_.n_elem;
  return sum_blocks(runtime_, Blocks(chunks_.size(), 3, 1), flops, size,
                    [&](std::size_t first, std::size_t count, mat& sum) {
                      for (std::size_t i = first; i < first + count; ++i) {
                        visit(chunks_[i], sum);
                      }
                    });
}

Shrinkage::Shrinkage(const Runtime& runtime, Prior prior, const mat& b)
    : runtime_(runtime), prior_(std::move(prior)), b_(b) {
  const mat spread = prior_.lambda * prior_.scales.t();
  h_ = spread / (1 + spread);
  // det(I - H_k)^(1 / (n - 1)), where the determinant itself could underflow.
  const vec roots =
      arma::exp(-arma::sum(arma::log1p(spread)).t() / (prior_.subjects - 1.0));
  chunks_.resize((b.n_rows + kChunkEdges - 1) / kChunkEdges);
  const Blocks blocks(chunks_.size(), 3, 1);
  runtime.for_each(
      blocks.count(), 400.0 * b.n_rows * h_.n_cols, [&](std::size_t block) {
        for (uword i = blocks.begin(block); i < blocks.begin(block + 1); ++i) {
          chunks_[i].first = i * kChunkEdges;
          chunks_[i].count = std::min(kChunkEdges, b.n_rows - chunks_[i].first);
          set_factors(chunks_[i], roots);
        }
      });
}

mat Shrinkage::rows_of(const Chunk& chunk) const {
  return b_.rows(chunk.first, chunk.first + chunk.count - 1);
}

mat Shrinkage::residuals(const mat& b) const {
  return 1 - local_product(*runtime_.kernels, arma::square(b), h_);
}

void Shrinkage::set_factors(Chunk& chunk, const vec& roots) const {
  const Kernels& kernels = *runtime_.kernels;
  const uword halves = prior_.subjects - 1;
  // L^(2 / (n - 1))
  mat base = residuals(rows_of(chunk));
  for (uword k = 0; k < base.n_cols; ++k) base.col(k) = roots[k] / base.col(k);
  const vec largest = arma::max(base, 1);
  scale_each_row(kernels, vec(1 / largest).memptr(), base);
  kernels.centre(base.memptr(), base.n_elem,
                 {0, std::pow(kLeastFactor, 2.0 / halves), 1}, base.memptr());
  chunk.factors = half_power(kernels, base, halves);
  // Each lies between 1 and 1 / kNoiseFloor, so their product stays in range.
  chunk.log_scale = 0.5 * halves * std::log(arma::prod(largest));
}

void Shrinkage::learn_weights(uword steps) {
  const Kernels& kernels = *runtime_.kernels;
  vec& weights = prior_.weights;
  for (uword step = 0; step < steps; ++step) {
    vec counts =
        weights %
        sum_chunks(arma::size(weights), [&](const Chunk& chunk, mat& sum) {
          sum +=
              local_cross(kernels, chunk.factors,
                          1 / local_product(kernels, chunk.factors, weights));
        });
    counts[0] += kNullCounts;
    const vec next = arma::clamp(counts / arma::accu(counts), kLeastWeight, 1);
    const double moved = arma::abs(next - weights).max() * b_.n_rows;
    weights = next;
    if (moved < kSettledEdges) break;
  }
}

double Shrinkage::evidence() const {
  return sum_chunks(arma::size(1, 1), [&](const Chunk& chunk, mat& sum) {
    const vec mixed =
        local_product(*runtime_.kernels, chunk.factors, prior_.weights);
    sum[0] += chunk.log_scale;
    for (const double factor : mixed) sum[0] += std::log(factor);
  })[0];
}

mat Shrinkage::shares(const Chunk& chunk) const {
  const Kernels& kernels = *runtime_.kernels;
  const vec inverse = 1 / local_product(kernels, chunk.factors, prior_.weights);
  mat p(arma::size(chunk.factors), arma::fill::zeros);
  for (uword k = 0; k < p.n_cols; ++k) {
    kernels.add_multiple(prior_.weights[k], chunk.factors.colptr(k), p.n_rows,
                         p.colptr(k));
  }
  scale_each_row(kernels, inverse.memptr(), p);
  return p;
}

vec Shrinkage::inclusion() const {
  vec found(b_.n_rows);
  sum_chunks(arma::size(1, 1), [&](const Chunk& chunk, mat& /*sum*/) {
    const vec mixed =
        local_product(*runtime_.kernels, chunk.factors, prior_.weights);
    found.subvec(chunk.first, arma::size(mixed)) =
        arma::clamp(1 - prior_.weights[0] * chunk.factors.col(0) / mixed, 0, 1);
  });
  return found;
}

// S needs no product for each k, since the diagonal entries of H_k satisfy
//   (lambda_i - lambda_j) h_i h_j = lambda_i h_j - lambda_j h_i.
// Where the two lambdas are equal, h_i h_j = (h_i^2 + h_j^2) / 2.
Pull Shrinkage::pull(const vec& counts) const {
  const Kernels& kernels = *runtime_.kernels;
  const uword rank = b_.n_cols;
  const mat h = h_.t();
  const mat squares = arma::square(h);
  vec levers = arma::square(arma::mean(h, 1)) / prior_.scales;
  levers[0] = 0;
  Pull found{mat(arma::size(b_), arma::fill::none), mat(rank, rank),
             vec(b_.n_rows)};
  // B'A; the same with H_k^2 for H_k; and the diagonal of sum_ek P_ek H_k.
  const mat sums = sum_chunks(
      arma::size(rank, 2 * rank + 1), [&](const Chunk& chunk, mat& sum) {
        const mat b = rows_of(chunk);
        const vec counted =
            counts.subvec(chunk.first, arma::size(chunk.count, 1));
        mat p = shares(chunk);
        sum.tail_cols(1) +=
            local_cross(kernels, h, local_cross(kernels, p, counted));
        p /= residuals(b);
        found.leverage.subvec(chunk.first, arma::size(counted)) =
            local_product(kernels, p, levers);
        scale_each_row(kernels, counted.memptr(), p);
        const auto shrunk_by = [&](const mat& factors) {
          mat rows = local_product(kernels, p, factors);
          kernels.multiply_by(b.memptr(), b.n_elem, rows.memptr());
          return rows;
        };
        const mat rows = shrunk_by(h);
        found.rows.submat(chunk.first, 0, arma::size(b)) = rows;
        sum.head_cols(rank) += local_cross(kernels, b, rows);
        sum.cols(rank, 2 * rank - 1) +=
            local_cross(kernels, b, shrunk_by(squares));
      });
  const vec& lambda = prior_.lambda;
  for (uword j = 0; j < rank; ++j) {
    for (uword i = 0; i < rank; ++i) {
      const double gap = lambda[i] - lambda[j];
      found.information(i, j) =
          std::abs(gap) > kEqualLambda * std::max(lambda[i], lambda[j])
              ? (lambda[i] * sums(i, j) - lambda[j] * sums(j, i)) / gap
              : (sums(i, rank + j) + sums(j, rank + i)) / 2;
    }
  }
  found.information.diag() += sums.tail_cols(1) / prior_.subjects;
  return found;
}

Estimates Shrinkage::estimates() const {
  const mat h = h_.t();
  Estimates found{mat(arma::size(b_), arma::fill::none), vec(b_.n_rows)};
  sum_chunks(arma::size(1, 1), [&](const Chunk& chunk, mat& /*sum*/) {
    const mat b = rows_of(chunk);
    const mat p = shares(chunk);
    found.loadings.submat(chunk.first, 0, arma::size(b)) =
        b % local_product(*runtime_.kernels, p, h);
    found.noise.subvec(chunk.first, arma::size(chunk.count, 1)) =
        arma::sum(p % residuals(b), 1);
  });
  return found;
}

}  // namespace acerl
