// Sums of squared scores, which are the middle of a sandwich variance.
#pragma once

#include "core/data/edge_data.h"

namespace acerl {

// A symmetric q x q matrix is stored as its upper triangle, column by column.
inline uword triangle_size(uword order) { return order * (order + 1) / 2; }

struct Sandwich {
  // A row for each edge: the sum over groups of U U', where U is the group's
  // sum of weights times residuals.
  mat middle;
  mat powers;  // the sums of the residuals' second, third and fourth powers
};

// The residuals are those on the orthonormal `basis`. `groups` count from 0.
Sandwich edge_sandwich(const EdgeData& data, const mat& basis,
                       const mat& weights, const uvec& groups);

// u' V^-1 u for each row of `u` and of the triangles `v`, which are both
// overwritten. A direction without variance counts for nothing.
void quadratic_forms(Strided<double> u, Strided<double> v, uword rows,
                     uword order, double* forms);

}  // namespace acerl
