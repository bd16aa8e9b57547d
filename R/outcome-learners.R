# Classifiers and regressions on a matrix of scores.

#' Refuse settings that the learner would ignore in silence
#' @param learner String.
#' @param ... Settings.
#' @noRd
check_learner_settings <- function(learner, ...) {
  settings <- list(...)
  known <- if (learner == "svm") {
    arguments <- names(formals(utils::getS3method("svm", "default")))
    setdiff(arguments, c("x", "y", "subset", "..."))
  }
  do.call(check_no_dots, settings[!rlang::names2(settings) %in% known])
  settings
}

#' @param scores Numeric matrix.
#' @param y A checked outcome.
#' @param learner String.
#' @param settings List of arguments for `e1071::svm()`.
#' @noRd
train_learner <- function(scores, y, learner, settings = list()) {
  spread <- apply(scores, 2, stats::sd)
  model <- list(
    learner = learner, center = colMeans(scores),
    scale = replace(spread, spread == 0, 1)
  )
  if (is.factor(y)) {
    model$levels <- levels(y)
    model$ordered <- is.ordered(y)
    y <- factor(y, ordered = FALSE)
    model$classes <- levels(y)
  } else {
    model$y_mean <- mean(y)
    model$y_sd <- if (stats::sd(y) > 0) stats::sd(y) else 1
    y <- (y - model$y_mean) / model$y_sd
  }
  z <- unname(scale(scores, model$center, model$scale))
  if (learner == "svm") {
    model$svm <- train_svm(z, y, settings)
  } else {
    coefficients <- as.matrix(train_linear(cbind(1, z), y, learner))
    model$coefficients <- replace(coefficients, is.na(coefficients), 0)
  }
  model
}

#' @param z Numeric matrix of standardised scores.
#' @inheritParams train_learner
#' @noRd
train_svm <- function(z, y, settings) {
  defaults <- list(
    kernel = "linear", scale = FALSE, fitted = FALSE, probability = is.factor(y)
  )
  settings <- utils::modifyList(defaults, settings)
  tryCatch(
    do.call(e1071::svm, c(list(quote(z), quote(y)), settings)),
    error = function(error) {
      fail("learner", "The support vector machine failed.", parent = error)
    }
  )
}

#' Coefficients with one column for each class, or one for a trait
#' @param design Numeric matrix with an intercept.
#' @inheritParams train_learner
#' @noRd
train_linear <- function(design, y, learner) {
  if (learner == "linear") {
    return(stats::lm.fit(design, y)$coefficients)
  }
  if (learner == "logistic" && nlevels(y) > 2) {
    found <- nnet::multinom(
      y ~ design - 1,
      trace = FALSE, maxit = 1000, MaxNWts = 1e6, reltol = 1e-12
    )
    coefficients <- cbind(0, t(coef(found)))
  } else {
    family <- stats::binomial(if (learner == "probit") "probit" else "logit")
    coefficients <- vapply(levels(y), function(class) {
      # Its warnings are those of separation, which is reported below.
      suppressWarnings(stats::glm.fit(design, y == class, family = family))$coef
    }, numeric(ncol(design)))
    if (learner == "logistic") coefficients[, 1] <- 0
  }
  linear <- design %*% replace(coefficients, is.na(coefficients), 0)
  if (all(max.col(linear, "first") == as.integer(y))) {
    caution("separation", "The scores separate the training classes perfectly,
      so the {learner} probabilities are too close to 0 and 1.")
  }
  unname(coefficients)
}

#' @param model List from `train_learner()`.
#' @param scores Numeric matrix.
#' @param type String: `"response"` or `"prob"`.
#' @noRd
apply_learner <- function(model, scores, type = "response") {
  z <- unname(scale(scores, model$center, model$scale))
  if (type == "prob") {
    chances <- matrix(
      0, nrow(z), length(model$levels),
      dimnames = list(rownames(scores), model$levels)
    )
    chances[, match(model$classes, model$levels)] <- class_chances(model, z)
    return(chances)
  }
  found <- raw_prediction(model, z)
  result <- if (is.null(model$classes)) {
    model$y_mean + model$y_sd * found
  } else {
    factor(model$classes[found], model$levels, ordered = model$ordered)
  }
  stats::setNames(result, rownames(scores))
}

#' Class codes, or a standardised trait
#' @inheritParams apply_learner
#' @inheritParams train_svm
#' @noRd
raw_prediction <- function(model, z) {
  if (nrow(z) == 0) {
    return(integer())
  }
  if (model$learner != "svm") {
    linear <- cbind(1, z) %*% model$coefficients
    return(if (ncol(linear) == 1) linear[, 1] else max.col(linear, "first"))
  }
  # A constant trait lies inside the tube, and leaves no support vector.
  if (model$svm$tot.nSV == 0) {
    return(numeric(nrow(z)))
  }
  as.numeric(predict(model$svm, z))
}

#' @inheritParams raw_prediction
#' @noRd
class_chances <- function(model, z) {
  if (model$learner == "svm") {
    if (!model$svm$compprob) {
      fail("argument", "This model was fitted with
                        {.code probability = FALSE}.")
    }
    chances <- attr(predict(model$svm, z, probability = TRUE), "probabilities")
    return(chances[, model$classes, drop = FALSE])
  }
  logs <- cbind(1, z) %*% model$coefficients
  if (model$learner == "probit") logs[] <- stats::pnorm(logs, log.p = TRUE)
  chances <- exp(logs - apply(logs, 1, max))
  chances / rowSums(chances)
}
