#' Assess a frozen model on a new cohort
#'
#' External validation: a model is applied as it is to subjects that it has
#' never seen, and its predictions are compared with their outcomes. The
#' intervals are those of this very model, in the population of the new cohort.
#'
#' A model holds no data, but it does hold its training subjects' ids and
#' scores. A warning says if new subjects have those ids, or networks that score
#' exactly alike. It cannot recognise another scan of a training subject under a
#' new id.
#'
#' @param model A model from [fit_outcome()] or [fit_ridge()].
#' @param x The new networks, in any form that [predict.outcome_model()] takes.
#' @param y Their outcome, as in [fit_outcome()].
#' @param groups `NULL`, or labels of subjects who are not independent, such as
#'   a family: a column name, or a vector. A person's scans form a group
#'   automatically.
#' @return An [outcome_assessment] of one split and one method, `"model"`. For
#'   classes, its `predict()` has their probabilities too, and
#'   `plot(type = "calibration")` shows whether those hold.
#' @family outcomes
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(300, nodes = 20, rank = 3, noise = 2)
#' model <- fit_ridge(sim$x[1:100, ], sim$y[1:100])
#' found <- assess_model(model, sim$x[101:300, ], sim$y[101:300])
#' summary(found, "auc")
#' plot(found, "calibration")
#' @export
assess_model <- function(model, x, y, groups = NULL) {
  check_given()
  check_model(model)
  with_scratch_stores({
    seen <- model_scores(model, x)
    x <- seen$x
    y <- new_outcome(model, x, y)
    groups <- if (!is.null(groups)) subject_variable(x, groups, "groups")
    warn_same_people(x, groups)
    warn_training_subjects(model, seen)
  })
  predictions <- held_predictions(model, seen$scores)
  measures <- outcome_measures(predictions, y)[measures_of(y)]
  found <- list(list(
    measures = data.frame(
      split = 1L, method = "model", t(
        stats::setNames(measures, measures_of(y))
      ),
      n_train = nobs(model), n_test = length(y)
    ),
    train = integer(), predictions = list(model = predictions)
  ))
  result <- new_assessment(found, list(integer()), x, y)
  attr(result, "predictions") <- do.call(cbind, c(
    list(attr(result, "predictions")), probability_columns(model, seen$scores)
  ))
  units <- joined_groups(people_of(x), groups) %||% people_of(x)
  structure(
    result,
    frozen = TRUE, influence = influence_rows(found, y, "each", 1L, units)
  )
}

# The outcome of new subjects, of the kind and with the levels of a model's.
new_outcome <- function(model, x, y) {
  kind <- if (is.null(model$classes)) "trait" else "classes"
  y <- outcome_of(x, y, list(name = model$learner, outcomes = kind))
  if (kind == "trait") {
    return(y)
  }
  unknown <- setdiff(y, model$classes)
  if (length(unknown) > 0) {
    fail("outcome", "{.arg y} has the class {listing(unknown)}, but the model
                     knows only {listing(model$classes)}.")
  }
  factor(y, model$levels, ordered = model$ordered)
}

# A list with a column for each class, which is empty for a trait or for an SVM
# without probabilities.
probability_columns <- function(model, scores) {
  if (is.null(model$classes) || isFALSE(model[["settings"]]$probability)) {
    return(list())
  }
  chances <- unname(apply_learner(model, scores, "prob"))
  columns <- lapply(
    match(model$classes, model$levels), function(k) chances[, k]
  )
  stats::setNames(columns, paste0("probability_", model$classes))
}

# `seen`: list from `model_scores()`.
warn_training_subjects <- function(model, seen) {
  fit <- model_fit(model)
  training <- training_edge_scores(model)
  if (!is.null(fit)) training <- rbind(
    training, predict(fit, method = model$method)
  )
  ids <- c(rownames(model$scores), rownames(training))
  people <- find_people(c(ids, subject_names(seen$x)), NULL)
  named <- which(
    people[seq_along(people) > length(ids)] %in% people[seq_along(ids)]
  )
  copies <- which(!is.na(match_scores(seen$edge_scores, training)))
  if (length(c(named, copies)) > 0) {
    caution("leak", c(
      "The new cohort overlaps with the model's training subjects, so the errors
       may be too low.",
      x = if (length(named) > 0) {
        "Their ids include {listing(subject_labels(seen$x, named))}."
      },
      x = if (length(copies) > 0) {
        "{listing(subject_labels(seen$x, copies))}: copies of their networks."
      },
      i = "Leave those out. If only the ids are shared, rename the subjects."
    ))
  }
}
