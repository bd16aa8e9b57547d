# The probabilities of a model whose fit the outcome guided.

calibration_folds <- 5

# What turns a guided model's decisions into probabilities for new subjects.
#
# Its training scores have seen the outcome. So the guide, the fit and the
# learner are repeated in folds, which use no random numbers.
# `x` (networks): the training subjects, in the layout of the fit.
# Returns a list of the `sharpness`, the decisions' `centre` and the `offsets`;
# or `NULL` if some fold cannot be fitted.
guided_calibration <- function(model, x, y, learning) {
  y <- droplevels(y)
  warn_suspected_people(x)
  people <- people_of(x)
  fold <- match(people, unique(people[order(y)])) %% calibration_folds
  fit <- model_fit(model)
  learning <- without_chances(learning)
  centre_of <- function(model) {
    colMeans(class_columns(decision_values(model, model$scores)))
  }
  # Such scores can separate the classes, which leaves the size of a logistic
  # model's decisions to chance. So each model's count in units of their own.
  size_of <- function(model) {
    max(stats::sd(decision_values(model, model$scores)), .Machine$double.eps)
  }
  held_out <- function(test) {
    parts <- divide(without_order_mark(x), y, seq_along(y)[-test])
    refit <- function(x, y) update(fit, x, guide = guide_column(fit) %||% y)
    part <- train_method(refit, parts$train, learning)
    scores <- model_scores(part, parts$test$x, watch = FALSE)$scores
    decisions <- class_columns(decision_values(part, scores))
    if (ncol(decisions) == nlevels(y)) {
      sweep(decisions, 2, centre_of(part)) / size_of(part)
    }
  }
  tests <- split(seq_along(y), fold)
  held <- tryCatch(
    do.call(rbind, hold_conditions(lapply(tests, held_out))$value),
    acerl_error = function(error) NULL
  )
  if (NROW(held) == length(y)) {
    offsets <- log(tabulate(y))
    found <- best_sharpness(held, y[unlist(tests)], offsets)
    list(
      sharpness = found$minimum / size_of(model), centre = centre_of(model),
      offsets = offsets
    )
  }
}
