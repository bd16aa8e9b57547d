# How well predictions match an outcome.

#' Decision values with a named column for each class; a trait has none
#' @noRd
class_decisions <- function(decisions, classes) {
  if (is.null(classes)) {
    return(NULL)
  }
  if (ncol(decisions) == 1) decisions <- cbind(-decisions, decisions)
  structure(decisions, dimnames = list(NULL, classes))
}

#' The `error`, and the `auc` and `balanced_error` or the `correlation`
#' @param predictions List from `held_predictions()`.
#' @return Named numbers; `NA` for what these subjects leave undefined.
#' @noRd
outcome_measures <- function(predictions, y) {
  predicted <- predictions$predicted
  error <- prediction_error(predicted, y)
  if (!is.factor(y)) {
    varied <- length(unique(predicted)) > 1 && length(unique(y)) > 1
    correlation <- if (varied) stats::cor(predicted, y) else NA_real_
    return(c(error = error, correlation = correlation))
  }
  y <- droplevels(y)
  wrong <- as.character(predicted) != as.character(y)
  columns <- match(levels(y), colnames(predictions$decision))
  areas <- vapply(seq_along(columns), function(k) {
    area_under_curve(predictions$decision[, columns[k]], as.integer(y) == k)
  }, 0)
  by_class <- if (nlevels(y) > 1) tapply(wrong, y, mean) else NA_real_
  c(error = error, auc = mean(areas), balanced_error = mean(by_class))
}

#' The chance that a case has a larger value than a control; a tie counts half
#' @param values Numeric.
#' @param case Logical, as long.
#' @noRd
area_under_curve <- function(values, case) {
  if (anyNA(values) || all(case)) {
    return(NA_real_)
  }
  (mean(rank(values)[case]) - (sum(case) + 1) / 2) / sum(!case)
}

# Those of which more is better.
rising_measures <- c("auc", "correlation")

#' The share misclassified, or the mean squared error
#' @param predicted,y Factors or numeric vectors.
#' @noRd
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
