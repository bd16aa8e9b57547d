#include "core/findings/resampling.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/linalg/algebra.h"

namespace acerl {
namespace {

// A drawn outcome whose squared length falls below this lies in the span of the
// covariates.
constexpr double kLostColumn = 1e-12;

// Fisher-Yates on some entries of `order`.
void shuffle_entries(const Runtime& runtime, const uvec& entries, uvec& order) {
  for (uword left = entries.n_elem; left > 1; --left) {
    const auto pick =
        static_cast<uword>(runtime.uniform() * static_cast<double>(left));
    std::swap(order[entries[left - 1]],
              order[entries[std::min(pick, left - 1)]]);
  }
}

// For each row, the one whose outcome it takes.
uvec draw_donors(const Runtime& runtime, const TestDesign& design,
                 const std::vector<uvec>& blocks) {
  uvec giving = all_indices(design.units.size());
  for (const uvec& block : blocks) shuffle_entries(runtime, block, giving);
  uvec donors(design.outcome.n_rows);
  for (uword unit = 0; unit < giving.n_elem; ++unit) {
    const uvec& rows = design.units[unit];
    for (uword i = 0; i < rows.n_elem; ++i)
      donors[rows[i]] = design.units[giving[unit]][i];
    shuffle_entries(runtime, rows, donors);
  }
  return donors;
}

mat flipped_outcome(const Runtime& runtime, const TestDesign& design) {
  vec signs(design.outcome.n_rows);
  for (const uvec& rows : design.units) {
    signs(rows).fill(runtime.uniform() < 0.5 ? -1 : 1);
  }
  return design.outcome.each_col() % signs;
}

// Gram-Schmidt on `width` columns from `first`. A lost column becomes zero.
void orthonormalise_columns(const Kernels& kernels, mat& z, uword first,
                            uword width) {
  for (uword j = first; j < first + width; ++j) {
    double* column = z.colptr(j);
    for (uword k = first; k < j; ++k) {
      kernels.add_multiple(-kernels.dot(z.colptr(k), column, z.n_rows),
                           z.colptr(k), z.n_rows, column);
    }
    const double square = kernels.dot(column, column, z.n_rows);
    z.col(j) *= square > kLostColumn ? 1 / std::sqrt(square) : 0;
  }
}

}  // namespace

mat draw_outcomes(const Runtime& runtime, const TestDesign& design,
                  uword count) {
  std::vector<std::vector<uword>> members(design.blocks.max() + 1);
  for (uword unit = 0; unit < design.blocks.n_elem; ++unit)
    members[design.blocks[unit]].push_back(unit);
  const std::vector<uvec> blocks(members.begin(), members.end());
  const uword width = design.outcome.n_cols;
  mat z(design.outcome.n_rows, count * width, arma::fill::none);
  for (uword b = 0; b < count; ++b) {
    z.cols(b * width, (b + 1) * width - 1) =
        design.flips
            ? flipped_outcome(runtime, design)
            : mat(design.outcome.rows(draw_donors(runtime, design, blocks)));
  }
  if (design.nuisance.n_cols > 0) {
    add_product(runtime, z, design.nuisance,
                -cross(runtime, design.nuisance, z));
  }
  for (uword b = 0; b < count; ++b) {
    orthonormalise_columns(*runtime.kernels, z, b * width, width);
  }
  return z;
}

}  // namespace acerl
