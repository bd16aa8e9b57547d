# Many small linear systems at once, which is far quicker than a solve() each.

# In a system with entries of about 1, a pivot up to this is zero. A smaller one
# would magnify rounding until a later zero passed for a pivot.
least_pivot <- 1e-8

# Solve symmetric positive semidefinite systems, by elimination in step.
# `lefts` (numeric matrix): one row a system, holding its matrix.
# `rights` (numeric matrix): one row a system.
# Returns a matrix like `rights`, with `NA` for each singular system.
solve_each <- function(lefts, rights) {
  order <- ncol(rights)
  column <- function(k) (k - 1) * order + seq_len(order)
  columns <- lapply(seq_len(order), function(k) {
    lefts[, column(k), drop = FALSE]
  })
  pivots <- rights
  singular <- logical(nrow(rights))
  for (k in seq_len(order)) {
    singular <- singular | columns[[k]][, k] <= least_pivot
    pivot <- replace(columns[[k]][, k], singular, 1)
    # Row k is taken out of all the other rows.
    factors <- columns[[k]] / pivot
    factors[, k] <- 0
    for (j in seq_len(order - k) + k) {
      columns[[j]] <- columns[[j]] - factors * columns[[j]][, k]
    }
    rights <- rights - factors * rights[, k]
    pivots[, k] <- pivot
  }
  rights[singular, ] <- NA
  rights / pivots
}
