# The reference predictors of assess_outcome(), which use no embedding.

#' Inner products between subjects, after centring
#' @param x Networks.
#' @param mean Numeric: one an edge, which also fills its gaps.
#' @noRd
subject_kernel <- function(x, mean) {
  edges <- which(!is.na(mean))
  view <- networks_view(x, edges, mean)
  rows <- seq_len(nrow(x))
  # A few subjects at a time, so that the data are not copied whole.
  do.call(cbind, lapply(split(rows, (rows - 1) %/% 40), function(some) {
    centred <- t(edge_weights(x, some, edges)) - mean[edges]
    centred[is.na(centred)] <- 0
    run_core(cpp_product, view, centred, FALSE)
  }))
}

#' Ridge regression with an intercept, on the trait or on class indicators
#'
#' The penalty is the one with the least leave-one-out squared error in the
#' training set.
#' @param kernel Matrix from `subject_kernel()`, of all subjects.
#' @param train Integer: the training subjects.
#' @param y A checked outcome, of the training subjects.
#' @return Predictions for the other subjects.
#' @noRd
ridge_prediction <- function(kernel, train, y) {
  targets <- if (is.factor(y)) diag(nlevels(y))[y, ] else as.matrix(y)
  # Move the centre to the training mean.
  kernel <- kernel[, train] - rowMeans(kernel[, train])
  kernel <- sweep(kernel, 2, colMeans(kernel[train, ]))
  eigen <- eigen(kernel[train, ], symmetric = TRUE)
  values <- pmax(eigen$values, 0)
  rotated <- crossprod(eigen$vectors, scale(targets, scale = FALSE))
  squares <- eigen$vectors^2
  penalties <- (if (values[1] > 0) mean(values) else 1) * 10^seq(-4, 4, 0.25)
  errors <- vapply(penalties, function(penalty) {
    left <- penalty / (values + penalty)
    unexplained <- drop(squares %*% left) - 1 / length(train)
    sum((eigen$vectors %*% (left * rotated) / unexplained)^2)
  }, 0)
  dual <- eigen$vectors %*% (rotated / (values + penalties[which.min(errors)]))
  fitted <- kernel[-train, , drop = FALSE] %*% dual
  fitted <- sweep(fitted, 2, colMeans(targets), "+")
  if (is.factor(y)) levels(y)[max.col(fitted, "first")] else fitted[, 1]
}

#' The majority class or the mean
#' @inheritParams ridge_prediction
#' @noRd
constant_prediction <- function(y) {
  if (is.factor(y)) levels(y)[which.max(tabulate(y))] else mean(y)
}
