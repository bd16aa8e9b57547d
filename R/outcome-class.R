# The outcome_model class: a learner on the scores of a fit, or ridge on edges.

# `fields` (list): what the learner found.
# `scores` (numeric matrix): what it predicts the training subjects from.
new_outcome_model <- function(fields, scores, y) {
  model <- structure(
    c(fields, list(scores = scores, format_version = format_version)),
    class = "outcome_model"
  )
  # The model keeps these figures, and not the outcome.
  model$training <- outcome_measures(held_predictions(model, scores), y)
  if (!is.null(model$classes)) model$counts <- c(table(outcome_strata(y)))
  model
}

check_model <- function(x, arg = deparse(substitute(x))) {
  check_object(
    x, "outcome_model", "a model from fit_outcome() or fit_ridge()", arg
  )
}

# The embedding of a model; `NULL` for ridge.
model_fit <- function(model) model[["fit"]]

model_layout <- function(model) model$input %||% fit_layout(model_fit(model))

# The positions of the edges that a model reads.
model_edges <- function(model) {
  fit <- model_fit(model)
  if (is.null(fit)) which(model$variance > 0) else kept_edges(fit)
}

# New data in the layout of a model, and what its learner takes of them.
# Returns as `score_data()`.
model_scores <- function(model, newdata, watch = TRUE) {
  fit <- model_fit(model)
  if (is.null(fit)) {
    return(ridge_scores(model, newdata, watch))
  }
  score_data(fit, newdata, model$method, watch)
}

# New data in the layout of a ridge model, and their fitted values.
# `model` (a model of ridge).
# Returns as `score_data()`.
ridge_scores <- function(model, newdata, watch = TRUE) {
  x <- new_data(newdata, model$input)
  moments <- scan_weights(x)
  edges <- model_edges(model)
  scores <- matrix(model$intercept, nrow(x), ncol(model$slopes), byrow = TRUE)
  if (length(edges) > 0) {
    scores <- scores + run_core(
      cpp_product, networks_view(x, edges, model$mean),
      model$slopes[edges, , drop = FALSE], FALSE
    )
  }
  if (!is.finite(sum(scores))) refuse_overflow(scores, x)
  if (watch) {
    report_gaps(x, moments)
    if (!warn_drift(x, moments, model, newdata)) {
      centre <- function(a) sweep(a, 2, model$intercept)
      warn_extreme_scores(x, centre(scores), centre(model$scores))
    }
  }
  rownames(scores) <- subject_names(x)
  list(x = x, scores = scores)
}

# `moments` (list): their moments.
report_gaps <- function(x, moments) {
  gaps <- sum(moments$missing)
  if (gaps > 0) {
    refuse_empty_subjects(x, moments$missing)
    notify("The means of training stand in for {gaps} missing value{?s}.")
  }
}

# The `predicted` outcomes and the `decision` values, for `outcome_measures()`.
# `training` (matrix or `NULL`): the scores of the training subjects. Their mean
#   decision values, or mean prediction of a trait, become the `centre`.
held_predictions <- function(model, scores, training = NULL) {
  rank_by <- if (length(model$classes) > 2) class_leads else decision_values
  decide <- function(a) class_decisions(rank_by(model, a), model$classes)
  list(
    predicted = unname(apply_learner(model, scores)), decision = decide(scores),
    centre = if (!is.null(training)) {
      colMeans(decide(training) %||% decision_values(model, training))
    }
  )
}

# The class for which a single decision value is positive, or `NULL`.
# `model`: a model, or a list from `outcome_fields()`.
positive_class <- function(model) {
  if (length(model$classes) == 2) model$classes[2]
}
