# Guided fits: an outcome chooses the edges, and ACERL learns their loadings.

# Check the `guide` that a user gave.
# Returns a list from `prepare_guide()`.
check_guide <- function(data, guide, sparsity) {
  if (keeps_all(sparsity)) {
    fail("sparsity", c(
      "{.arg guide} chooses which edges to keep, so it needs a
       {.arg sparsity}.",
      i = "Give the number of edges, such as {.code sparsity = 150}."
    ))
  }
  x <- data$networks
  y <- outcome_of(x, guide, arg = "guide")
  check_untouched(x, y, "guide")
  if (length(guide) == 1) {
    return(prepare_guide(data, y, guide, column = guide))
  }
  label <- "a trait"
  if (is.factor(y)) label <- paste(nlevels(droplevels(y)), "classes")
  prepare_guide(data, y, label)
}

# An outcome as the core takes it: an orthonormal basis of its centred columns.
# `label` (string): what to call it.
# `column` (string or `NULL`): its name in the subject table.
prepare_guide <- function(data, y, label, column = NULL) {
  columns <- outcome_matrix(y)
  # Centred, the indicator of one class follows from the others.
  if (is.factor(y)) columns <- columns[, -1, drop = FALSE]
  if (ncol(columns) == 0 || all(columns == columns[1])) {
    fail("outcome", "{.arg guide} has a single class or value in these
                     subjects: at least two are needed.")
  }
  centred <- scale(columns / max(abs(columns)), scale = FALSE)
  # The constant takes up what rounding leaves of the mean.
  basis <- qr.Q(qr(cbind(1, centred)))[, -1, drop = FALSE]
  list(basis = basis, label = label, column = column)
}

# The varying edges, best first, for fits of one rank and any sparsity.
# Returns a list of the `order`, the `guide`, and the `columns_read`.
rank_guided_edges <- function(data, guide, rank, control) {
  core <- run_core(
    cpp_guided_merit, data$view, guide$basis, rank,
    threads = control$threads, progress = control$progress
  )
  list(
    order = order(core$merit, decreasing = TRUE), guide = guide,
    columns_read = core$columns_read
  )
}

is_guided <- function(fit) !is.null(guide_label(fit))

# The guide's column or a description of it; `NULL` without a guide.
guide_label <- function(fit) fit[["guide"]]

# The guide's column in the subject table; `NULL` unless it was given by name.
guide_column <- function(fit) fit[["guide_column"]]
