# Without these methods, those of the stats package would give NULL in silence.

#' Fitted values and residuals of models and tunings
#'
#' For a result of [tune_acerl()], these methods apply to its best fit, the
#' element `fit`; see [fitted.edge_embedding()].
#'
#' @param object An [outcome_model], or a result of [tune_acerl()].
#' @param x Networks, in any form that `predict()` takes. For `fitted()`, `NULL`
#'   means the training subjects.
#' @param y The numeric outcome of those subjects: a column name or a vector, as
#'   in [fit_outcome()].
#' @param ... For a tuning, arguments of its fit's method. Otherwise they must
#'   be empty.
#' @return For a model, `fitted()` gives its predictions, and `residuals()` the
#'   outcome minus those predictions. A model of classes has no residuals.
#' @family outcomes
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' model <- fit_ridge(x[1:20, ], "motion")
#' head(fitted(model))
#' head(residuals(model, x[-(1:20), ], "motion"))
#' @export
fitted.outcome_model <- function(object, x = NULL, ...) {
  check_no_dots(...)
  predict(object, x)
}

#' @rdname fitted.outcome_model
#' @export
residuals.outcome_model <- function(object, x, y, ...) {
  check_no_dots(...)
  if (!is.null(check_model(object)$classes)) {
    fail("generic", "A model of classes has no residuals. Compare
                     {.fn predict} with the classes.")
  }
  check_given()
  with_scratch_stores({
    seen <- model_scores(object, x)
    y <- outcome_of(seen$x, y, linear_learner())
    y - apply_learner(object, seen$scores)
  })
}

#' @rdname fitted.outcome_model
#' @export
fitted.acerl_tuning <- function(object, ...) fitted(object$fit, ...)

#' @rdname fitted.outcome_model
#' @export
residuals.acerl_tuning <- function(object, ...) residuals(object$fit, ...)

#' @rdname fitted.outcome_model
#' @export
coef.acerl_tuning <- function(object, ...) coef(object$fit, ...)

#' @rdname fitted.outcome_model
#' @export
logLik.acerl_tuning <- function(object, ...) logLik(object$fit, ...)

#' @rdname fitted.outcome_model
#' @export
nobs.acerl_tuning <- function(object, ...) nobs(object$fit, ...)
