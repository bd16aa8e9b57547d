#' Fitted values, residuals and likelihood
#'
#' Methods of the usual generics, for a fit. A fit holds no data, so those that
#' need the data take them as `x`.
#'
#' `logLik()` is the Gaussian log-likelihood with the training means \eqn{\mu}
#' and the covariance \eqn{QQ^\top + \Psi}, where \eqn{Q} is `coef()` and the
#' diagonal matrix \eqn{\Psi} holds [noise_variance()]. It covers the edges that
#' varied in training. A subject with missing values contributes its observed
#' edges.
#'
#' The degrees of freedom count a mean and a noise variance for each edge, and
#' the loadings of the kept edges, less those that a rotation can fix. They do
#' not count the choice of edges, and only a fit with `weighting = "noise"`
#' maximises this likelihood. So compare fits with [tune_acerl()] rather than
#' with [AIC()].
#'
#' @param object A fit from [acerl()] or [sparse_pca()].
#' @param x Networks, in any form that [predict.edge_embedding()] takes: they
#'   get the fit's transform and [steps] once. `NULL` means the training
#'   subjects. That works for `fitted()`, and for `logLik()` unless the fit has
#'   `missing = "mean"`.
#' @param method String or `NULL`: how subjects are scored, as in
#'   [predict.edge_embedding()].
#' @param ... Must be empty.
#' @return `fitted()`: the subjects x edges matrix of \eqn{\mu + Qz}, where
#'   \eqn{z} is a subject's scores. `residuals()`: the edge weights minus their
#'   fitted values. Both are on the scale of the data after the transform and
#'   steps.
#'
#'   `logLik()`: an object of class `logLik`. `nobs()`: the number of training
#'   subjects.
#' @family embeddings
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x[1:80, ], rank = 3, sparsity = 60)
#' sd(residuals(fit, sim$x[81:100, ]))
#' logLik(fit, sim$x[81:100, ])
#' AIC(fit, acerl(sim$x[1:80, ], rank = 1, sparsity = 60))
#' @importFrom stats fitted residuals logLik nobs
#' @export
fitted.edge_embedding <- function(object, x = NULL, method = NULL, ...) {
  check_no_dots(...)
  predict(object, x, type = "edges", method = method)
}

#' @rdname fitted.edge_embedding
#' @export
residuals.edge_embedding <- function(object, x = NULL, method = NULL, ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  if (is.null(x)) refuse_without_data("A residual")
  with_scratch_stores({
    seen <- score_data(fit, x, score_method(fit, method))
    left <- edge_weights(seen$x) -
      tcrossprod(cbind(seen$scores, 1), cbind(fit$loadings, fit$mean))
  })
  dimnames(left) <- list(rownames(seen$scores), edge_names(fit$layout))
  left
}

#' @rdname fitted.edge_embedding
#' @export
nobs.edge_embedding <- function(object, ...) check_fit(object)$subjects

#' @rdname fitted.edge_embedding
#' @export
logLik.edge_embedding <- function(object, x = NULL, ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  if (is.null(x)) {
    subjects <- fit$subjects
    deviance <- training_deviance(fit)
  } else {
    with_scratch_stores({
      x <- watched_data(fit, x)
      subjects <- nrow(x)
      deviance <- held_out_deviance(fit, held_out_moments(x, fit))
    })
  }
  rank <- carried_rank(fit)
  structure(
    if (subjects > 0) -subjects * deviance else 0,
    df = 2 * sum(fit$variance > 0) +
      max(fit$sparsity * rank - choose(rank, 2), 0),
    nobs = subjects, class = "logLik"
  )
}

# The `held_out_deviance()` of the training subjects, without their data.
#
# With A = I + Q' Psi^-1 Q, the weighted scores z give all that it needs of
# them: x' (QQ' + Psi)^-1 x = x' Psi^-1 x - z' A z.
training_deviance <- function(fit) {
  if (fit$missing != "error") {
    refuse_without_data("The likelihood of subjects with missing values")
  }
  edges <- which(fit$variance > 0)
  noise <- residual_variance(fit)[edges]
  q <- fit$loadings[edges, , drop = FALSE]
  root <- chol(diag(fit$rank) + crossprod(q / sqrt(noise)))
  shared <- sum(tcrossprod(fit$training_scores$weighted, root)^2) / fit$subjects
  independent <- sum(log(2 * pi * noise) + fit$variance[edges] / noise)
  (independent - shared) / 2 + sum(log(diag(root)))
}

# New data in the layout of a fit, with a warning if they are unlike its own.
watched_data <- function(fit, newdata) {
  x <- new_data(newdata, fit$layout)
  training <- fit[c("mean", "variance", "subjects")]
  warn_drift(x, scan_weights(x), training, newdata)
  x
}

# `purpose` (string): the subject of the message.
refuse_without_data <- function(purpose) {
  fail("argument", "{purpose} needs the networks, which no fit or model holds.
                    Give them as {.arg x}.")
}

# Each edge's mean among the training subjects, without names.
edge_means <- function(fit) fit$mean

# A flag, or `NA` for the sampled solver.
has_converged <- function(fit) fit$converged
