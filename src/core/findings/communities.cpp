#include "core/findings/communities.h"

#include <cmath>
#include <utility>

#include "core/data/spectrum.h"

namespace acerl {
namespace {

// Eigenvalues that agree to this share count as equal.
constexpr double kEigenvalueTie = 1e-9;

// The leading eigenpairs of L^2 or of L + I, for L = D^(-1/2) S D^(-1/2). They
// are those of L with the largest absolute, or the largest, eigenvalues.
EigenPairs spectral_pairs(const Runtime& runtime, const mat& similarity,
                          uword count, bool absolute) {
  const vec scale = 1 / arma::sqrt(arma::sum(similarity, 1));
  const mat laplacian =
      scale_rows(runtime, scale, scale_rows(runtime, scale, similarity).t());
  EigenPairs pairs = leading_eigenpairs(
      runtime,
      [&](const mat& b) -> mat {
        const mat once = multiply(runtime, laplacian, b);
        if (absolute) return multiply(runtime, laplacian, once);
        return once + b;
      },
      scrambled_block(runtime, all_indices(similarity.n_rows),
                      count + kGuardColumns),
      {count, 9, 1e-8, 200});
  if (pairs.values.n_elem < count) throw Failure("numerical");
  return pairs;
}

// Points and centres are columns.
double squared_distance(const mat& a, uword i, const mat& b, uword j) {
  double sum = 0;
  for (uword l = 0; l < a.n_rows; ++l) {
    const double gap = a.at(l, i) - b.at(l, j);
    sum += gap * gap;
  }
  return sum;
}

// k-means++: each centre is a point, drawn in proportion to its squared
// distance from the centres so far.
mat seed_centres(const Runtime& runtime, const mat& points, uword count) {
  mat centres(points.n_rows, count);
  vec chance(points.n_cols, arma::fill::ones);
  for (uword c = 0; c < count; ++c) {
    double left = runtime.uniform() * arma::accu(chance);
    uword pick = 0;
    for (; pick + 1 < points.n_cols && left >= chance[pick]; ++pick) {
      left -= chance[pick];
    }
    centres.col(c) = points.col(pick);
    for (uword i = 0; i < points.n_cols; ++i) {
      const double distance = squared_distance(points, i, centres, c);
      chance[i] = c == 0 ? distance : std::min(chance[i], distance);
    }
  }
  return centres;
}

// Lloyd's iteration. Returns the sum of squares within clusters.
double refine(const Runtime& runtime, const mat& points, mat centres,
              uvec& labels) {
  labels.zeros(points.n_cols);
  double cost = HUGE_VAL;
  for (int step = 0; step < 300; ++step) {
    mat sums(arma::size(centres), arma::fill::zeros);
    vec sizes(centres.n_cols, arma::fill::zeros);
    double total = 0;
    for (uword i = 0; i < points.n_cols; ++i) {
      if (i % 256 == 0) runtime.checkpoint();
      double nearest = HUGE_VAL;
      for (uword c = 0; c < centres.n_cols; ++c) {
        const double distance = squared_distance(points, i, centres, c);
        if (distance < nearest) {
          nearest = distance;
          labels[i] = c;
        }
      }
      total += nearest;
      sums.col(labels[i]) += points.col(i);
      ++sizes[labels[i]];
    }
    if (total >= cost) break;
    cost = total;
    for (uword c = 0; c < centres.n_cols; ++c) {
      if (sizes[c] > 0) centres.col(c) = sums.col(c) / sizes[c];
    }
  }
  return cost;
}

}  // namespace

Clustering spectral_clustering(const Runtime& runtime, const mat& similarity,
                               const ClusterOptions& options) {
  Clustering best;
  const uword k = options.clusters;
  const uword count = std::min(k + 1, similarity.n_rows);
  const EigenPairs pairs =
      spectral_pairs(runtime, similarity, count, options.absolute);
  best.coordinates = pairs.vectors.head_cols(k);
  best.tied = count > k && pairs.values[k - 1] - pairs.values[k] <=
                               kEigenvalueTie * pairs.values[k - 1];
  if (options.normalise_rows) {
    best.coordinates = arma::normalise(best.coordinates, 2, 1);
  }
  const mat points = best.coordinates.t();
  double least = HUGE_VAL;
  for (uword restart = 0; restart < options.restarts; ++restart) {
    uvec labels;
    const double cost =
        refine(runtime, points, seed_centres(runtime, points, options.clusters),
               labels);
    if (cost < least) {
      least = cost;
      best.labels = std::move(labels);
    }
  }
  return best;
}

}  // namespace acerl
