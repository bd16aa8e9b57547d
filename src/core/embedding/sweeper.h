// Chooses supports. It keeps a pool of the best candidates of the last full
// sweep, so that most sweeps need no pass over the data.
#pragma once

#include "core/data/edge_data.h"
#include "core/embedding/loss.h"

namespace acerl {

class Sweeper {
 public:
  Sweeper(const EdgeData& data, const FitOptions& options)
      : data_(data),
        options_(options),
        all_(all_indices(data.edges())),
        ranking_units_(options.loss->ranking_units(data.variance())) {}

  // An edge off the support gets its row of N Q (Q'Q)^-1, in the units of the
  // loss. On the support that is the row of Q itself.
  SparseRows sweep(const SparseRows& rows, bool full);

 private:
  const EdgeData& data_;
  const FitOptions& options_;
  uvec all_;
  vec ranking_units_;
  uvec pool_;
};

}  // namespace acerl
