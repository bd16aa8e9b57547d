// Leading eigenvalues of the data's covariance and its relatives.
#pragma once

#include "core/data/edge_data.h"
#include "core/linalg/lanczos.h"

namespace acerl {

// Extra columns in a block, which speed up the wanted ones.
constexpr uword kGuardColumns = 5;

// Eigenvalues to a few percent, from vectors near the wanted ones or from none.
inline LanczosOptions from_good_guess(uword wanted) {
  return {wanted, 3, 0.07, 8};
}
inline LanczosOptions from_no_guess(uword wanted) {
  return {wanted, 7, 0.07, 3};
}

// Does it take less to form and decompose X X' than to run Lanczos?
inline bool gram_is_cheap(const EdgeData& data) {
  constexpr uword kMostSubjects = 200;
  constexpr uword kLeastEdgesEach = 4;
  return data.subjects() <=
         std::min(kMostSubjects, data.edges() / kLeastEdgesEach);
}

// A fixed edges x columns block. Its rows are keyed by the rank of each edge's
// variance, so that it follows the edges when they are reordered.
mat probe_block(const Runtime& runtime, const vec& variance, uword columns);

// The leading eigenpairs of offdiag(M), from the block `start`.
EigenPairs offdiagonal_eigenpairs(const EdgeData& data, mat start,
                                  const LanczosOptions& options);
// The same from one cycle of `depth` blocks, in half the passes.
EigenPairs rough_offdiagonal_eigenpairs(const EdgeData& data, mat start,
                                        uword depth, uword wanted, uword spare);

// The rank of the centred data, or `at_most` if that is lower.
uword data_rank(const EdgeData& data, uword at_most);

// Throws Failure("rank") if the centred data have a rank below `rank`.
void require_data_rank(const EdgeData& data, uword rank);

// The leading eigenpairs of M - diag(deficit) - Q Q', to a few percent: the
// components that would follow those of Q. `guess` may hold vectors near them.
EigenPairs next_eigenpairs(const EdgeData& data, const vec& deficit,
                           const mat& q, uword count, const mat& guess = {});

}  // namespace acerl
