# Training classifiers and regressions on a matrix of scores.

# Refuse settings that the learner would ignore in silence.
check_learner_settings <- function(learner, ...) {
  settings <- list(...)
  known <- if (learner == "svm") {
    arguments <- names(formals(utils::getS3method("svm", "default")))
    setdiff(arguments, c("x", "y", "subset", "..."))
  }
  do.call(check_no_dots, settings[!rlang::names2(settings) %in% known])
  settings
}

# What a model must know of its outcome.
outcome_fields <- function(y) {
  if (is.factor(y)) {
    return(list(
      levels = levels(y), ordered = is.ordered(y),
      classes = levels(droplevels(y))
    ))
  }
  list(y_mean = mean(y), y_sd = if (stats::sd(y) > 0) stats::sd(y) else 1)
}

# `settings`: list of arguments for `e1071::svm()`.
train_learner <- function(scores, y, learner, settings = list()) {
  spread <- apply(scores, 2, stats::sd)
  model <- c(
    list(
      learner = learner, center = colMeans(scores),
      scale = replace(spread, spread == 0, 1)
    ),
    outcome_fields(y)
  )
  y <- if (is.factor(y)) {
    factor(y, ordered = FALSE)
  } else {
    (y - model$y_mean) / model$y_sd
  }
  z <- standard_scores(model, scores)
  if (learner == "svm") {
    model$svm <- train_svm(z, y, settings)
  } else {
    coefficients <- as.matrix(train_linear(cbind(1, z), y, learner))
    model$coefficients <- replace(coefficients, is.na(coefficients), 0)
  }
  model
}

# `model`: list from `train_learner()`.
standard_scores <- function(model, scores) {
  unname(scale(scores, model$center, model$scale))
}

# `z`: numeric matrix of standardised scores.
train_svm <- function(z, y, settings) {
  defaults <- list(
    kernel = "linear", scale = FALSE, fitted = FALSE, probability = is.factor(y)
  )
  # Without weights, the hinge loss is least when a rare class is ignored.
  if (has_rare_class(y)) {
    defaults$class.weights <- length(y) / nlevels(y) / c(table(y))
  }
  settings <- utils::modifyList(defaults, settings)
  svm <- tryCatch(
    do.call(e1071::svm, c(list(quote(z), quote(y)), settings)),
    error = function(error) {
      fail("learner", "The support vector machine failed.", parent = error)
    }
  )
  if (is_classifier(svm) != is.factor(y)) {
    fail("learner", "That {.arg type} of SVM does not suit this outcome.")
  }
  svm
}

# e1071 numbers its two kinds of classification 0 and 1.
# `svm`: result of `e1071::svm()`.
is_classifier <- function(svm) svm$type < 2

# Coefficients with one column for each class, or one for a trait.
# `design`: numeric matrix with an intercept.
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
