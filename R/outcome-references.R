# The predictors of assess_outcome() that use no embedding.

constant_name <- function(y) if (is.factor(y)) "majority" else "mean"

#' The predictions of each reference, as from `held_predictions()`
#' @param parts List from `prepare_split()`.
#' @param covariates Character: columns of the subject table, or none.
#' @noRd
reference_predictions <- function(parts, covariates) {
  ridge <- train_ridge(parts$train$x, parts$train$y)
  scores <- model_scores(ridge, parts$test$x, watch = FALSE)$scores
  found <- list(
    covariate_predictions(parts, character()), held_predictions(ridge, scores)
  )
  names(found) <- c(constant_name(parts$train$y), "ridge")
  if (length(covariates) > 0) {
    found$covariates <- covariate_predictions(parts, covariates)
  }
  found
}

#' Least squares on covariates alone; with none, the majority or the mean
#' @noRd
covariate_predictions <- function(parts, covariates) {
  y <- parts$train$y
  frames <- lapply(parts, function(part) {
    table_columns(part$x, covariates, "prepare")
  })
  # A step knows which numbers are labels.
  labels <- intersect(removed_variables(parts$train$x, TRUE), covariates)
  frames$train[labels] <- lapply(frames$train[labels], id_text)
  levels <- design_levels(frames$train)
  centre <- colMeans(design_matrix(frames$train, levels))
  designs <- lapply(frames, centred_design, levels, centre)
  targets <- ridge_targets(y)
  means <- colMeans(targets)
  fitted <- matrix(means, nrow(designs$test), length(means), byrow = TRUE)
  if (length(centre) > 0) {
    slopes <- qr.coef(qr(designs$train), sweep(targets, 2, means))
    fitted <- fitted + designs$test %*% replace(slopes, is.na(slopes), 0)
  }
  held_predictions(c(list(learner = "ridge"), outcome_fields(y)), fitted)
}
