#include "core/embedding/shrinkage.h"

#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "core/compute/simd.h"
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

// Some edges side by side, so that their arithmetic overlaps.
constexpr uword kPairs = 4;
using Strip = std::array<Pair, kPairs>;

ACERL_INLINE Pair larger(Pair a, Pair b) { return a < b ? b : a; }

// x^(halves / 2) by repeated squaring, which is far quicker than exp and log.
ACERL_INLINE Strip half_power(Strip x, uword halves) {
  Strip power;
  ACERL_UNROLL
  for (uword i = 0; i < kPairs; ++i) {
    power[i] = halves % 2 == 1 ? Pair{std::sqrt(x[i][0]), std::sqrt(x[i][1])}
                               : Pair{1, 1};
  }
  for (uword whole = halves / 2; whole > 0; whole /= 2) {
    ACERL_UNROLL
    for (uword i = 0; i < kPairs; ++i) {
      if (whole % 2 == 1) power[i] *= x[i];
      if (whole > 1) x[i] *= x[i];
    }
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
mat Shrinkage::sum_chunks(const arma::SizeMat& size, double flops,
                          const Visit& visit) const {
  const Blocks blocks(factors_.n_cols / h_.n_cols, 3, 1);
  return sum_blocks(
      runtime_, blocks, flops * factors_.n_elem, size,
      [&](uword begin, uword count, mat& sum) {
        for (uword i = begin; i < begin + count; ++i) {
          const uword first = i * kChunkEdges;
          visit(Chunk{i, first, std::min(kChunkEdges, b_.n_rows - first)}, sum);
        }
      });
}

mat Shrinkage::part(const mat& all, const Chunk& chunk) const {
  return {const_cast<double*>(all.colptr(chunk.index * h_.n_cols)), kChunkEdges,
          h_.n_cols, false, true};
}

void Shrinkage::observe(mat b) {
  b_ = std::move(b);
  inverse_.set_size(b_.n_rows);
  const mat spread = prior_.lambda * prior_.scales.t();
  h_ = spread / (1 + spread);
  // det(I - H_k)^(1 / (n - 1)), where the determinant itself could underflow.
  const vec roots =
      arma::exp(-arma::sum(arma::log1p(spread)).t() / (prior_.subjects - 1.0));
  const uword chunks = (b_.n_rows + kChunkEdges - 1) / kChunkEdges;
  factors_.set_size(kChunkEdges, chunks * h_.n_cols);
  pulls_.set_size(arma::size(factors_));
  log_scale_ = sum_chunks(arma::size(1, 1), 200 + 2.0 * b_.n_cols,
                          [&](const Chunk& chunk, mat& sum) {
                            sum[0] += set_factors(chunk, roots);
                          })[0];
  mix();
}

double Shrinkage::set_factors(const Chunk& chunk, const vec& roots) {
  const Kernels& kernels = *runtime_.kernels;
  mat squares(kChunkEdges, b_.n_cols, arma::fill::zeros);
  for (uword j = 0; j < b_.n_cols; ++j) {
    const double* b = b_.colptr(j) + chunk.first;
    kernels.add_products(b, b, chunk.count, squares.colptr(j));
  }
  const mat explained = local_product(kernels, squares, h_);
  mat factors = part(factors_, chunk);
  mat pulls = part(pulls_, chunk);
  const uword halves = prior_.subjects - 1;
  const double least = std::pow(kLeastFactor, 2.0 / halves);
  // Its terms lie between 1 and 1 / kNoiseFloor, so it stays in range.
  double product = 1;
  // L^(2 / (n - 1)) is the root over u.
  for (uword row = 0; row < chunk.count; row += 2 * kPairs) {
    Strip largest{};
    Strip over_u;
    for (uword k = 0; k < h_.n_cols; ++k) {
      const double root = roots[k];
      const double* from = &explained.at(row, k);
      double* to = &pulls.at(row, k);
      ACERL_UNROLL
      for (uword i = 0; i < kPairs; ++i) {
        load(over_u[i], from + 2 * i);
        over_u[i] = 1 / (1 - over_u[i]);
        largest[i] = larger(largest[i], root * over_u[i]);
        store(to + 2 * i, over_u[i]);
      }
    }
    Strip scale;
    ACERL_UNROLL
    for (uword i = 0; i < kPairs; ++i) {
      product *= largest[i][0] * largest[i][1];
      scale[i] = 1 / largest[i];
    }
    for (uword k = 0; k < h_.n_cols; ++k) {
      double* factor = &factors.at(row, k);
      double* pull = &pulls.at(row, k);
      Strip base;
      ACERL_UNROLL
      for (uword i = 0; i < kPairs; ++i) {
        load(over_u[i], pull + 2 * i);
        base[i] = larger(Pair{least, least}, roots[k] * over_u[i] * scale[i]);
      }
      const Strip power = half_power(base, halves);
      ACERL_UNROLL
      for (uword i = 0; i < kPairs; ++i) {
        store(factor + 2 * i, power[i]);
        store(pull + 2 * i, power[i] * over_u[i]);
      }
    }
  }
  return 0.5 * halves * std::log(product);
}

void Shrinkage::mix() {
  const Kernels& kernels = *runtime_.kernels;
  const vec& weights = prior_.weights;
  shares_ =
      weights %
      sum_chunks(arma::size(weights), 30, [&](const Chunk& chunk, mat& sum) {
        const Strided<const double> factors{part(factors_, chunk).memptr(),
                                            kChunkEdges};
        double* inverse = &inverse_[chunk.first];
        std::fill_n(inverse, chunk.count, 0.0);
        kernels.multiply({factors,
                          {weights.memptr(), 0},
                          {inverse, 0},
                          chunk.count,
                          weights.n_elem,
                          1});
        for (uword e = 0; e < chunk.count; ++e) inverse[e] = 1 / inverse[e];
        kernels.cross({factors,
                       {inverse, 0},
                       {sum.memptr(), 0},
                       chunk.count,
                       weights.n_elem,
                       1});
      });
}

void Shrinkage::learn_weights(uword steps) {
  for (uword step = 0; step < steps; ++step) {
    vec counts = shares_;
    counts[0] += kNullCounts;
    const vec next = arma::clamp(counts / arma::accu(counts), kLeastWeight, 1);
    const double moved = arma::abs(next - prior_.weights).max() * b_.n_rows;
    prior_.weights = next;
    mix();
    if (moved < kSettledEdges) break;
  }
}

double Shrinkage::evidence() const {
  // No inverse exceeds 1 / kLeastWeight, so one logarithm serves this many.
  constexpr uword kTerms = 32;
  double sum = log_scale_;
  for (uword first = 0; first < inverse_.n_elem; first += kTerms) {
    const uword last = std::min(first + kTerms, inverse_.n_elem) - 1;
    sum -= std::log(arma::prod(inverse_.subvec(first, last)));
  }
  return sum;
}

vec Shrinkage::inclusion() const {
  vec found(b_.n_rows, arma::fill::none);
  for (uword e = 0; e < found.n_elem; ++e) {
    const double null =
        factors_.at(e % kChunkEdges, e / kChunkEdges * h_.n_cols);
    found[e] = std::max(0.0, 1 - prior_.weights[0] * null * inverse_[e]);
  }
  return found;
}

// S needs no product for each k, since the diagonal entries of H_k satisfy
//   (lambda_i - lambda_j) h_i h_j = lambda_i h_j - lambda_j h_i.
// Where the two lambdas are equal, h_i h_j = (h_i^2 + h_j^2) / 2.
Pull Shrinkage::pull(const vec& counts) const {
  const uword rank = b_.n_cols;
  const mat h = h_.t();
  vec levers = arma::square(arma::mean(h, 1)) / prior_.scales;
  levers[0] = 0;
  const mat terms = arma::diagmat(prior_.weights) *
                    arma::join_rows(h, arma::square(h), levers);
  Pull found{mat(arma::size(b_), arma::fill::none), mat(rank, rank),
             vec(b_.n_rows, arma::fill::none)};
  const vec& lambda = prior_.lambda;
  const auto equal = [&](uword i, uword j) {
    return std::abs(lambda[i] - lambda[j]) <=
           kEqualLambda * std::max(lambda[i], lambda[j]);
  };
  // Lambda falls, so equal entries are neighbours. Mostly they are the last.
  uword tied = 0;
  while (tied + 1 < rank && !equal(tied, tied + 1)) ++tied;
  const vec counted = counts % inverse_;
  // B'A; the same with H_k^2 for H_k, on the diagonal and from `tied` on; and
  // sum_e P_ek / w_k.
  const mat sums =
      sum_chunks(arma::size(std::max(rank, h.n_rows), 2 * rank + 1),
                 20.0 * rank, [&](const Chunk& chunk, mat& sum) {
                   add_pull(chunk, terms, counted.memptr() + chunk.first, tied,
                            found, sum);
                 });
  for (uword j = 0; j < rank; ++j) {
    for (uword i = 0; i < rank; ++i) {
      found.information(i, j) =
          equal(i, j) ? (sums(i, rank + j) + sums(j, rank + i)) / 2
                      : (lambda[i] * sums(i, j) - lambda[j] * sums(j, i)) /
                            (lambda[i] - lambda[j]);
    }
  }
  found.information.diag() +=
      h_ * (prior_.weights % sums.col(2 * rank).head(h.n_rows)) /
      prior_.subjects;
  return found;
}

void Shrinkage::add_pull(const Chunk& chunk, const mat& terms,
                         const double* scale, uword tied, Pull& found,
                         mat& sum) const {
  const Kernels& kernels = *runtime_.kernels;
  const uword rank = b_.n_cols;
  const uword count = chunk.count;
  mat rows(count, terms.n_cols, arma::fill::zeros);
  kernels.multiply({{part(pulls_, chunk).memptr(), kChunkEdges},
                    {terms.memptr(), terms.n_rows},
                    {rows.memptr(), count},
                    count,
                    terms.n_rows,
                    terms.n_cols});
  const Strided<const double> b{b_.memptr() + chunk.first, b_.n_rows};
  std::array<double, kChunkEdges> scaled{};
  for (uword j = 0; j < rank; ++j) {
    std::copy_n(scale, count, scaled.data());
    kernels.multiply_by(b.at(0, j), count, scaled.data());
    kernels.multiply_by(scaled.data(), count, rows.colptr(j));
    kernels.multiply_by(scaled.data(), count, rows.colptr(rank + j));
    std::copy_n(rows.colptr(j), count, found.rows.colptr(j) + chunk.first);
    if (j < tied)
      sum.at(j, rank + j) +=
          kernels.dot(b.at(0, j), rows.colptr(rank + j), count);
  }
  // Adds the products of the columns from `first` on.
  const auto add_products = [&](uword first, uword offset) {
    kernels.cross({{b.at(0, first), b.stride},
                   {rows.colptr(offset + first), count},
                   {&sum.at(first, offset + first), sum.n_rows},
                   count,
                   rank - first,
                   rank - first});
  };
  add_products(0, 0);
  add_products(tied, rank);
  kernels.multiply_by(inverse_.memptr() + chunk.first, count,
                      rows.colptr(2 * rank));
  std::copy_n(rows.colptr(2 * rank), count, &found.leverage[chunk.first]);
  kernels.cross({{part(factors_, chunk).memptr(), kChunkEdges},
                 {scale, 0},
                 {sum.colptr(2 * rank), 0},
                 count,
                 h_.n_cols,
                 1});
}

Estimates Shrinkage::estimates() const {
  const Kernels& kernels = *runtime_.kernels;
  const mat shrunk = (h_.each_row() % prior_.weights.t()).t();
  Estimates found{mat(arma::size(b_), arma::fill::none), vec()};
  sum_chunks(
      arma::size(1, 1), 4.0 * b_.n_cols, [&](const Chunk& chunk, mat& /*sum*/) {
        const arma::span edges(chunk.first, chunk.first + chunk.count - 1);
        found.loadings.rows(edges) =
            b_.rows(edges) %
            local_product(kernels, part(factors_, chunk).head_rows(chunk.count),
                          shrunk);
      });
  found.loadings = scale_rows(runtime_, inverse_, found.loadings);
  // u is linear in H.
  found.noise = 1 - arma::sum(found.loadings % b_, 1);
  return found;
}

}  // namespace acerl
