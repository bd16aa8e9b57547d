#' Predict an outcome from all edges by ridge regression
#'
#' Ridge regression is a linear regression with a penalty on the size of the
#' coefficients, which lets it use more edges than there are subjects. It needs
#' no embedding, and is the reference that [assess_outcome()] compares methods
#' with. With \eqn{X} the centred edge weights, and \eqn{y} a numeric outcome or
#' the 0/1 indicator of a class, it solves
#' \deqn{\min_w \|y - \bar y - X w\|^2 + \lambda \|w\|^2.}
#' A missing weight is replaced by its edge's training mean, with a message.
#'
#' @section Classes:
#' The class with the largest fitted value is predicted. Probabilities are
#' proportional to \eqn{\exp(c \hat y)}, where \eqn{\hat y} is a class's fitted
#' value and \eqn{c} is chosen to fit held-out subjects best.
#'
#' This rule can miss a class that lies between two others, as the mild form of
#' a disease does. So with more than two classes, a linear discriminant analysis
#' of the fitted values is used instead, if it fits held-out subjects clearly
#' better.
#'
#' @section Penalty:
#' \eqn{\lambda} is the best of 33 values, from \eqn{10^{-4}} to \eqn{10^4}
#' times the total variance of the edges. With up to 1,000 subjects, the best
#' has the smallest leave-one-out squared error, computed exactly. With more, it
#' has the smallest error on a fixed fifth of the subjects, and an iterative
#' (Lanczos) solver handles all 33 at once. Either way a person's scans are left
#' out together, and no random numbers are used.
#'
#' Variables that [steps] removed, such as the site, enter the regression
#' without a penalty, since otherwise the leave-one-out error would be wrong.
#' They play no part in predictions.
#'
#' @param x Networks, or anything that [as_networks()] takes.
#' @inheritParams fit_outcome
#' @return An [outcome_model], which also gives its `penalty`.
#' @family outcomes
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 20, rank = 3, noise = 2)
#' model <- fit_ridge(sim$x[1:100, ], sim$y[1:100])
#' model
#' mean(predict(model, sim$x[101:150, ]) == sim$y[101:150])
#' @export
fit_ridge <- function(x, y) {
  check_given()
  x <- as_edge_data(x)
  column <- if (is_string(y)) y
  y <- check_untouched(x, outcome_of(x, y))
  moments <- scan_weights(x)
  report_gaps(x, moments)
  warn_suspected_people(x)
  model <- train_ridge(x, y, moments)
  model$outcome_column <- column
  model
}

# `moments` (list): the moments of `x`.
# `exact` (flag): leave each person out, rather than a fifth of them?
train_ridge <- function(x, y, moments = scan_weights(x),
                        exact = nrow(x) <= limits$exact_ridge) {
  edges <- which(moments$variance > 0)
  total <- sum(moments$variance[edges])
  if (!is.finite(total)) fail("scale", "The weights are too large: rescale.")
  targets <- ridge_targets(y)
  intercept <- colMeans(targets)
  centred <- sweep(targets, 2, intercept)
  slopes <- matrix(0, ncol(x), ncol(targets))
  # Without a varying edge the intercept is all there is.
  found <- list(fitted = 0 * centred, rows = seq_along(y), held = 0 * centred)
  if (length(edges) > 0) {
    # In these units the kernel's mean eigenvalue is 1.
    view <- networks_view(x, edges, moments$mean, 1 / sqrt(total),
      complete = sum(moments$missing) == 0
    )
    solver <- if (exact) ridge_exact else ridge_lanczos
    basis <- unpenalised_basis(x)
    left <- centred - basis %*% crossprod(basis, centred)
    found <- solver(view, left, people_of(x), basis)
    slopes[edges, ] <- run_core(cpp_product, view, found$dual, TRUE) /
      sqrt(total)
  }
  model <- c(list(learner = "ridge"), outcome_fields(y), list(
    slopes = slopes, intercept = intercept, penalty = total * found$penalty,
    mean = moments$mean, variance = moments$variance, subjects = nrow(x),
    input = layout_of(x)
  ))
  rule <- decision_rule(found$held, outcome_strata(y)[found$rows], intercept)
  model[names(rule)[-1]] <- rule[-1]
  model$slopes <- slopes %*% rule$map
  scores <- sweep(found$fitted %*% rule$map, 2, model$intercept, `+`)
  rownames(scores) <- subject_names(x)
  new_outcome_model(model, scores, y)
}

# What is regressed; for two classes, the difference of their indicators.
ridge_targets <- function(y) {
  targets <- outcome_matrix(y)
  if (ncol(targets) == 2) targets %*% c(-1, 1) else targets
}

# An orthonormal basis for the mean and for the variables that steps removed.
#
# After a step, a subject's edges are minus the sum of the others' at its site.
# Unless the site is in the model, leaving one out then predicts backwards.
unpenalised_basis <- function(x) {
  factored <- qr(cbind(1, scale(removed_design(x), scale = FALSE)))
  qr.Q(factored)[, seq_len(factored$rank), drop = FALSE]
}
