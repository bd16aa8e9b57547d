# Checks of outcomes, and of other vectors with one value a subject.

#' One value for each subject, in the subjects' order and without names
#' @param values A vector, or a table with one column.
#' @param count Integer: the number of subjects.
#' @param subjects Character or `NULL`: their names.
#' @param arg String: the argument's name.
#' @noRd
subject_values <- function(values, count, subjects, arg) {
  if (is.data.frame(values) && ncol(values) == 1) {
    named <- is.character(attr(values, "row.names"))
    values <- stats::setNames(values[[1]], if (named) rownames(values))
  }
  if (is.matrix(values) && ncol(values) == 1) values <- values[, 1]
  if (!is_plain_vector(values)) {
    refuse(values, arg, "a factor, or a vector of text, numbers or flags")
  }
  if (!is.null(subjects)) {
    values <- match_by_name(values, subjects, arg, "subject")
  }
  if (length(values) != count) {
    fail("outcome", "{.arg {arg}} has length {length(values)}, but there are
                     {count} subjects.")
  }
  bad <- which(
    is.na(values) | is.infinite(values) | as.character(values) %in% c(NA, "")
  )
  if (length(bad) > 0) {
    fail("outcome", c(
      "{.arg {arg}} is missing (NA), empty or infinite for subject
       {listing(subjects[bad] %||% bad)}.",
      i = "Remove such subjects from the networks too."
    ))
  }
  dim(values) <- NULL
  unname(values)
}

#' @param x Any value.
#' @noRd
is_plain_vector <- function(x) {
  length(dim(x)) <= 1 && (is.factor(x) || is.character(x) || is_numeric_like(x))
}

#' A factor whose levels do not depend on the locale
#' @param values Atomic vector.
#' @noRd
as_classes <- function(values) {
  if (is.factor(values)) {
    return(values)
  }
  factor(values, levels = sort(unique(values), method = "radix"))
}

#' An outcome as a factor of classes, or as a double trait
#' @param y What the user gave.
#' @inheritParams subject_values
#' @param learner String.
#' @noRd
check_outcome <- function(y, count, subjects, learner = "svm") {
  y <- subject_values(y, count, subjects, "y")
  distinct <- length(unique(y))
  if (distinct < 2) {
    fail("outcome", "{.arg y} has a single class or value,
                     {listing(unique(y))}: at least two are needed.")
  }
  trait <- is.numeric(y) && (distinct > 2 || learner == "linear")
  if (trait && learner %in% c("logistic", "probit")) {
    fail("outcome", "The {learner} learner needs classes, but {.arg y} is a
      number with {distinct} values. If they are labels, make it a factor.")
  }
  if (!trait && learner == "linear") {
    fail("outcome", "The linear learner needs a numeric {.arg y}. For classes,
                     use \"svm\", \"logistic\" or \"probit\".")
  }
  if (!trait && distinct == count && count > 4) {
    fail("outcome", "Every subject has a class of its own in {.arg y}. If it is
                     a trait, make it numeric.")
  }
  if (trait) as.double(y) else as_classes(y)
}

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

#' @param y A checked outcome.
#' @noRd
error_name <- function(y) {
  if (is.factor(y)) "Share misclassified" else "Mean squared error"
}
