#include "core/data/whitening.h"

#include <array>
#include <cmath>
#include <utility>

#include "core/data/clipping.h"
#include "core/linalg/algebra.h"

namespace acerl {
namespace {

// Clipping that leaves less of an edge's squares than this has met an outlier.
constexpr double kOrdinaryShare = 0.95;
constexpr int kMostProjections = 3;

// An outlier that a person's scans share can lie within the `limit` of each.
void clip_mean(const uvec& scans, double limit, double* x) {
  const auto size = static_cast<double>(scans.n_elem);
  double sum = 0;
  for (const uword i : scans) sum += x[i];
  if (sum * sum <= limit * limit * size) return;
  const double excess =
      (sum - std::copysign(limit * std::sqrt(size), sum)) / size;
  for (const uword i : scans) x[i] -= excess;
}

}  // namespace

double Whitening::clip(const Kernels& kernels, mat& white) const {
  double* x = white.memptr();
  const uword n = white.n_elem;
  const double before = kernels.dot(x, x, n);
  double squares = before;
  for (int i = 0; i < kClippings; ++i) {
    const double limit = kClipAt * std::sqrt(squares / static_cast<double>(n));
    kernels.centre(x, n, {0, -limit, limit}, x);
    if (inverse_root.blocks().size() < n) {
      for (const uvec& scans : inverse_root.blocks())
        clip_mean(scans, limit, x);
    }
    const double left = kernels.dot(x, x, n);
    if (std::exchange(squares, left) == left) break;
  }
  return squares > 0 ? squares / before : 1;
}

// Removing covariates has spread each outlier over other subjects, and the
// projection gathers it again from there. So an edge with an outlier is
// projected and clipped in turn.
double Whitening::apply(const Kernels& kernels, const double* weights,
                        Centring by, double* scratch, mat& white) const {
  const uword n = white.n_elem;
  const bool adjusted = removed.n_cols > 1;
  std::array<double, 2> raw{};
  if (adjusted) kernels.shifted_sums(weights, n, by.mean, raw.data());
  kernels.centre(weights, n, by, scratch);
  inverse_root.multiply(kernels, scratch, white.memptr());
  double kept = clip(kernels, white);
  bool outlier =
      adjusted && (kept < kOrdinaryShare ||
                   kernels.dot(scratch, scratch, n) < kOrdinaryShare * raw[1]);
  for (int round = 0; outlier && round < kMostProjections; ++round) {
    remove_span(kernels, removed, white);
    const double share = clip(kernels, white);
    kept *= share;
    outlier = share < kOrdinaryShare;
  }
  return 1 / std::sqrt(kept);
}

}  // namespace acerl
