#include "core/embedding/sampled_solver.h"

#include <cmath>
#include <utility>

#include "core/data/spectrum.h"
#include "core/embedding/loss.h"

namespace acerl {
namespace {

vec draw_mask(const Runtime& runtime, const vec& shared) {
  vec mask(shared.n_elem);
  for (uword e = 0; e < mask.n_elem; ++e) {
    const double u = runtime.uniform();
    if (u < shared[e]) {
      mask[e] = 0.5;
    } else {
      mask[e] = u < (1 + shared[e]) / 2 ? 0 : 1;
    }
  }
  return mask;
}

// The top eigenvalue of offdiag(M). `block` holds the start, and on return the
// leading vectors, which start the next call.
double top_eigenvalue(const EdgeData& data, mat& block) {
  const EigenPairs pairs =
      offdiagonal_eigenpairs(data, block, {1, 6, 1e-4, 30});
  block = pairs.vectors.head_cols(std::min(block.n_cols, pairs.values.n_elem));
  // Without any covariance, only the variances give a scale.
  return std::max(pairs.values[0], 1e-8 * data.variance().max());
}

}  // namespace

MaskedLoss masked_loss(const EdgeData& data, const SparseRows& rows,
                       const vec& mask) {
  const Runtime& runtime = data.runtime();
  const uword rank = rows.q.n_cols;
  const mat first = scale_rows(runtime, mask(rows.support), rows.q);
  const mat views =
      data.subset(rows.support).times(arma::join_rows(first, rows.q - first));
  const mat products = data.cross(views);
  const mat gram = cross(runtime, rows.q, rows.q);

  mat gradient = scale_rows(runtime, -mask, products.tail_cols(rank));
  add_scaled_rows(runtime, gradient, mask - 1, products.head_cols(rank));
  gradient.rows(rows.support) += multiply(runtime, rows.q, gram / 2);
  const double agreement =
      inner_product(runtime, views.head_cols(rank), views.tail_cols(rank));
  return {arma::dot(gram, gram) / 8 - agreement, std::move(gradient)};
}

Fit solve_sampled(const EdgeData& data, const FitOptions& options,
                  Start start) {
  Runtime& runtime = data.runtime();
  runtime.stage = "fitting";
  const uword edges = data.edges();
  const vec& variance = data.variance();
  Fit fit;
  fit.rows = std::move(start.rows);
  fit.candidates = std::move(start.candidates);
  SparseRows& rows = fit.rows;

  vec shared(edges, arma::fill::zeros);
  const bool moving_units = !options.loss->has_fixed_units();
  mat block = probe_block(data.runtime(), variance, 5);
  double top = 0;
  for (uword round = 1; round <= options.outer; ++round) {
    const vec noise = options.loss->units(runtime, rows.dense(edges), variance);
    const EdgeData scaled = data.in_units_of(noise);
    rows.q = scale_rows(runtime, 1 / arma::sqrt(noise(rows.support)), rows.q);
    if (round == 1 || moving_units) top = top_eigenvalue(scaled, block);
    // No fixed point is larger than the total variance.
    const double size = inner_product(runtime, rows.q, rows.q);
    const double bound = 100 * (arma::accu(scaled.variance()) + size);
    // In noise units a few edges can dominate, and the diagonal with them.
    if (moving_units) {
      top = std::max(top,
                     symmetric_eigen(cross(runtime, rows.q, rows.q)).values[0]);
    }
    const vec ranking_units = options.loss->ranking_units(scaled.variance());

    for (uword step = 0; step < options.inner; ++step) {
      MaskedLoss loss = masked_loss(scaled, rows, draw_mask(runtime, shared));
      mat& q = loss.gradient;
      q *= -options.step / top;
      q.rows(rows.support) += rows.q;
      vec merit = squared_row_norms(runtime, q);
      if (!(arma::accu(merit) <= bound)) throw Failure("diverged", round);
      merit /= ranking_units;
      mat moved = rows.dense(edges);
      rows = strongest_rows(q, merit, options.sparsity);
      moved.rows(rows.support) -= rows.q;
      const double change = std::sqrt(inner_product(runtime, moved, moved) /
                                      inner_product(runtime, rows.q, rows.q));
      fit.history.push_back({round, loss.value, change});
    }
    rows.q = scale_rows(runtime, arma::sqrt(noise(rows.support)), rows.q);
    shared = mask_probabilities(runtime, options.masking, rows.dense(edges),
                                variance);
  }
  return fit;
}

}  // namespace acerl
