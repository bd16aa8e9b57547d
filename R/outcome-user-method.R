# The function that a user gives to be fitted on each resample.

# What a user's method gives; of a tuning, its fit.
run_method <- function(method, x, y) {
  # A method that tunes may reuse the steps: the test subjects are not in them.
  # Of people, whoever divided the subjects has warned.
  known <- paste0("acerl_warning_", c("leak", "people"))
  result <- suppressWarnings(classes = known, {
    if (wants_outcome(method)) method(x, y = y) else method(x)
  })
  if (inherits(result, "acerl_tuning")) result$fit else result
}

wants_outcome <- function(method) "y" %in% required_arguments(method)

# The model that a user's method leads to.
# `train`: list of networks `x` and a checked outcome `y`.
train_method <- function(method, train, learning) {
  x <- train$x
  y <- train$y
  result <- run_method(method, x, y)
  if (inherits(result, "outcome_model")) {
    if (!setequal(result$classes, outcome_fields(y)$classes)) {
      fail("method", "The model is of another outcome than {.arg y}.")
    }
    return(result)
  }
  fit <- check_fit(result, "the method's result")
  scored <- score_data(fit, x, score_method(fit, learning$method), FALSE)
  if (!same_processing(fit_layout(fit), layout_of(x))) {
    check_untouched(scored$x, y)
  }
  train_on_scores(fit, scored$scores, y, learning)
}

# `scores` (numeric matrix): those of the training subjects.
train_on_scores <- function(fit, scores, y, learning) {
  model <- train_learner(scores, y, learning)
  method <- score_method(fit, learning$method)
  new_outcome_model(c(model, list(fit = fit, method = method)), scores, y)
}
