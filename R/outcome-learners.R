# The table of learners, and their training.

learners <- function() {
  list(
    svm = svm_learner, logistic = logistic_learner, probit = probit_learner,
    linear = linear_learner, ridge = ridge_learner
  )
}

# `x`: a model, or a list from `learner_options()`.
learner_of <- function(x) learners()[[x$learner]]()

# The arguments of `fit_outcome()`, checked. A setting that the learner would
# ignore in silence is refused.
learner_options <- function(learner = "svm", ..., method = NULL) {
  learning <- list(
    learner = check_choice(learner, setdiff(names(learners()), "ridge")),
    settings = list(...), method = optional(method, check_choice, score_methods)
  )
  known <- rlang::names2(learning$settings) %in% learner_of(learning)$arguments
  do.call(check_no_dots, learning$settings[!known])
  learning
}

# The same, for a learner whose probabilities are not needed.
without_chances <- function(learning) {
  spared <- learner_of(learning)$without_chances
  learning$settings[names(spared)] <- spared
  learning
}

# What a model must know of its outcome.
outcome_fields <- function(y) outcome_kind(y)$fields(y)

# `learning`: list from `learner_options()`.
train_learner <- function(scores, y, learning) {
  spread <- apply(scores, 2, stats::sd)
  model <- c(
    list(
      learner = learning$learner, center = colMeans(scores),
      scale = replace(spread, spread == 0, 1)
    ),
    outcome_fields(y)
  )
  c(model, learner_of(model)$train(
    standard_scores(model, scores), outcome_kind(y)$target(y, model),
    learning$settings
  ))
}

# `model`: list from `train_learner()`. Ridge has no centre, and no need of one.
standard_scores <- function(model, scores) {
  if (is.null(model[["center"]])) {
    return(unname(scores))
  }
  unname(scale(scores, model$center, model$scale))
}
