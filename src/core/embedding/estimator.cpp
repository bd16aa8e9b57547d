#include "core/embedding/estimator.h"

#include "core/embedding/expected_solver.h"
#include "core/embedding/loss.h"
#include "core/embedding/sampled_solver.h"

namespace acerl {
namespace {

// The few steps of the sampled solver cannot make up for a rough start.
constexpr uword kSampledDepth = 6;

Start given_start(const EdgeData& data, const FitOptions& options,
                  const mat& given, uword depth) {
  Start start{strongest_rows(given, squared_row_norms(data.runtime(), given),
                             data.edges()),
              {}};
  if (options.further > 0 && options.sparsity < data.edges()) {
    start.candidates = find_start(data, options, false, depth).candidates;
  }
  return start;
}

Fit solve(const EdgeData& data, const FitOptions& options, const mat& given) {
  if (options.solver == Solver::kSampled) {
    return solve_sampled(
        data, options,
        given.empty() ? options.loss->start(data, options, kSampledDepth)
                      : given_start(data, options, given, kSampledDepth));
  }
  if (given.empty()) return options.loss->search(data, options);
  return solve_expected(data, options,
                        given_start(data, options, given, kRoughDepth));
}

}  // namespace

Fit fit_acerl(const EdgeData& data, const FitOptions& options,
              const mat& given) {
  Fit fit = solve(data, options, given);
  options.loss->polish(data, options.masking, fit.rows);
  return fit;
}

}  // namespace acerl
