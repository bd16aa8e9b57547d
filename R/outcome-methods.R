#' Use a model of an outcome
#'
#' [fit_outcome()] and [fit_ridge()] both return an `outcome_model`. It is a
#' list that survives [saveRDS()], and it applies the transform and [steps] of
#' the training data to new subjects.
#'
#' @section Decision values:
#' A decision value is the number on which a prediction is based. For a numeric
#' outcome it is the prediction itself. With two classes each subject has one,
#' and a larger value favours the second class. With more, each subject has one
#' for each class.
#'
#' | Model | Two classes | More classes |
#' |---|---|---|
#' | Logistic | Log-odds | Centred log-probability |
#' | Probit | Probit | Probit of the class against the rest |
#' | SVM | Margin | Sum of the margins against each other class |
#' | Ridge | Difference of the fitted values | Fitted value, or discriminant |
#'
#' @param object,x A model; for the summary's `print()`, its summary.
#' @param newdata Networks in any form that [predict.edge_embedding()] takes, or
#'   `NULL` for the training subjects. Covariates are taken from their
#'   [subject_data()]. A model of layers takes a list with their names.
#' @param type String: `"response"`, `"prob"` for class probabilities, or
#'   `"decision"`.
#' @param ... Must be empty.
#' @return
#' * `predict()`: a factor with the levels of `y`, a numeric vector, or a matrix
#'   with one column a class.
#' * `coef()`: the intercept and slopes that give the decision values from the
#'   scores as [predict.edge_embedding()] returns them, or for ridge from the
#'   edges, named `layer: edge` if there are layers. Those of covariates come
#'   last. Beyond two classes it is a matrix with one column a class. An SVM
#'   with a nonlinear kernel has none.
#' * `nobs()`: the number of training subjects.
#' * `summary()`: a list of the `model`, its `coefficients` if it has an
#'   embedding, and its accuracy on the `training` subjects. That accuracy is
#'   optimistic; [assess_outcome()] measures it on held-out subjects.
#' @family outcomes
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 20, rank = 3, noise = 4)
#' fit <- acerl(sim$x[1:100, ], rank = 3, sparsity = 60)
#' model <- fit_outcome(fit, sim$x[1:100, ], sim$y[1:100])
#' summary(model)
#' predict(model, sim$x[101:104, ], type = "prob")
#' @name outcome_model
NULL

