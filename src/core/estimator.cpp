#include "estimator.h"

#include <cmath>
#include <utility>

#include "descent.h"
#include "expected_solver.h"
#include "sampled_solver.h"
#include "start.h"

namespace acerl {
namespace {

// The weighted loss favours edges with little noise, and has many local minima
// over supports. The unweighted fit finds a sparse signal with large
// variances; the correlations find one whatever the edges' units. We start
// from both and keep the better.
Fit fit_sparse_weighted(const EdgeData& data, const FitOptions& options) {
  FitOptions plain = options;
  plain.weighted = false;
  plain.masking = Masking::kAdaptive;
  plain.tolerance = std::max(options.tolerance, 1e-2);
  Fit best;
  for (const bool standardise : {false, true}) {
    try {
      SparseRows start = initial_rows(data, options, standardise);
      if (!standardise) {
        start = solve_expected(data, plain, std::move(start)).rows;
      }
      Fit fit = solve_expected(data, options, std::move(start));
      if (best.history.empty() ||
          fit.history.back().loss < best.history.back().loss) {
        best = std::move(fit);
      }
    } catch (const Failure&) {
      if (standardise && best.history.empty()) throw;
    }
  }
  return best;
}

}  // namespace

Fit fit_acerl(const EdgeData& data, const FitOptions& options,
              const mat& given) {
  const bool sparse = options.sparsity < data.edges();
  const bool sampled = options.solver == Solver::kSampled;
  if (given.empty() && options.weighted && sparse && !sampled) {
    return fit_sparse_weighted(data, options);
  }
  SparseRows start =
      given.empty()
          ? initial_rows(data, options, options.weighted && !sparse)
          : strongest_rows(given, squared_row_norms(data.runtime(), given),
                           data.edges());
  return sampled ? solve_sampled(data, options, std::move(start))
                 : solve_expected(data, options, std::move(start));
}

mat canonical_form(const Runtime& runtime, const mat& q) {
  const EigenPairs axes = symmetric_eigen(cross(runtime, q, q));
  mat rotated = multiply(runtime, q,
                         axes.vectors.head_cols(count_components(axes.values)));
  for (uword j = 0; j < rotated.n_cols; ++j) {
    if (rotated.col(j).max() < -rotated.col(j).min()) rotated.col(j) *= -1;
  }
  return rotated;
}

}  // namespace acerl
