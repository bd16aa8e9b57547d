#' Predict a diagnosis or a trait from subject scores
#'
#' Scores are standardised by their training mean and standard deviation, and so
#' is a trait. The default learner is the paper's: a linear support vector
#' machine with cost 1, or support vector regression.
#'
#' With more than two classes, `"svm"` votes over pairs of classes,
#' `"logistic"` is multinomial, and `"probit"` sets each class against the rest.
#' The SVM's probabilities come from an inner cross-validation, which obeys
#' [set.seed()]; near the boundary they can disagree with the predicted class.
#'
#' @param fit A fit from [acerl()] or [sparse_pca()].
#' @param x The training networks, in any form that [predict.edge_embedding()]
#'   takes, or `NULL` for the subjects of `fit`. For `print()`, a model.
#' @param y One outcome a subject. A factor, text, flags or a number with two
#'   values are classes; other numbers are a trait. If both `y` and the subjects
#'   have names, they are matched by name.
#' @param learner String: `"svm"` for either kind of outcome, `"logistic"` or
#'   `"probit"` for classes, `"linear"` for a trait.
#' @param ... Arguments of [e1071::svm()], such as `kernel` and `cost`. Must be
#'   empty for other learners, and for `predict()`.
#' @param method String or `NULL`: how subjects are scored, as in
#'   [predict.edge_embedding()].
#' @param object A model from `fit_outcome()`.
#' @param newdata Networks as for `x`, or `NULL` for the training subjects.
#' @param type String: `"response"`, or `"prob"` for class probabilities.
#' @return `fit_outcome()`: a list of class `outcome_model`, which holds the
#'   embedding and survives [saveRDS()].
#'
#'   `predict()`: a factor with the levels of `y`, a numeric vector, or a
#'   subjects x levels matrix of probabilities.
#' @seealso [assess_outcome()] for an honest estimate of the error.
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x[1:100, ], rank = 3, sparsity = 60)
#' model <- fit_outcome(fit, sim$x[1:100, ], sim$y[1:100])
#' model
#' table(predicted = predict(model, sim$x[101:150, ]), true = sim$y[101:150])
#' head(predict(model, sim$x[101:150, ], type = "prob"))
#' @export
fit_outcome <- function(fit, x, y,
                        learner = c("svm", "logistic", "probit", "linear"),
                        ..., method = NULL) {
  learner <- check_choice(learner)
  settings <- check_learner_settings(learner, ...)
  method <- score_method(check_fit(fit), method)
  scores <- predict(fit, if (!missing(x)) x, method = method)
  y <- check_outcome(y, nrow(scores), rownames(scores), learner)
  structure(
    c(
      train_learner(scores, y, learner, settings),
      list(
        fit = fit, method = method, scores = scores,
        format_version = format_version
      )
    ),
    class = "outcome_model"
  )
}

#' @rdname fit_outcome
#' @export
predict.outcome_model <- function(object, newdata = NULL,
                                  type = c("response", "prob"), ...) {
  check_no_dots(...)
  check_object(object, "outcome_model", "a model from fit_outcome()", "object")
  type <- check_choice(type)
  if (type == "prob" && is.null(object$classes)) {
    fail("argument", "{.code type = \"prob\"} needs classes, but this model
                      predicts a trait.")
  }
  scores <- object$scores
  if (!is.null(newdata)) {
    scores <- predict(object$fit, newdata, method = object$method)
  }
  apply_learner(object, scores, type)
}

#' @rdname fit_outcome
#' @export
print.outcome_model <- function(x, ...) {
  say(
    paste(
      "<outcome_model> {x$learner} on {fit_rank(x$fit)} score{?s} from",
      "{class(x$fit)[1]}, {nrow(x$scores)} subjects"
    ),
    if (is.null(x$classes)) {
      "Trait: mean {signif(x$y_mean, 4)}, sd {signif(x$y_sd, 4)}"
    } else {
      "Classes: {listing(x$classes)}"
    }
  )
  invisible(x)
}

#' The test error of a learner on an embedding, for resampling
#' @inheritParams fit_outcome
#' @param train,test Lists of networks `x` and a checked outcome `y`.
#' @param learning List from `learner_options()`.
#' @noRd
held_out_error <- function(fit, train, test, learning) {
  scores <- function(part) predict(fit, part$x, method = learning$method)
  model <- train_learner(
    scores(train), train$y, learning$learner, learning$settings
  )
  prediction_error(apply_learner(model, scores(test)), test$y)
}

#' The arguments of `fit_outcome()`, for a learner that needs no probabilities
#' @inheritParams fit_outcome
#' @noRd
learner_options <- function(learner = "svm", ..., method = NULL) {
  learner <- check_choice(learner, eval(formals(fit_outcome)$learner))
  settings <- check_learner_settings(learner, ...)
  if (learner == "svm") settings$probability <- FALSE
  list(
    learner = learner, settings = settings,
    method = optional(method, check_choice, score_methods)
  )
}
