#include "core/findings/score_statistics.h"

#include <cmath>
#include <vector>

#include "core/findings/sandwich.h"
#include "core/linalg/algebra.h"

namespace acerl {
namespace {

// So many edges and outcomes stay in the cache together.
constexpr uword kScoreEdges = 32;
constexpr uword kScoreColumns = 10;
constexpr double kMostShrinkage = 0.5;

// a'b, for a panel of edges and a batch of outcomes.
mat panel_cross(const Kernels& kernels, const AlignedMatrix& a, uword edges,
                const AlignedMatrix& b, uword columns) {
  mat c(edges, columns, arma::fill::zeros);
  for (uword j = 0; j < columns; j += kScoreColumns) {
    kernels.cross({{a.column(0), a.stride()},
                   {b.column(j), b.stride()},
                   {c.colptr(j), edges},
                   a.stride(),
                   edges,
                   std::min(kScoreColumns, columns - j)});
  }
  return c;
}

}  // namespace

ScoreStatistics::ScoreStatistics(const EdgeData& data, const TestDesign& design,
                                 const mat& variances)
    : data_(data), design_(design), variances_(variances) {
  if (design.outcome.n_rows < data.subjects()) {
    vec sizes(design.outcome.n_rows, arma::fill::zeros);
    for (const uword row : design.rows) ++sizes[row];
    shares_ = 1 / sizes(design.rows);
  }
  if (!variances.empty()) return;
  std::vector<uword> earlier;
  std::vector<uword> later;
  for (const uvec& rows : design.units) {
    for (uword j = 1; j < rows.n_elem; ++j) {
      earlier.insert(earlier.end(), rows.begin(), rows.begin() + j);
      later.insert(later.end(), j, rows[j]);
    }
  }
  earlier_ = uvec(earlier);
  later_ = uvec(later);
  learn_shrinkage();
}

void ScoreStatistics::learn_shrinkage() {
  const uword rows = design_.outcome.n_rows;
  const uword pairs = rows + earlier_.n_elem;
  // The trace of an edge's V is its products times these.
  vec weights(pairs, arma::fill::zeros);
  for (uword j = 0; j < design_.outcome.n_cols; ++j) {
    weights += pair_products(design_.outcome.col(j), design_.outcome.col(j));
  }
  weights.head(rows) -= arma::mean(weights.head(rows));
  // The sums over edges of each product and of the trace, and of their squares.
  const mat means =
      sum_blocks(data_.runtime(), Blocks(data_.edges(), 8 * kScoreEdges),
                 40.0 * pairs * data_.edges(), arma::size(pairs + 1, 2),
                 [&](std::size_t first, std::size_t count, mat& sum) {
                   const Kernels& kernels = *data_.runtime().kernels;
                   for (uword edge = first; edge < first + count; ++edge) {
                     mat r = residuals(edge, 1);
                     const double square =
                         kernels.dot(r.memptr(), r.memptr(), rows);
                     if (square > 0) r /= std::sqrt(square);
                     vec values(pairs + 1, arma::fill::none);
                     values.head(pairs) = edge_pairs(r);
                     values[pairs] =
                         kernels.dot(values.memptr(), weights.memptr(), pairs);
                     kernels.add_multiple(1, values.memptr(), pairs + 1,
                                          sum.colptr(0));
                     kernels.add_products(values.memptr(), values.memptr(),
                                          pairs + 1, sum.colptr(1));
                   }
                 }) /
      data_.edges();
  const vec spread = means.col(1) - arma::square(means.col(0));
  const double by_chance =
      arma::accu(arma::square(weights) % spread.head(pairs));
  typical_ = means.col(0).head(pairs);
  shrinkage_ = by_chance < kMostShrinkage * spread[pairs]
                   ? std::max(by_chance, 0.0) / spread[pairs]
                   : kMostShrinkage;
}

uword ScoreStatistics::cost() const {
  const uword width = design_.outcome.n_cols;
  return variances_.empty() ? triangle_size(width) : width;
}

mat ScoreStatistics::residuals(uword first, uword count) const {
  mat x = data_.columns(first, count);
  if (!shares_.empty()) {
    mat means(design_.outcome.n_rows, count, arma::fill::zeros);
    for (uword j = 0; j < count; ++j) {
      for (uword i = 0; i < x.n_rows; ++i)
        means.at(design_.rows[i], j) += shares_[i] * x.at(i, j);
    }
    x = std::move(means);
  }
  // The outcomes are orthogonal to the covariates, so U needs no residuals.
  if (variances_.empty())
    remove_span(*data_.runtime().kernels, design_.nuisance, x);
  return x;
}

vec ScoreStatistics::pair_products(const vec& a, const vec& b) const {
  return arma::join_cols(a % b,
                         a(earlier_) % b(later_) + a(later_) % b(earlier_));
}

mat ScoreStatistics::outcome_pairs(const mat& outcomes) const {
  if (!variances_.empty()) return {};
  const uword width = design_.outcome.n_cols;
  mat pairs(outcomes.n_rows + earlier_.n_elem,
            outcomes.n_cols / width * cost());
  uword column = 0;
  for (uword j = 0; j < outcomes.n_cols; ++j) {
    for (uword k = j - j % width; k <= j; ++k) {
      pairs.col(column++) = pair_products(outcomes.col(k), outcomes.col(j));
    }
  }
  return pairs * (1 - shrinkage_);
}

mat ScoreStatistics::edge_pairs(const mat& residuals) const {
  const Kernels& kernels = *data_.runtime().kernels;
  const uword rows = residuals.n_rows;
  mat pairs(rows + earlier_.n_elem, residuals.n_cols, arma::fill::zeros);
  for (uword j = 0; j < pairs.n_cols; ++j) {
    const double* r = residuals.colptr(j);
    double* products = pairs.colptr(j);
    kernels.add_products(r, r, rows, products);
    for (uword k = 0; k < earlier_.n_elem; ++k)
      products[rows + k] = r[earlier_[k]] * r[later_[k]];
    // The outcomes' products carry the factor 1 - shrinkage.
    kernels.add_multiple(
        shrinkage_ / (1 - shrinkage_) * kernels.dot(r, r, rows),
        typical_.memptr(), typical_.n_elem, products);
  }
  return pairs;
}

mat ScoreStatistics::of(const mat& outcomes, uword first, uword count) const {
  const Runtime& runtime = data_.runtime();
  const uword width = design_.outcome.n_cols;
  const uword entries = triangle_size(width);
  const uword draws = outcomes.n_cols / width;
  const AlignedMatrix z(outcomes);
  const AlignedMatrix z_pairs(outcome_pairs(outcomes));
  mat found(count, draws, arma::fill::none);
  const Blocks blocks(count, kScoreEdges);
  const double flops = 4.0 * data_.subjects() * count * draws * cost();
  runtime.for_each(blocks.count(), flops, [&](std::size_t block) {
    const uword end = blocks.begin(block + 1);
    for (uword edge = blocks.begin(block); edge < end; edge += kScoreEdges) {
      const uword edges = std::min(kScoreEdges, end - edge);
      const mat r = residuals(first + edge, edges);
      mat u = panel_cross(*runtime.kernels, AlignedMatrix(r), edges, z,
                          outcomes.n_cols);
      mat v = variances_.empty()
                  ? panel_cross(*runtime.kernels, AlignedMatrix(edge_pairs(r)),
                                edges, z_pairs, draws * entries)
                  : mat(arma::repmat(
                        variances_.rows(first + edge, first + edge + edges - 1),
                        1, draws));
      for (uword b = 0; b < draws; ++b) {
        double* forms = found.colptr(b) + edge;
        quadratic_forms({u.colptr(b * width), edges},
                        {v.colptr(b * entries), edges}, edges, width, forms);
        if (width > 1) continue;
        for (uword e = 0; e < edges; ++e)
          forms[e] = std::copysign(forms[e], u.at(e, b));
      }
    }
  });
  return found;
}

}  // namespace acerl
