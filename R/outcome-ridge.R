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
#' @section Covariates and layers:
#' `covariates` enter without a penalty too, but do take part in predictions.
#'
#' *Layers* are several sets of networks of the same people, such as structure
#' and function, or two atlases. A plain matrix, such as regional volumes, is
#' one too. Each layer gets a ridge of its own. Their predictions are added,
#' with the weights, none negative, that best fit the subjects who were left out
#' to choose the penalty. A useless layer so gets little say. A weight may be
#' far above 1, where it makes up for a heavy penalty. `predict()` takes a list
#' with the same names.
#'
#' @param x Networks, or anything that [as_networks()] takes. Or a named list of
#'   up to 20 layers, whose subjects are matched by name and share their
#'   [subject_data()].
#' @inheritParams fit_outcome
#' @return An [outcome_model], which also gives its `penalty`. With layers, it
#'   has `layers`, each with its `penalty` and `weight`.
#' @family outcomes
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 20, rank = 3, noise = 2)
#' model <- fit_ridge(sim$x[1:100, ], sim$y[1:100])
#' model
#' mean(predict(model, sim$x[101:150, ]) == sim$y[101:150])
#' @export
fit_ridge <- function(x, y, covariates = NULL) {
  check_given()
  layers <- as_layers(x)
  column <- if (is_string(y)) y
  y <- outcome_of(layers[[1]], y)
  lapply(layers, check_untouched, y)
  given <- add_covariates(layers, covariates, y)
  moments <- lapply(layers, scan_weights)
  Map(report_gaps, layers, moments)
  warn_suspected_people(layers[[1]])
  model <- train_ridge(given$layers, y, given$names, moments)
  model$outcome_column <- column
  model
}

# `covariates` (character or `NULL`): columns of the subject table.
# `...`: arguments of `solve_ridges()`.
train_ridge <- function(layers, y, covariates = NULL, ...) {
  stack_ridges(solve_ridges(layers, y, covariates, ...), y)
}

# The ridge of each layer.
# `moments` (list): those of each layer.
# `exact` (flag): leave each person out, rather than a fifth of them?
# Returns a list of the `layers`, each from `solve_ridge()`, and what they
# share.
solve_ridges <- function(layers, y, covariates,
                         moments = lapply(layers, scan_weights),
                         exact = length(y) <= limits$exact_ridge) {
  x <- layers[[1]]
  targets <- ridge_targets(y)
  learned <- learn_covariates(table_columns(x, covariates, "covariates"))
  shared <- list(
    intercept = colMeans(targets), centred = sweep(
      targets, 2, colMeans(targets)
    ),
    covariates = learned, columns = covariate_columns(learned, x),
    people = people_of(x), names = subject_names(x), rows = seq_along(y)
  )
  if (!exact) {
    left <- without_span(shared$centred, unpenalised_basis(shared$columns, x))
    shared$rows <- held_out_fifth(left, shared$people)
  }
  c(shared, list(
    layers = Map(solve_ridge, layers, moments, list(shared), exact)
  ))
}

# One layer as a model holds it, with its `held`-out predictions.
solve_ridge <- function(x, moments, shared, exact) {
  edges <- which(moments$variance > 0)
  total <- sum(moments$variance[edges])
  if (!is.finite(total)) fail("scale", "The weights are too large: rescale.")
  slopes <- matrix(0, ncol(x), ncol(shared$centred))
  # Without a varying edge the intercept is all there is.
  found <- list(fitted = 0 * shared$centred)
  found$held <- found$fitted[shared$rows, , drop = FALSE]
  if (length(edges) > 0) {
    # In these units the kernel's mean eigenvalue is 1.
    view <- networks_view(x, edges, moments$mean, 1 / sqrt(total),
      complete = sum(moments$missing) == 0
    )
    basis <- unpenalised_basis(shared$columns, x)
    left <- without_span(shared$centred, basis)
    found <- if (exact) {
      ridge_exact(view, left, shared$people, basis)
    } else {
      ridge_lanczos(view, left, shared$rows, basis)
    }
    slopes[edges, ] <- run_core(cpp_product, view, found$dual, TRUE) /
      sqrt(total)
  }
  list(
    slopes = slopes, penalty = total * found$penalty, mean = moments$mean,
    variance = moments$variance, subjects = nrow(x), input = layout_of(x),
    edge_scores = found$fitted, held = found$held
  )
}

# The model of some solved layers, and of the covariates beside them.
# `solved`: list from `solve_ridges()`.
stack_ridges <- function(solved, y, layers = solved$layers) {
  left_by <- function(columns) {
    basis <- unpenalised_basis(columns)
    residuals <- basis_residuals(solved$centred, basis, solved$people)
    residuals[solved$rows, , drop = FALSE]
  }
  wanted <- left_by(solved$columns)
  weights <- stack_weights(lapply(layers, `[[`, "held"), wanted)
  total <- function(field) {
    Reduce(
      `+`, Map(function(layer, weight) weight * layer[[field]], layers, weights)
    )
  }
  fitted <- total("edge_scores")
  slopes <- least_squares(solved$columns, solved$centred - fitted)
  held <- total("held") + (left_by(solved$columns[, 0]) - wanted)
  rule <- decision_rule(held, outcome_strata(y)[solved$rows], solved$intercept)
  layers <- Map(function(layer, weight) {
    mapped <- c("slopes", "edge_scores")
    layer[mapped] <- lapply(layer[mapped], `%*%`, rule$map)
    c(layer[names(layer) != "held"], weight = weight)
  }, layers, weights)
  model <- c(
    list(learner = "ridge"), outcome_fields(y), rule[-1],
    if (is.null(names(layers))) layers[[1]] else list(layers = layers)
  )
  if (!is.null(solved$covariates)) {
    model$covariates <- c(solved$covariates, list(slopes = slopes %*% rule$map))
  }
  fitted <- (fitted + solved$columns %*% slopes) %*% rule$map
  scores <- sweep(fitted, 2, model$intercept, `+`)
  rownames(scores) <- solved$names
  new_outcome_model(model, scores, y)
}

# The weights of least squares, none negative, by coordinate descent. A single
# layer has the weight 1.
# `held` (list of matrices like `wanted`): each layer's held-out predictions.
stack_weights <- function(held, wanted) {
  if (length(held) == 1) {
    return(1)
  }
  columns <- vapply(held, c, c(wanted))
  products <- crossprod(columns)
  pull <- drop(crossprod(columns, c(wanted)))
  weights <- numeric(length(held))
  for (sweep in seq_len(1e4)) {
    before <- weights
    for (k in which(diag(products) > 0)) {
      step <- (pull[k] - sum(products[k, ] * weights)) / products[k, k]
      weights[k] <- max(0, weights[k] + step)
    }
    if (all(abs(weights - before) <= 1e-9 * weights)) break
  }
  weights
}

# What is regressed; for two classes, the difference of their indicators.
ridge_targets <- function(y) {
  targets <- outcome_matrix(y)
  if (ncol(targets) == 2) targets %*% c(-1, 1) else targets
}

# An orthonormal basis for the mean, the covariates' `columns`, and the
# variables that the steps of `x` removed.
#
# After a step, a subject's edges are minus the sum of the others' at its site.
# Unless the site is in the model, leaving one out then predicts backwards.
unpenalised_basis <- function(columns, x = NULL) {
  removed <- if (!is.null(x)) scale(removed_design(x), scale = FALSE)
  factored <- qr(cbind(1, removed, columns))
  qr.Q(factored)[, seq_len(factored$rank), drop = FALSE]
}
