// What the plain and the noise-weighted loss differ in. Both are the
// contrastive loss, each in its own units of the edges.
#pragma once

#include <vector>

#include "core/data/edge_data.h"
#include "core/embedding/gram_model.h"
#include "core/embedding/options.h"
#include "core/embedding/start.h"
#include "core/linalg/descent.h"

namespace acerl {

class Loss {
 public:
  virtual ~Loss() = default;

  // For each edge, the variance that counts as 1 in the loss at the loadings q.
  virtual vec units(const Runtime& runtime, const mat& q,
                    const vec& variance) const = 0;
  virtual bool has_fixed_units() const = 0;
  // Edges are kept by |q_e|^2 over this.
  virtual vec ranking_units(const vec& variance) const = 0;

  // A start for either solver, from `depth` blocks of Lanczos.
  virtual Start start(const EdgeData& data, const FitOptions& options,
                      uword depth) const = 0;
  // The expected solver's fit, from the starts that suit this loss.
  virtual Fit search(const EdgeData& data, const FitOptions& options) const = 0;
  // Improves fit.rows.q on all edges of `data`, in at most options.inner steps.
  virtual Outcome minimise(const EdgeData& data, const FitOptions& options,
                           double tolerance, GramModel& model, Fit& fit,
                           std::vector<Iterate>& path) const = 0;
  // The last word on any solver's rows.
  virtual void polish(const EdgeData& data, Masking masking,
                      SparseRows& rows) const = 0;
};

const Loss& plain_loss();
const Loss& weighted_loss();

}  // namespace acerl
