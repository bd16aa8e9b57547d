// The unweighted fit of all edges, when they far outnumber the subjects.
//
// N = X'X - Psi, so its eigenvector for the value l is u = (I + Psi / l)^-1 X's
// for a vector s with one entry a subject, which solves
//   X (I + Psi / l)^-1 X' s = l s.
// With many edges Psi is small beside l, and that n x n matrix hardly changes
// with l or with the masks. So one such matrix H, formed and decomposed once,
// gives the start, and nearly the Newton step for every s. Each step takes one
// pass, and gains one or two digits even where the spectrum has no gap.
#pragma once

#include <optional>

#include "edge_data.h"
#include "options.h"

namespace acerl {

// Is H likely to be accurate, and cheaper than the passes that it saves?
bool subject_space_pays(const EdgeData& data, const FitOptions& options);

// A fit that has not converged is still a good start. There is none if the
// last component is faint.
std::optional<Fit> fit_in_subject_space(const EdgeData& data,
                                        const FitOptions& options);

}  // namespace acerl
