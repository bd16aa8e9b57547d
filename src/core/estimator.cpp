#include "estimator.h"

#include <cmath>
#include <exception>
#include <optional>
#include <utility>

#include "descent.h"
#include "expected_solver.h"
#include "sampled_solver.h"
#include "start.h"

namespace acerl {
namespace {

// Up to this rank, the eigenproblems of a search are too small for LAPACK.
constexpr uword kMostComponentsBeside = 30;

// The unweighted fit from `start`, roughly, and the weighted one from that.
Fit fit_through_unweighted(const EdgeData& data, const FitOptions& options,
                           SparseRows start) {
  FitOptions plain = options;
  plain.weighted = false;
  plain.masking = Masking::kAdaptive;
  plain.tolerance = std::max(options.tolerance, kRoughTolerance);
  return solve_expected(data, options,
                        solve_expected(data, plain, std::move(start)).rows);
}

// Runs `job`, and `search` to its end. On a small support much of a search is
// serial, so the two share the threads. With a high rank or other masks they
// take turns, since large LAPACK calls stay on the host's thread.
void run_with(const Runtime& runtime, const FitOptions& options, const Job& job,
              SupportSearch& search) {
  bool done = false;
  if (runtime.beside && options.rank <= kMostComponentsBeside &&
      options.masking == Masking::kAdaptive) {
    done = runtime.beside(job, [&] { return search.step(); });
  } else {
    job();
  }
  while (!done) done = search.step();
}

// The weighted loss favours edges with little noise, and has many local minima
// over supports. The unweighted fit finds a sparse signal with large
// variances; the correlations find one whatever the edges' units. We start
// from both and keep the better. One of them may fail.
Fit fit_sparse_weighted(const EdgeData& data, const FitOptions& options) {
  std::exception_ptr failure;
  const auto attempt = [&](const Job& work) {
    try {
      work();
    } catch (const Failure&) {
      failure = std::current_exception();
    }
  };
  std::optional<SparseRows> start;
  std::optional<SupportSearch> search;
  attempt([&] { start = initial_rows(data, options, false); });
  attempt([&] {
    search.emplace(data, options, initial_rows(data, options, true));
  });

  std::optional<Fit> best;
  const Job from_variances = [&] {
    if (!start) return;
    attempt([&] { best = fit_through_unweighted(data, options, *start); });
  };
  data.runtime().stage = "fitting";
  attempt([&] {
    if (!search) return from_variances();
    run_with(data.runtime(), options, from_variances, *search);
    const Fit& fit = search->fit();
    if (!best || fit.history.back().loss < best->history.back().loss)
      best = fit;
  });
  if (!best) std::rethrow_exception(failure);
  return *std::move(best);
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
