# What a layout remembers of how its weights were made: a transform, then steps.

#' A layout that says what the columns are, and no more
#' @noRd
edge_index <- function(layout) {
  layout[c("steps", "node_table")] <- NULL
  layout["transform"] <- list(NULL)
  layout
}

#' The layout that raw data must have, before any step
#' @noRd
first_layout <- function(layout) {
  if (length(layout$steps) > 0) layout$steps[[1]]$input else layout
}

#' @param step A step that they have just taken.
#' @noRd
with_step <- function(x, step) {
  layout <- x$layout
  layout$steps <- c(layout$steps, list(step))
  with_fields(x, layout = layout)
}

#' @param a,b Layouts.
#' @noRd
same_processing <- function(a, b) {
  same_transform(a$transform, b$transform) &&
    identical(learned_keys(a), learned_keys(b))
}

#' What tells each learned step of a layout from any other
#' @noRd
learned_keys <- function(layout) vapply(layout$steps, `[[`, "", "key")

#' The transform and the steps in words, for print methods
#' @noRd
describe_processing <- function(layout) {
  if (!is.null(layout$transform)) {
    say("Transform: {transform_label(layout$transform)}")
  }
  for (k in seq_along(layout$steps)) {
    step <- layout$steps[[k]]
    say("Step {k}: {step$label}, learned on {step$subjects} subjects")
  }
}
