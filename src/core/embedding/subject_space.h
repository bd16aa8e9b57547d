// The unweighted fit of all edges, when they far outnumber the subjects.
//
// N = X'X - Psi, so its eigenvector for the value l is u = (I + Psi / l)^-1 X's
// for a vector s with one entry a subject, which solves
//   X (I + Psi / l)^-1 X' s = l s.
// With many edges Psi is small beside l, and that n x n matrix hardly changes
// with l or with the masks. So one such matrix H, formed once,
// gives the start, and nearly the Newton step for every s. Each step takes one
// pass, and gains one or two digits even where the spectrum has no gap.
#pragma once

#include <optional>

#include "core/data/edge_data.h"
#include "core/embedding/options.h"

namespace acerl {

// About what a fit costs, in passes. It is infinite where H would be too large
// or too far off.
double subject_space_passes(const EdgeData& data);

// A fit that has not converged is still a good start. There is none if the
// last component is faint.
std::optional<Fit> fit_in_subject_space(const EdgeData& data,
                                        const FitOptions& options);

}  // namespace acerl
