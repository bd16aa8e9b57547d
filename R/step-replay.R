#' Learned steps
#'
#' A *step* is preprocessing that is estimated from the data: [to_tangent()],
#' [adjust_for()] or [harmonize()]. It returns networks that remember the
#' estimates, so that new subjects can be processed in the same way. Steps can
#' be chained, and `print()` lists them.
#'
#' @section New subjects:
#' Fits and models remember the steps of their training data. They apply each
#' step once to new data, after the transform, and with the estimates from
#' training. New subjects need the columns that the steps use, such as the site,
#' in their [subject_data()]. They also need all the nodes that a step was
#' learned on, even if you dropped some nodes afterwards.
#'
#' Data that have already been through the same learned step skip it. Data on
#' which the step was learned separately are not comparable, and are refused by
#' `predict()` and by `c()`.
#'
#' `predict(steps, x)` gives networks `x` after the transform and the steps that
#' the networks `steps` have learned. So a correction can be learned from
#' controls alone, and applied to everyone.
#'
#' To estimate a prediction error, give the steps to [assess_outcome()] or
#' [tune_acerl()] as `prepare`. They are then never learned from test subjects.
#'
#' @section An unseen site:
#' Nothing is estimated from new subjects, with one exception. A site that was
#' not in training is corrected using its own new subjects, of whom there must
#' be at least 10. This assumes that they are a similar mix of cases to the
#' training subjects: a clinic that sends only patients would be made to look
#' average. So it gives a warning.
#'
#' @section The outcome:
#' A step must not use the outcome. Regressing it out leaves nothing to find,
#' and naming it as `keep` in [harmonize()] writes it into the data. Models,
#' assessments, guided fits and edge tests refuse an outcome that a step has
#' used. They warn if the step's variables explain over 80% of it.
#'
#' A variable that [harmonize()] keeps is written into the data too. If it goes
#' with the outcome, as age often does, even networks of pure noise then predict
#' that outcome. Assessments and tuning warn of this.
#' @param object Networks that have been through some steps.
#' @param newdata Networks, or anything that [as_networks()] takes.
#' @param ... Must be empty.
#' @return `predict()`: the networks `newdata` after those steps.
#' @family steps
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' controls <- adjust_for(subset(x, diagnosis == "control"), "motion")
#' predict(controls, x)
#' @name steps
NULL

#' @rdname steps
#' @export
predict.networks <- function(object, newdata, ...) {
  check_given()
  check_no_dots(...)
  layout <- layout_of(check_networks(object))
  if (length(steps_of(layout)) == 0) {
    fail("steps", c(
      "These networks have learned no step, so there is nothing to apply.",
      i = "To predict an outcome, see {.fn fit_outcome} and {.fn fit_ridge}."
    ))
  }
  new_data(newdata, layout)
}

# A step that has been learned.
# `name` (string): its function. `apply_step()` needs a method for the class
#   `<name>_step`.
# `label` (string): how `print()` lists it.
# `x` (networks): the training subjects.
# `learned` (list): all that the method needs.
# `kept`, `removed` (data frames or `NULL`): the variables that it protects and
#   that it takes out, named like their columns of the subject table.
new_step <- function(name, label, x, learned, kept = NULL, removed = NULL) {
  step <- list(
    name = name, label = label, subjects = nrow(x),
    input = edge_index(layout_of(x)), learned = learned,
    kept = names(kept), removed = names(removed),
    groups = names(Filter(Negate(is.numeric), removed)),
    digests = vapply(c(kept, removed), variable_digest, "")
  )
  structure(step, class = paste0(name, "_step"))
}

# The networks with new weights; their columns are those of the step's `input`.
# `backing` (string or `NULL`): a file for the result.
apply_step <- function(step, x, backing) UseMethod("apply_step")

# Apply a step, and have the networks remember it.
take_step <- function(step, x, backing = NULL) {
  backing <- local_backing(backing)
  with_step(apply_step(step, x, backing), step)
}

# New data as the training data were: transformed, stepped and aligned.
# `newdata`: anything that `as_networks()` takes, or one subject's edges.
# `layout` (the training layout).
# Returns networks whose columns are those of `layout`, with their own subject
# table.
new_data <- function(newdata, layout) {
  x <- raw_networks(newdata, first_layout(layout))
  steps <- pending_steps(layout_of(x), layout)
  x <- transform_like(x, layout)
  for (step in steps) x <- take_step(step, align_edges(x, step$input))
  align_edges(x, layout)
}

# The steps that new data have yet to take.
# `found`, `wanted` (layouts): of the new data, and of training.
pending_steps <- function(found, wanted) {
  foreign <- which(!shared_steps(found, wanted))
  if (length(foreign) > 0) {
    fail("steps", c(
      "The new data carry a step, {labels_of_steps(found)[foreign[1]]}, that was
       not learned with the training data.",
      i = "Give them without steps: those of training are replayed."
    ))
  }
  steps <- steps_of(wanted)
  steps[seq_along(steps) > length(steps_of(found))]
}
