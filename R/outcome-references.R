# The predictors of assess_outcome() that use no embedding.

constant_name <- function(y) outcome_kind(y)$constant

# The predictions of each reference, as from `held_predictions()`.
# `parts`: list from `prepare_layers()`.
# `covariates` (character or `NULL`): those that the user gave.
# `used` (character or `NULL`): the variables of the steps.
# `balanced` (flag): do the methods count the classes alike? The references must
#   then do the same, or they would lose on a measure they did not aim at.
# `y`: the outcome of the subjects who train in any split.
reference_predictions <- function(parts, covariates, used, balanced, y) {
  train <- parts$train
  solved <- solve_ridges(train$layers, train$y, covariates)
  predictions_of <- function(layers, test) {
    ridge <- stack_ridges(solved, train$y, layers)
    ridge$balanced <- balanced
    scores <- model_scores(ridge, test, watch = FALSE)$scores
    held_predictions(ridge, scores, ridge$scores)
  }
  found <- list(
    constant_predictions(train$y, length(parts$test$y), y),
    predictions_of(solved$layers, as_given(parts$test$layers))
  )
  names(found) <- c(constant_name(train$y), "ridge")
  for (name in names(train$layers)) {
    found[[name]] <- predictions_of(
      unname(solved$layers[name]), parts$test$layers[[name]]
    )
  }
  frame <- if (is.null(covariates)) {
    removed_frame(train$layers[[1]], "prepare", used)
  } else {
    table_columns(train$layers[[1]], covariates, "covariates")
  }
  if (length(frame) > 0) {
    found$covariates <- covariate_predictions(parts, frame, balanced)
  }
  found
}

# The training mean, or the commonest class, for `count` test subjects.
#
# That class is the commonest in `y`, the training subjects of all splits. Among
# classes of like size, the commonest in one fold's training is the rarest in
# its test set, and would err more often than a coin.
constant_predictions <- function(train, count, y) {
  model <- c(list(learner = "ridge"), outcome_fields(train))
  means <- colMeans(ridge_targets(train))
  scores <- matrix(means, count, length(means), byrow = TRUE)
  found <- held_predictions(model, scores, scores)
  found$predicted[] <- outcome_kind(y)$commonest(y) %||% found$predicted
  found
}

# Least squares on covariates alone.
# `frame` (data frame): those of the training subjects.
covariate_predictions <- function(parts, frame, balanced) {
  y <- parts$train$y
  covariates <- learn_covariates(frame)
  designs <- lapply(parts, function(part) {
    covariate_columns(covariates, part$layers[[1]])
  })
  targets <- ridge_targets(y)
  means <- colMeans(targets)
  slopes <- least_squares(designs[[1]], sweep(targets, 2, means))
  rule <- decision_rule(designs[[1]] %*% slopes, outcome_strata(y), means)
  fitted <- lapply(designs, function(design) {
    sweep(design %*% slopes %*% rule$map, 2, rule$intercept, `+`)
  })
  model <- list(learner = "ridge", balanced = balanced, even = rule$even)
  held_predictions(c(model, outcome_fields(y)), fitted[[2]], fitted[[1]])
}
