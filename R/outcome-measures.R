# How well predictions match an outcome.

# The measures of [outcome_assessment].
# `predictions`: list from `held_predictions()`.
# Returns named numbers; `NA` for what these subjects leave undefined.
outcome_measures <- function(predictions, y) {
  outcome_kind(y)$measure(predictions, y)
}

# Those of which more is better.
rising_measures <- c("auc", "correlation", "sensitivity", "specificity")

# A measure of which less is better; NaN if these subjects leave it undefined.
prediction_loss <- function(predictions, y, measure) {
  value <- outcome_measures(predictions, y)[[measure]]
  # A constant prediction has no correlation, and is worth none.
  if (is.na(value)) {
    value <- if (measure == "correlation" && length(unique(y)) > 2) 0 else NaN
  }
  if (measure %in% rising_measures) 1 - value else value
}

# `positive` (string or `NULL`): the class that sensitivity is of.
measure_title <- function(measure, error_title, positive = NULL) {
  switch(measure,
    error = error_title,
    auc = "Area under the ROC curve",
    balanced_error = "Balanced error",
    correlation = "Correlation of predicted and observed",
    sensitivity = paste("Sensitivity for", positive),
    specificity = paste("Specificity for", positive)
  )
}

error_name <- function(y) outcome_kind(y)$error_title

measures_of <- function(y) outcome_kind(y)$measures(y)
