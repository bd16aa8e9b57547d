#include "core/linalg/descent.h"

#include <cmath>
#include <deque>
#include <utility>

namespace acerl {
namespace {

// Older steps mislead where the loss is far from quadratic.
constexpr std::size_t kMemory = 6;
// The Wolfe conditions, and the slope that shows a fall where the loss is flat.
constexpr double kLeastFall = 1e-4;
constexpr double kMostSlopeLeft = 0.9;
constexpr double kMostOvershoot = 0.8;
constexpr int kMostTrials = 20;

struct Point {
  mat x;
  EigenPairs axes;
  mat gradient;
  double loss = 0;
};

struct Secant {
  mat step;
  mat gradient_change;
  double curvature;
};

void evaluate(const Runtime& runtime, FactorLoss& loss, Point& point) {
  point.axes = symmetric_eigen(cross(runtime, point.x, point.x));
  point.loss = loss.evaluate(point.x, point.axes, point.gradient);
}

// Divides v by the approximate curvature at `point`.
mat precondition(const Runtime& runtime, const FactorLoss& loss,
                 const Point& point, const mat& v) {
  const vec& values = point.axes.values;
  const mat& rotation = point.axes.vectors;
  vec outside(values.n_elem);
  mat inside = rotation.t() * cross(runtime, point.x, v) * rotation;
  for (uword j = 0; j < values.n_elem; ++j) {
    outside[j] = 1 / loss.curvature_outside(values[j]);
    for (uword i = 0; i < values.n_elem; ++i) {
      const double within = 1 / loss.curvature_inside(values[i], values[j]);
      inside.at(i, j) *= (within - outside[j]) / values[i];
    }
  }
  mat result = multiply(runtime, v, point.axes.compose(outside));
  add_product(runtime, result, point.x, rotation * inside * rotation.t());
  return result;
}

// The same, with all that the loss knows of its curvature.
mat informed_step(const Runtime& runtime, const FactorLoss& loss,
                  const Point& point, const mat& v) {
  mat step = precondition(runtime, loss, point, v);
  const mat further = loss.further_step(point.x, point.axes, v);
  if (!further.empty()) step += further;
  return step;
}

double relative_size(const Runtime& runtime, const Point& point, const mat& v) {
  const mat& rotation = point.axes.vectors;
  const mat gram = rotation.t() * cross(runtime, v, v) * rotation;
  return std::sqrt(arma::abs(gram.diag() / point.axes.values).max());
}

// The share of a preconditioned step to trust. Where noise variances near their
// floor, the loss curves many times more than the preconditioner knows, and the
// latest secant shows by how much (Nocedal and Wright 2006, equation 7.20).
double trusted_share(const Runtime& runtime, const FactorLoss& loss,
                     const Point& point, const Secant& latest) {
  const mat& change = latest.gradient_change;
  const double expected = inner_product(
      runtime, change, informed_step(runtime, loss, point, change));
  return latest.curvature / std::max(latest.curvature, expected);
}

// The inverse Hessian times the gradient, by the two-loop recursion.
mat newton_step(const Runtime& runtime, const FactorLoss& loss,
                const Point& point, const std::deque<Secant>& secants) {
  mat v = point.gradient;
  std::vector<double> weights(secants.size());
  for (std::size_t i = secants.size(); i-- > 0;) {
    const Secant& pair = secants[i];
    weights[i] = inner_product(runtime, pair.step, v) / pair.curvature;
    add_scaled(runtime, v, -weights[i], pair.gradient_change);
  }
  v = informed_step(runtime, loss, point, v);
  v *= trusted_share(runtime, loss, point, secants.back());
  for (std::size_t i = 0; i < secants.size(); ++i) {
    const Secant& pair = secants[i];
    const double back = inner_product(runtime, pair.gradient_change, v);
    add_scaled(runtime, v, weights[i] - back / pair.curvature, pair.step);
  }
  return v;
}

// Searches along -direction for a Wolfe point. Near the optimum the loss is
// flat to rounding, so there the slope decides (Hager and Zhang 2005).
bool line_search(const Runtime& runtime, FactorLoss& loss, const Point& from,
                 const mat& direction, Point& to) {
  const double slope = -inner_product(runtime, from.gradient, direction);
  if (!(slope < 0)) return false;
  const double rounding = kLossRounding * std::abs(from.loss);
  // No axis moves by more than twice its length.
  const double longest = 2 / relative_size(runtime, from, direction);
  double length = std::min(1.0, longest / 2);
  double low = 0;
  double high = HUGE_VAL;
  for (int trial = 0; trial < kMostTrials; ++trial) {
    to.x = from.x;
    add_scaled(runtime, to.x, -length, direction);
    evaluate(runtime, loss, to);
    const double new_slope = -inner_product(runtime, to.gradient, direction);
    const double rise = to.loss - from.loss;
    const bool lower =
        rise <= kLeastFall * length * slope ||
        (rise <= rounding && new_slope <= -kMostOvershoot * slope);
    if (lower && (new_slope >= kMostSlopeLeft * slope || length >= longest))
      return true;
    if (lower) {
      low = length;
      length =
          std::isinf(high) ? std::min(4 * length, longest) : (low + high) / 2;
    } else {
      high = length;
      // The minimum of the parabola through what is known, kept in bounds.
      const double guess = -slope * length / (2 * (rise / length - slope));
      const double gap = high - low;
      length = std::fmin(std::fmax(guess, low + 0.1 * gap), low + 0.6 * gap);
    }
  }
  return false;
}

// At the pace of the later half of the steps that were taken.
double steps_left(const std::vector<Iterate>& path, uword taken,
                  double tolerance) {
  const uword half = taken / 2;
  const double now = path.back().change;
  const double gained = std::log(path[path.size() - 1 - half].change / now);
  return gained > 0 ? half * std::log(now / tolerance) / gained : HUGE_VAL;
}

}  // namespace

uword count_components(const vec& values, double scale) {
  const auto carried = arma::accu(values > 1e-10 * std::max(values[0], scale));
  if (carried == 0) throw Failure("components", 0);
  return carried;
}

Outcome descend(const Runtime& runtime, FactorLoss& loss, mat& x,
                double tolerance, uword max_steps, std::vector<Iterate>& path) {
  Point point;
  Point next;
  point.x = std::move(x);
  evaluate(runtime, loss, point);
  std::deque<Secant> secants;
  Outcome outcome = Outcome::kOutOfSteps;
  const double scale = point.axes.values[0];
  for (uword step = 0;; ++step) {
    const uword carried = count_components(point.axes.values, scale);
    if (carried < point.x.n_cols) {
      point.x =
          multiply(runtime, point.x, point.axes.vectors.head_cols(carried));
      evaluate(runtime, loss, point);
      secants.clear();
    }
    const mat plain = precondition(runtime, loss, point, point.gradient);
    path.push_back({point.loss, relative_size(runtime, point, plain)});
    if (path.back().change <= tolerance) outcome = Outcome::kConverged;
    if (outcome == Outcome::kConverged || step == max_steps) break;
    loss.learn_curvature(point.x, point.axes, step,
                         steps_left(path, step, tolerance));

    if (secants.empty() ||
        !line_search(runtime, loss, point,
                     newton_step(runtime, loss, point, secants), next)) {
      secants.clear();
      if (!line_search(runtime, loss, point, plain, next)) {
        outcome = Outcome::kStalled;
        break;
      }
    }
    // The old point's memory becomes the new secant, which points backward.
    std::swap(point, next);
    add_scaled(runtime, next.x, -1, point.x);
    add_scaled(runtime, next.gradient, -1, point.gradient);
    const double curvature = inner_product(runtime, next.x, next.gradient);
    if (curvature > 0) {
      secants.push_back(
          {std::move(next.x), std::move(next.gradient), curvature});
    }
    if (secants.size() > kMemory) {
      next.x = std::move(secants.front().step);
      secants.pop_front();
    }
  }
  x = std::move(point.x);
  return outcome;
}

}  // namespace acerl
