// Which iteration runs when, under the expected solver. Each serves where the
// one before it cannot.
//
// - Subject space (subject_space.h): the unweighted loss, where edges far
//   outnumber subjects. A few passes do, with or without a gap in the spectrum,
//   but it first forms an n x n matrix. With some hundreds of subjects a fit of
//   all edges begins with it, and needs no other start. With more, it takes
//   over from Davidson when that would cost more.
// - Block Davidson (block_davidson.h): the unweighted loss on many edges. It
//   needs half the passes of L-BFGS, for more algebra between them.
// - L-BFGS (descent.h): small supports, where that algebra would dominate; the
//   weighted loss, which is no eigenproblem in fixed units; and whatever the
//   others leave, such as components that vanish.
//
// Block Lanczos (lanczos.h) fits nothing. It finds eigenvectors of a fixed
// matrix: for starts, for sparse PCA and for the components past the rank.
#include "estimator.h"

#include <cmath>
#include <exception>
#include <optional>
#include <utility>

#include "descent.h"
#include "expected_solver.h"
#include "sampled_solver.h"
#include "start.h"
#include "subject_space.h"

namespace acerl {
namespace {

// Up to this rank, the eigenproblems of a search, of up to 7 vectors a
// component, are too small for LAPACK.
constexpr uword kMostComponentsBeside = 30;

constexpr double kStartPasses = 10;
constexpr double kPassesPerDigit = 3;

// An edge is faint below this share of the largest variance.
constexpr double kFaintEdgeShare = 1e-9;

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
  uvec candidates;
  const auto rows_from = [&](bool standardise) {
    Start found = find_start(data, options, standardise);
    candidates = arma::unique(arma::join_cols(candidates, found.candidates));
    return std::move(found.rows);
  };
  attempt([&] { start = rows_from(false); });
  attempt([&] { search.emplace(data, options, rows_from(true)); });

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
  best->candidates = std::move(candidates);
  return *std::move(best);
}

Start given_start(const EdgeData& data, const FitOptions& options,
                  const mat& given) {
  Start start{strongest_rows(given, squared_row_norms(data.runtime(), given),
                             data.edges()),
              {}};
  if (options.further > 0 && options.sparsity < data.edges()) {
    start.candidates = find_start(data, options, false).candidates;
  }
  return start;
}

Fit solve(const EdgeData& data, const FitOptions& options, Start start) {
  Fit fit = options.solver == Solver::kSampled
                ? solve_sampled(data, options, std::move(start.rows))
                : solve_expected(data, options, std::move(start.rows));
  fit.candidates = std::move(start.candidates);
  return fit;
}

// What a start, Davidson and the further components take on easy data.
double least_edge_space_passes(const FitOptions& options) {
  return kStartPasses - kPassesPerDigit * std::log10(options.tolerance);
}

Fit choose_and_solve(const EdgeData& data, const FitOptions& options,
                     const mat& given) {
  if (!given.empty()) {
    return solve(data, options, given_start(data, options, given));
  }
  const bool sparse = options.sparsity < data.edges();
  const bool expected = options.solver == Solver::kExpected;
  if (expected && options.weighted && sparse) {
    return fit_sparse_weighted(data, options);
  }
  if (expected && !options.weighted && !sparse && options.fantope_edges == 0 &&
      subject_space_passes(data) <= least_edge_space_passes(options)) {
    std::optional<Fit> fit = fit_in_subject_space(data, options);
    if (fit && fit->converged) return *std::move(fit);
    FitOptions rest = options;
    rest.subject_space = false;
    return solve(data, rest,
                 fit ? Start{std::move(fit->rows), {}}
                     : find_start(data, options, false));
  }
  return solve(data, options,
               find_start(data, options, options.weighted && !sparse));
}

// The tolerance is relative to whole components, so the row of a far smaller
// edge can be all error. It follows from the others: q_e (L + psi_e) = x_e'X Q.
void refit_faint_rows(const EdgeData& data, Masking masking, SparseRows& rows) {
  const Runtime& runtime = data.runtime();
  const vec variance = data.variance()(rows.support);
  const uvec faint = arma::find(variance < kFaintEdgeShare * variance.max());
  if (faint.empty()) return;
  const EigenPairs axes = symmetric_eigen(cross(runtime, rows.q, rows.q));
  const mat rotation = axes.vectors.head_cols(count_components(axes.values));
  const EdgeData kept = data.subset(rows.support);
  mat q =
      kept.subset(faint).cross(multiply(runtime, kept.times(rows.q), rotation));
  const vec deficit =
      masked_diagonal(runtime, masking, rows.q.rows(faint), variance(faint))
          .deficit;
  for (uword j = 0; j < q.n_cols; ++j) q.col(j) /= axes.values[j] + deficit;
  rows.q.rows(faint) = multiply(runtime, q, rotation.t());
}

}  // namespace

Fit fit_acerl(const EdgeData& data, const FitOptions& options,
              const mat& given) {
  Fit fit = choose_and_solve(data, options, given);
  if (!options.weighted) refit_faint_rows(data, options.masking, fit.rows);
  return fit;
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
