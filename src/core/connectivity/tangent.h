// Correlation matrices in the tangent space at a reference G: the entries of
// logm(W C W), where C = (1 - k) R + k I and W = G^(-1/2).
#pragma once

#include <cstddef>
#include <vector>

#include "core/compute/runtime.h"

namespace acerl {

// Subjects x edges, column-major and finite. The edges are all pairs of nodes,
// in any order.
struct Correlations {
  const double* values;
  std::size_t subjects;
  std::size_t nodes;
  // Each edge's nodes, counted from 0.
  std::vector<std::size_t> from;
  std::vector<std::size_t> to;
  // The values are atanh(R).
  bool fisher_z;
};

// The sum of R over the subjects, for each edge.
std::vector<double> correlation_sums(const Runtime& runtime,
                                     const Correlations& data);

// Writes subjects x edges to `tangent`. `whitener` is W, nodes x nodes.
// Returns NaN for each subject whose C has all eigenvalues above `least`. For
// any other it returns the lowest eigenvalue of R, and leaves the row alone.
std::vector<double> tangent_edges(const Runtime& runtime,
                                  const Correlations& data, double shrinkage,
                                  double least, const double* whitener,
                                  double* tangent);

}  // namespace acerl
