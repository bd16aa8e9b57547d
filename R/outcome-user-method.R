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

# The model that a user's method leads to, or the function that it returned.
# `train`: list of the `layers`, or of networks `x`, and a checked outcome `y`.
# `learning`: list from `learner_options()`, with the names of any `covariates`.
train_method <- function(method, train, learning) {
  x <- as_given(train$layers %||% list(train$x))
  y <- train$y
  result <- run_method(method, x, y)
  if (is.function(result)) {
    return(result)
  }
  if (inherits(result, "outcome_model")) {
    if (!setequal(result$classes, outcome_fields(y)$classes)) {
      fail("method", "The model is of another outcome than {.arg y}.")
    }
    return(with_covariates(result, x, y, learning$covariates))
  }
  fit <- check_fit(result, "the method's result")
  if (is_layered(x)) refuse_single_layer()
  scored <- score_data(fit, x, score_method(fit, learning$method), FALSE)
  if (!same_processing(fit_layout(fit), layout_of(x))) {
    check_untouched(scored$x, y)
  }
  train_on_scores(fit, scored, y, learning)
}

refuse_single_layer <- function() {
  fail("method", c(
    "With layers, a method must return a model of layers, or a function.",
    i = "For a model of one, return a function such as
         {.code function(new) predict(model, new$rest)}."
  ))
}

# A model, trained again if it lacks some of the `covariates`.
with_covariates <- function(model, x, y, covariates) {
  if (is_layered(x) && is.null(names(model_layers(model)))) {
    refuse_single_layer()
  }
  if (all(covariates %in% covariate_names(model))) {
    return(model)
  }
  covariates <- union(covariate_names(model), covariates)
  seen <- model_scores(model, x, watch = FALSE)
  if (is.null(model_fit(model))) {
    return(train_ridge(seen$layers, y, covariates))
  }
  learning <- c(
    model[c("learner", "settings", "method")], list(covariates = covariates)
  )
  scored <- list(x = seen$x, scores = seen$edge_scores)
  train_on_scores(model_fit(model), scored, y, learning)
}

# `scored`: list from `score_data()`, of the training subjects.
train_on_scores <- function(fit, scored, y, learning) {
  frame <- table_columns(scored$x, learning$covariates, "covariates")
  covariates <- learn_covariates(frame)
  scores <- scored$scores
  if (!is.null(covariates)) {
    scores <- cbind(scores, covariate_columns(covariates, scored$x))
  }
  model <- c(train_learner(scores, y, learning), list(
    fit = fit, method = score_method(fit, learning$method),
    settings = learning$settings
  ))
  model$covariates <- covariates
  new_outcome_model(model, scores, y)
}

# What `held_predictions()` gives, from a function that a method returned.
# `parts`: list from `prepare_layers()`.
function_predictions <- function(predict_new, parts) {
  values <- lapply(parts, function(part) {
    found <- predict_new(as_given(part$layers))
    if (is.data.frame(found)) found <- as.matrix(found)
    if (NROW(found) != length(part$y) || !is.atomic(found) || anyNA(found)) {
      fail("method", "The function that it returned must give a prediction for
                      each of {length(part$y)} subjects, and no NA.")
    }
    found
  })
  outcome_kind(parts$train$y)$read_predictions(
    values$test, values$train, parts$train$y
  )
}
