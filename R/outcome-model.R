#' Predict a diagnosis or a trait from subject scores
#'
#' Fits a classifier or a regression, the *learner*, to the subjects' scores.
#' The default is the paper's: a linear support vector machine (SVM) with cost
#' 1, or for a numeric outcome (a *trait*) support vector regression. The scores
#' are first standardised by their training mean and standard deviation, and so
#' is a trait. Any `covariates` stand beside the scores.
#'
#' With more than two classes, `"svm"` votes over pairs of classes, `"logistic"`
#' is multinomial, and `"probit"` sets each class against the rest. The SVM's
#' probabilities come from an inner cross-validation, which obeys [set.seed()].
#' Near the boundary they can disagree with the predicted class.
#'
#' @section Rare classes:
#' When one class is at least twice as large as another, the SVM gives each
#' class the same total weight, since otherwise it can ignore the rare one
#' altogether. It then aims at the balanced error, the mean of the classes'
#' error rates. So it may misclassify more subjects than always predicting the
#' commonest class would. Its probabilities still reflect the sizes of the
#' classes. `class.weights = NULL` turns the weights off.
#'
#' @section Guided fits:
#' If the outcome chose the edges of the fit (a `guide`; see [acerl()]), the
#' training scores separate the classes too well, and probabilities learned from
#' them would be far too confident. So the choice of edges, the fit and the
#' learner are repeated in five folds of `x`, and the probabilities are
#' calibrated on the subjects left out. That needs `x`: without it, asking for
#' probabilities gives a warning.
#'
#' @param fit A fit from [acerl()] or [sparse_pca()].
#' @param x The training networks, in any form that [predict.edge_embedding()]
#'   takes, or `NULL` for the subjects of `fit`.
#' @param y The outcome: a string that names a column of [subject_data()], or a
#'   vector with one value per subject, matched by name if both have names. A
#'   factor, a character or logical vector, or numbers with only two values are
#'   taken as classes. Other numbers are a trait.
#' @param learner String: `"svm"` for either kind of outcome, `"logistic"` or
#'   `"probit"` for classes, `"linear"` for a trait.
#' @param ... Arguments of [e1071::svm()], such as `kernel` and `cost`. Must be
#'   empty for other learners.
#' @param method String or `NULL`: how subjects are scored, as in
#'   [predict.edge_embedding()].
#' @param covariates `NULL`, or variables such as age and sex that help to
#'   predict: a character vector of column names, or a vector, matrix or data
#'   frame with one row per subject. New subjects need them in their
#'   [subject_data()].
#' @return An [outcome_model], which holds the embedding as `fit`.
#' @family outcomes
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x[1:100, ], rank = 3, sparsity = 60)
#' model <- fit_outcome(fit, sim$x[1:100, ], sim$y[1:100])
#' table(predicted = predict(model, sim$x[101:150, ]), true = sim$y[101:150])
#' @export
fit_outcome <- function(fit, x, y,
                        learner = c("svm", "logistic", "probit", "linear"),
                        ..., method = NULL, covariates = NULL) {
  check_given(optional = "x")
  learning <- learner_options(check_choice(learner), ..., method = method)
  learning$method <- score_method(check_fit(fit), method)
  given <- !missing(x) && !is.null(x)
  with_scratch_stores({
    scored <- if (!given) {
      list(x = training_roll(fit), scores = predict(fit, method = method))
    } else {
      score_data(fit, x, learning$method)
    }
    column <- if (is_string(y)) y
    y <- outcome_of(scored$x, y, learner_of(learning))
    check_untouched(scored$x, y)
    added <- add_covariates(list(scored$x), covariates, y)
    scored$x <- added$layers[[1]]
    learning$covariates <- added$names
    model <- train_on_scores(fit, scored, y, learning)
    model$outcome_column <- column
    if (is_guided(fit) && !is.null(model$classes) && given) {
      model$calibration <- if (is_new_to(fit, scored$scores)) {
        "not needed"
      } else if (!isFALSE(learning$settings$probability)) {
        guided_calibration(model, scored$x, y, learning)
      }
    }
  })
  model
}

# Is none of the subjects with these scores among those of the fit?
is_new_to <- function(fit, scores) {
  own <- predict(fit, method = "weighted")
  named <- any(rownames(scores) %in% rownames(own))
  own <- c(own[, 1], predict(fit, method = "least_squares")[, 1])
  !named && !any(signif(scores[, 1], 8) %in% signif(own, 8))
}

# The test loss of a learner on an embedding, for resampling.
# `train`, `test`: lists of networks `x` and a checked outcome `y`.
# `measure`: string, for `prediction_loss()`.
held_out_error <- function(fit, train, test, learning, measure = "error") {
  method <- score_method(fit, learning$method)
  scores <- function(part) score_data(fit, part$x, method, FALSE)$scores
  model <- train_learner(scores(train), train$y, learning)
  prediction_loss(held_predictions(model, scores(test)), test$y, measure)
}
