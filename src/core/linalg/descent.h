// Preconditioned L-BFGS for a loss of a tall matrix x that depends on x x'
// alone. Each iteration costs about one evaluation. Near an eigenproblem it
// converges like a Krylov method, so it needs no gap in the spectrum.
#pragma once

#include <vector>

#include "core/linalg/algebra.h"

namespace acerl {

// Losses that differ by this share may differ by rounding alone.
constexpr double kLossRounding = 1e-12;

class FactorLoss {
 public:
  virtual ~FactorLoss() = default;
  // Returns the loss at x and sets its gradient. `axes` decomposes x'x.
  virtual double evaluate(const mat& x, const EigenPairs& axes,
                          mat& gradient) = 0;
  // Approximate curvatures, given the eigenvalues of x'x: for moving an axis
  // out of the span of x, and for moving one axis along another.
  virtual double curvature_outside(double value) const = 0;
  virtual double curvature_inside(double first, double second) const = 0;
  // Told at each step how many have been taken, and about how many are left. A
  // loss may then learn more of its curvature.
  virtual void learn_curvature(const mat& /*x*/, const EigenPairs& /*axes*/,
                               uword /*taken*/, double /*left*/) {}
  // Out of the span of x the loss may be known to be flatter in some
  // directions. This gives what those add to the step for the gradient v, or
  // nothing.
  virtual mat further_step(const mat& /*x*/, const EigenPairs& /*axes*/,
                           const mat& /*v*/) const {
    return {};
  }
};

struct Iterate {
  double loss;
  // The preconditioned gradient's size beside x, on the axis where it is
  // largest. A weak component cannot hide behind a strong one.
  double change;
};

enum class Outcome { kConverged, kOutOfSteps, kStalled };

// Moves x in place and appends to `path`. An axis that shrinks to nothing is
// dropped.
Outcome descend(const Runtime& runtime, FactorLoss& loss, mat& x,
                double tolerance, uword max_steps, std::vector<Iterate>& path);

// How many eigenvalues of x'x are over 1e-10 of the largest, and of `scale`;
// below that, rounding swamps an axis's gradient. Throws Failure("components")
// if none does.
uword count_components(const vec& values, double scale = 0);

}  // namespace acerl
