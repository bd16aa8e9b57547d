// How an outcome ranks the edges of a guided fit.
#pragma once

#include "core/data/edge_data.h"

namespace acerl {

// `basis` is an orthonormal basis Y of the centred outcome. B = X'Y holds its
// effects, and the residuals X - Y B' have the variances m. A rough fit of them
// gives Q and Psi, and with W = Psi^-1 Q the part of the effects that these
// shared factors do not explain is A = B - Q (I + Q'W)^-1 W'B. The merit of an
// edge is |B_e / sqrt(m_e) + A_e / sqrt(psi_e)|, and is infinite if the outcome
// explains it exactly.
vec guided_merit(const EdgeData& data, const mat& basis, uword rank);

}  // namespace acerl
