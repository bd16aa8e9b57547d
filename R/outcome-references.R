# The predictors of assess_outcome() that use no embedding.

constant_name <- function(y) outcome_kind(y)$constant

# The predictions of each reference, as from `held_predictions()`.
# `parts`: list from `prepare_split()`.
# `covariates` (character): columns of the subject table, or none.
# `balanced` (flag): do the methods count the classes alike? The references must
#   then do the same, or they would lose on a measure they did not aim at.
# `y`: the outcome of the subjects who train in any split.
reference_predictions <- function(parts, covariates, balanced, y) {
  ridge <- train_ridge(parts$train$x, parts$train$y)
  ridge$balanced <- balanced
  scores <- model_scores(ridge, parts$test$x, watch = FALSE)$scores
  found <- list(
    constant_predictions(parts$train$y, length(parts$test$y), y),
    held_predictions(ridge, scores, ridge$scores)
  )
  names(found) <- c(constant_name(parts$train$y), "ridge")
  if (length(covariates) > 0) {
    found$covariates <- covariate_predictions(parts, covariates, balanced)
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
covariate_predictions <- function(parts, covariates, balanced) {
  y <- parts$train$y
  train <- removed_frame(parts$train$x, "prepare", covariates)
  levels <- design_levels(train)
  centre <- colMeans(design_matrix(train, levels))
  frames <- list(train, table_columns(parts$test$x, names(train), "prepare"))
  designs <- lapply(frames, centred_design, levels, centre)
  targets <- ridge_targets(y)
  means <- colMeans(targets)
  slopes <- matrix(0, length(centre), length(means))
  if (length(centre) > 0) {
    slopes <- qr.coef(qr(designs[[1]]), sweep(targets, 2, means))
    slopes[is.na(slopes)] <- 0
  }
  rule <- decision_rule(designs[[1]] %*% slopes, outcome_strata(y), means)
  fitted <- lapply(designs, function(design) {
    sweep(design %*% slopes %*% rule$map, 2, rule$intercept, `+`)
  })
  model <- list(learner = "ridge", balanced = balanced, even = rule$even)
  held_predictions(c(model, outcome_fields(y)), fitted[[2]], fitted[[1]])
}
