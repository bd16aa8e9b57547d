// The unweighted fit of a support that has more edges than subjects.
//
// N = X'X - Psi, so its eigenvector for the value l is u = (I + Psi / l)^-1 X's
// for a vector s with one entry a subject, which solves
//   X (I + Psi / l)^-1 X' s = l s.
// With many edges Psi is small beside l, and that n x n matrix hardly changes
// with l or with the masks. So one such matrix H gives the start, and nearly
// the Newton step for every s. Each step takes one pass, and gains one or two
// digits even where the spectrum has no gap. If H proves too far off, it is
// formed again for the last wanted l: the larger ones have gaps that make up
// for it.
#pragma once

#include <vector>

#include "core/data/edge_data.h"
#include "core/embedding/gram_model.h"
#include "core/embedding/options.h"
#include "core/linalg/descent.h"

namespace acerl {

// Replaces fit.rows.q by each iterate that is no worse than the end of `path`,
// and appends it there. `data` has the edges of the fit's support. Returns
// whether it converged; it does not if the last component is faint.
bool fit_in_subject_space(const EdgeData& data, const FitOptions& options,
                          double tolerance, GramModel& model, Fit& fit,
                          std::vector<Iterate>& path);

}  // namespace acerl