#' @rdname outcome_model
#' @export
predict.outcome_model <- function(object, newdata = NULL,
                                  type = c("response", "prob", "decision"),
                                  ...) {
  check_no_dots(...)
  check_model(object)
  type <- check_choice(type)
  if (type == "prob" && is.null(object$classes)) {
    fail("argument", "{.code type = \"prob\"} needs classes, but this model
                      predicts a trait.")
  }
  if (type == "prob" && has_guide(object) && is.null(object[["calibration"]])) {
    caution("calibration", c(
      "These probabilities were calibrated on scores that had seen the outcome,
       through the guide, so they are too close to 0 and 1.",
      i = "Run {.fn fit_outcome} again, with the training networks as {.arg x}."
    ))
  }
  apply_learner(object, learner_inputs(object, newdata), type)
}

# The scores that a model predicts some subjects from.
# `newdata`: networks in any form, or `NULL` for the training subjects.
learner_inputs <- function(model, newdata) {
  if (!is.null(newdata)) {
    return(with_scratch_stores(model_scores(model, newdata)$scores))
  }
  if (has_guide(model)) {
    notify("These are the training subjects of a guided fit, so the predictions
            are optimistic.")
  }
  model$scores
}

#' @rdname outcome_model
#' @export
nobs.outcome_model <- function(object, ...) nrow(check_model(object)$scores)

has_guide <- function(model) {
  !is.null(model_fit(model)) && is_guided(model_fit(model))
}

#' @rdname outcome_model
#' @export
coef.outcome_model <- function(object, ...) {
  check_no_dots(...)
  model <- check_model(object)
  if (!is_linear(model)) {
    fail("generic", c(
      "An SVM with a nonlinear kernel has no coefficients.",
      i = "{.fn edge_importance} describes any model."
    ))
  }
  covariates <- model[["covariates"]]
  if (is.null(model_fit(model))) {
    layers <- model_layers(model)
    prefixes <- if (is.null(names(layers))) "" else paste0(names(layers), ": ")
    field <- function(of) unlist(Map(of, layers, prefixes), use.names = FALSE)
    names <- field(function(layer, prefix) {
      paste0(prefix, edge_names(layer$input) %||% seq_along(layer$mean))
    })
    means <- field(
      function(layer, prefix) replace(layer$mean, layer$variance == 0, 0)
    )
    slopes <- do.call(rbind, c(
      lapply(layers, function(layer) layer_weight(layer) * layer$slopes),
      list(covariates$slopes)
    ))
    names <- c(names, names(covariates$centre))
    intercept <- model$intercept - c(means, covariates$centre) %*% slopes
  } else {
    # The decision is affine: take it at the centre, and a step along each axis.
    steps <- diag(model$scale, length(model$scale))
    at <- decision_values(model, sweep(rbind(0, steps), 2, model$center, `+`))
    slopes <- sweep(at[-1, , drop = FALSE], 2, at[1, ]) / model$scale
    names <- colnames(model$scores)
    centres <- c(numeric(fit_rank(model_fit(model))), covariates$centre)
    intercept <- at[1, ] - (model$center + centres) %*% slopes
  }
  name_decisions(rbind(intercept, slopes), c("(Intercept)", names), model)
}

is_linear <- function(model) learner_of(model)$is_linear(model)

#' @rdname outcome_model
#' @export
print.outcome_model <- function(x, ...) {
  fit <- model_fit(check_model(x))
  say(
    if (is.null(fit)) {
      paste(
        "<outcome_model> ridge on {count_edges(x)} edge{?s},",
        "{nrow(x$scores)} subjects"
      )
    } else {
      paste(
        "<outcome_model> {x$learner} on {fit_rank(fit)} score{?s} from",
        "{fitter_name(fit)}, {nrow(x$scores)} subjects"
      )
    },
    if (length(x$penalty) > 0) "Penalty: {signif(x$penalty, 4)}",
    if (!is.null(covariate_names(x))) {
      "Covariates: {listing(covariate_names(x), Inf)}"
    },
    if (has_guide(x)) "Guided by {guide_label(fit)}",
    if (is.null(x$classes)) {
      "Trait: mean {signif(x$y_mean, 4)}, sd {signif(x$y_sd, 4)}"
    } else {
      "Classes: {listing(x$classes)}"
    },
    if (!is.null(positive_class(x))) {
      "Positive class: {listing(positive_class(x))}"
    }
  )
  layers <- model_layers(x)
  for (k in seq_along(layers)) {
    layer <- layers[[k]]
    if (!is.null(names(layers))) {
      say(paste(
        "Layer {listing(names(layers)[k])}: weight {signif(layer$weight, 3)},",
        "{length(model_edges(layer))} edge{?s}"
      ))
    }
    describe_processing(model_layout(layer))
  }
  invisible(x)
}

count_edges <- function(model) {
  sum(lengths(lapply(model_layers(model), model_edges)))
}

#' @rdname outcome_model
#' @export
summary.outcome_model <- function(object, ...) {
  check_no_dots(...)
  brief <- !is.null(model_fit(check_model(object))) && is_linear(object)
  structure(
    list(
      model = object, coefficients = if (brief) coef(object),
      counts = object$counts, training = object$training
    ),
    class = "summary.outcome_model"
  )
}

#' @rdname outcome_model
#' @export
print.summary.outcome_model <- function(x, ...) {
  print(x$model)
  titles <- c(
    counts = "Subjects", coefficients = "Coefficients",
    training = "On the training subjects, which is optimistic"
  )
  for (part in names(titles)[lengths(x[names(titles)]) > 0]) {
    cat("\n", titles[[part]], ":\n", sep = "")
    print(x[[part]], digits = 3)
  }
  say("", "For an honest error, see assess_outcome().")
  invisible(x)
}
