# What a tuning with an outcome is judged by.

# `folds` (list): the training subjects of each.
# Returns string; `NULL` without an outcome.
tuning_measure <- function(measure, y, folds) {
  if (is.null(y)) {
    if (!is.null(measure)) {
      fail("argument", "{.arg measure} needs an outcome {.arg y}.")
    }
    return(NULL)
  }
  distinct <- vapply(folds, function(train) length(unique(y[-train])), 0L)
  defined <- max(distinct) >= outcome_kind(y)$least_distinct
  known <- setdiff(measures_of(y), c("sensitivity", "specificity"))
  measure <- optional(measure, check_choice, known) %||%
    if (has_rare_class(y) && defined) "auc" else "error"
  if (measure != "error" && !defined) {
    fail("argument", c(
      "No fold tests enough different outcomes to have a {.val {measure}}.",
      i = "Use fewer {.arg folds}, or {.code measure = \"error\"}."
    ))
  }
  measure
}

loss_title <- function(measure, y) {
  if (is.null(y)) {
    return("Negative log-likelihood")
  }
  switch(measure,
    auc = "1 - AUC",
    correlation = "1 - correlation",
    measure_title(measure, error_name(y))
  )
}

# Warn if the best pair is within a standard error of ignoring the networks.
# `best` (data frame): the best row of the results.
warn_no_gain <- function(best, y, folds, measure) {
  losses <- vapply(folds, function(train) {
    constant <- constant_predictions(y[train], length(y[-train]), y)
    prediction_loss(constant, y[-train], measure)
  }, 0)
  reference <- pool_splits(losses, length(y) - lengths(folds))[["mean"]]
  if (isTRUE(best$error + max(best$se, 0, na.rm = TRUE) >= reference)) {
    caution("no_gain", c(
      "No rank and sparsity clearly beats the {constant_name(y)}, so the choice
       among them says little.",
      i = "{loss_title(measure, y)}: {signif(best$error, 3)} at best, and
           {signif(reference, 3)} without the networks."
    ))
  }
}
