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
  prepare_guide(data, y, outcome_kind(y)$describe(y))
}

# An outcome as the core takes it: an orthonormal basis of its centred columns.
# `label` (string): what to call it.
# `column` (string or `NULL`): its name in the subject table.
prepare_guide <- function(data, y, label, column = NULL) {
  columns <- outcome_kind(y)$contrasts(y)
  if (ncol(columns) == 0 || all(columns == columns[1])) {
    fail("outcome", "{.arg guide} has a single class or value in these
                     subjects: at least two are needed.")
  }
  centred <- scale(columns / max(abs(columns)), scale = FALSE)
  # The constant takes up what rounding leaves of the mean.
  basis <- qr.Q(qr(cbind(1, centred)))[, -1, drop = FALSE]
  list(
    basis = basis, label = label, column = column, digest = variable_digest(y)
  )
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

# The fit of the edges that a guide chose, as a fit of all the data.
# `seen`: `data` with those edges alone.
# `ranking`: list from `rank_guided_edges()`.
as_guided <- function(fit, data, seen, ranking) {
  read <- (fit$passes - 1) * length(seen$varying) + ranking$columns_read
  fit$passes <- 1 + read / length(data$varying)
  fit$guide <- ranking$guide$label
  fit$guide_column <- ranking$guide$column
  fit$guide_digest <- ranking$guide$digest
  structure(fit, class = c("guided_fit", class(fit)))
}

#' @export
describe_fit.guided_fit <- function(fit) {
  c(NextMethod(), paste("Guided by", fit$guide))
}

#' @export
fit_arguments.guided_fit <- function(fit, changed) {
  if (is.null(guide_column(fit))) require_again("guide", changed)
  arguments <- c(NextMethod(), list(guide = guide_column(fit)))
  replace(arguments, "control", list(control_arguments(fit, TRUE, changed)))
}

#' @export
fit_caveat.guided_fit <- function(fit, about) {
  switch(about,
    variance = paste(
      "A guide chose these edges, which makes a large first component even on",
      "pure noise."
    ),
    training = paste(
      "A guided fit's training scores are optimistic: they follow the guide",
      "even on pure noise."
    )
  )
}

# Its edges were not chosen to suit its components.
#' @export
has_honest_spectrum.guided_fit <- function(fit) TRUE

# Has a fit seen an outcome? Models and assessments must then allow for that.
is_guided <- function(fit) !is.null(guide_label(fit))

# The guide's column or a description of it; `NULL` without a guide.
guide_label <- function(fit) fit[["guide"]]

# The guide's column in the subject table; `NULL` unless it was given by name.
guide_column <- function(fit) fit[["guide_column"]]

# Its `variable_digest()`; `NULL` in a fit saved before format 4.
guide_digest <- function(fit) fit[["guide_digest"]]
