# How well predictions match an outcome.

# Decision values with a named column for each class; a trait has none.
class_decisions <- function(decisions, classes) {
  if (is.null(classes)) {
    return(NULL)
  }
  if (ncol(decisions) == 1) decisions <- cbind(-decisions, decisions)
  structure(decisions, dimnames = list(NULL, classes))
}

# The measures of [outcome_assessment].
# `predictions`: list from `held_predictions()`.
# Returns named numbers; `NA` for what these subjects leave undefined.
outcome_measures <- function(predictions, y) {
  predicted <- predictions$predicted
  error <- prediction_error(predicted, y)
  if (!is.factor(y)) {
    varied <- length(unique(predicted)) > 1 && length(unique(y)) > 1
    correlation <- if (varied) stats::cor(predicted, y) else NA_real_
    return(c(error = error, correlation = correlation))
  }
  wrong <- as.character(predicted) != as.character(y)
  classes <- colnames(predictions$decision)
  hits <- if (length(classes) == 2) {
    right <- as.vector(tapply(!wrong, y, mean)[match(classes, levels(y))])
    c(sensitivity = right[2], specificity = right[1])
  }
  y <- droplevels(y)
  columns <- match(levels(y), colnames(predictions$decision))
  areas <- vapply(seq_along(columns), function(k) {
    area_under_curve(predictions$decision[, columns[k]], as.integer(y) == k)
  }, 0)
  by_class <- if (nlevels(y) > 1) tapply(wrong, y, mean) else NA_real_
  c(error = error, auc = mean(areas), balanced_error = mean(by_class), hits)
}

# The chance that a case has a larger value than a control; a tie counts half.
# `values` (numeric), `case` (logical, as long).
area_under_curve <- function(values, case) {
  if (anyNA(values) || all(case)) {
    return(NA_real_)
  }
  (mean(rank(values)[case]) - (sum(case) + 1) / 2) / sum(!case)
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

# The share misclassified, or the mean squared error.
# `predicted`, `y` (factors or numeric vectors).
prediction_error <- function(predicted, y) {
  if (is.factor(y)) {
    mean(as.character(predicted) != as.character(y))
  } else {
    mean((predicted - y)^2)
  }
}

error_name <- function(y) {
  if (is.factor(y)) "Share misclassified" else "Mean squared error"
}

measures_of <- function(y) {
  if (!is.factor(y)) {
    return(c("error", "correlation"))
  }
  hits <- if (nlevels(droplevels(y)) == 2) c("sensitivity", "specificity")
  c("error", "auc", "balanced_error", hits)
}

# A class is rare if another is this many times as large.
rare_ratio <- 2

has_rare_class <- function(y) {
  counts <- if (is.factor(y)) tabulate(droplevels(y)) else 1
  max(counts) >= rare_ratio * min(counts)
}
