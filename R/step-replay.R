#' Learned steps
#'
#' A step takes networks, learns from them, and returns networks that remember
#' what it learned: see [to_tangent()], [adjust_for()] and [harmonize()]. Steps
#' can be chained, and `print()` lists them.
#'
#' @section Replay:
#' Fits and models inherit the steps, and replay each once on new data, after
#' the transform. New subjects bring the columns that the steps need in their
#' [subject_data()]. A step replays on the nodes that it was learned on,
#' whatever was subset after it. Data that carry the same learned step skip it.
#' Data that carry one learned apart are refused, by `predict()` and by `c()`.
#'
#' To estimate an error, give the steps to [assess_outcome()] or [tune_acerl()]
#' as `prepare`, so that they never see the test subjects.
#'
#' @section An unseen site:
#' Nothing is learned from new subjects, but for the correction of a site that
#' was not in training. It comes from that site's new subjects, of whom there
#' must be at least 10. This assumes the case mix of the training data, and
#' would make a clinic of patients look average, so it gives a warning.
#'
#' @section The outcome:
#' A step that removes the outcome leaves nothing to find, and one that keeps it
#' plants it in the data. Models, assessments, guides and edge tests refuse such
#' an outcome, and warn if the step's variables explain over 80% of it.
#' @family steps
#' @name steps
NULL

#' A step that has been learned
#' @param name String: its function. `apply_step()` needs a method for the class
#'   `<name>_step`.
#' @param label String: how `print()` lists it.
#' @param x Networks: the training subjects.
#' @param learned List: all that the method needs.
#' @param kept,removed Data frames or `NULL`: the variables that it protects and
#'   that it takes out, named like their columns of the subject table.
#' @noRd
new_step <- function(name, label, x, learned, kept = NULL, removed = NULL) {
  step <- list(
    name = name, label = label, subjects = nrow(x),
    input = edge_index(layout_of(x)), learned = learned,
    kept = names(kept), removed = names(removed),
    groups = names(Filter(Negate(is.numeric), removed)),
    signatures = vapply(c(kept, removed), variable_signature, "")
  )
  step$key <- rlang::hash(list(name, learned_keys(layout_of(x)), learned))
  structure(step, class = paste0(name, "_step"))
}

#' The networks with new weights; their columns are those of the step's `input`
#' @param backing String or `NULL`: a file for the result.
#' @noRd
apply_step <- function(step, x, backing) UseMethod("apply_step")

#' Apply a step, and have the networks remember it
#' @noRd
take_step <- function(step, x, backing = NULL) {
  backing <- local_backing(backing)
  with_step(apply_step(step, x, backing), step)
}

#' New data as the training data were: transformed, stepped and aligned
#' @param newdata Anything that `as_networks()` takes, or one subject's edges.
#' @param layout The training layout.
#' @return Networks whose columns are those of `layout`, with their own subject
#'   table.
#' @noRd
new_data <- function(newdata, layout) {
  x <- raw_networks(newdata, first_layout(layout))
  steps <- pending_steps(layout_of(x), layout)
  x <- transform_like(x, layout)
  for (step in steps) x <- take_step(step, align_edges(x, step$input))
  align_edges(x, layout)
}

#' The steps that new data have yet to take
#' @param found,wanted Layouts: of the new data, and of training.
#' @noRd
pending_steps <- function(found, wanted) {
  taken <- learned_keys(found)
  foreign <- which(is.na(learned_keys(wanted)[seq_along(taken)]) |
    taken != learned_keys(wanted)[seq_along(taken)])
  if (length(foreign) > 0) {
    fail("steps", c(
      "The new data carry a step, {labels_of_steps(found)[foreign[1]]}, that was
       not learned with the training data.",
      i = "Give them without steps: those of training are replayed."
    ))
  }
  steps <- steps_of(wanted)
  steps[seq_along(steps) > length(taken)]
}
