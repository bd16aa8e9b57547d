// Limits for each edge, within which a few extreme subjects cannot make a
// component of their own.
#pragma once

#include "core/compute/runtime.h"
#include "core/data/data_matrix.h"

namespace acerl {

constexpr double kClipAt = 3;
constexpr int kClippings = 2;

// The share of the values that are missing.
struct Gaps {
  vec of_subjects;
  vec of_edges;
};

struct Clipping {
  vec low;
  vec high;
  // Of the clipped values, as in Moments.
  vec mean;
  vec sd;
  vec kurtosis;  // of those that were observed
  Gaps gaps;
};

// Twice over, clips each edge at 3 standard deviations of its observed values
// from their mean. The edges must vary, and have no infinite value.
Clipping clip_edges(const Runtime& runtime, const DataMatrix& x,
                    const uvec& columns);

}  // namespace acerl
