// What a fit is asked for, and what it gives back.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "core/compute/armadillo.h"
#include "core/embedding/masks.h"

namespace acerl {

class Loss;

enum class Solver { kExpected, kSampled };

// A fit this rough ranks the edges, or starts another fit, well enough.
constexpr double kRoughTolerance = 1e-2;

struct FitOptions {
  const Loss* loss = nullptr;
  uword rank = 1;
  uword sparsity = 1;  // at most the number of varying edges
  uword further = 0;   // components past the rank whose variance is wanted
  Solver solver = Solver::kExpected;
  Masking masking = Masking::kAdaptive;
  uword fantope_edges = 0;  // 0 for the spectral start
  double step = 0;
  uword inner = 1;
  uword outer = 1;
  double tolerance = 0;
  mat gram;  // `first_gram()` of the data or near it, if that is at hand
};

// The nonzero rows of an embedding.
struct SparseRows {
  uvec support;  // increasing
  mat q;

  mat dense(uword edges) const {
    mat all(edges, q.n_cols, arma::fill::zeros);
    all.rows(support) = q;
    return all;
  }
};

struct HistoryRow {
  uword round;
  double loss;
  double change;
};

struct Fit {
  SparseRows rows;
  bool converged = false;
  std::vector<HistoryRow> history;
  std::set<std::string> iterations;  // the names of those that ran
  // What the solver has learned of the components past the rank, if anything:
  // guesses at their vectors, or their variances.
  mat further;
  vec next_values;
  // For a sparse fit, the edges that stand out in rank + further components.
  uvec candidates;
};

}  // namespace acerl
