// The weights where they lie: column-major memory that the caller owns, which
// may be a mapped file, and the rows of it that are the subjects.
#pragma once

#include <cstddef>
#include <memory>

#include "core/compute/armadillo.h"

namespace acerl {

struct DataMatrix {
  const double* values = nullptr;
  uword stored_rows = 0;
  std::shared_ptr<const uvec> rows;  // null for all, in their order
  bool complete = false;     // the columns in use are known to be finite
  uword stored_columns = 0;  // 0 if that is not known

  uword subjects() const { return rows ? rows->n_elem : stored_rows; }

  const double* column(uword position) const {
    return values + static_cast<std::size_t>(position) * stored_rows;
  }

  // The values of `count` subjects from `first` on: in place if they are
  // adjacent, and otherwise gathered into `buffer`.
  const double* read(uword position, std::size_t first, std::size_t count,
                     double* buffer) const {
    const double* stored = column(position);
    if (!rows) return stored + first;
    const uword* row = rows->memptr() + first;
    for (std::size_t i = 0; i < count; ++i) buffer[i] = stored[row[i]];
    return buffer;
  }
};

}  // namespace acerl
