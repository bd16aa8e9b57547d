# From decision values to classes and probabilities, learned on subjects that
# the decisions did not see.

# Fitted indicators are about 1 apart, so this makes a certain prediction.
most_sharpness <- 50

# The factor on decision values at which their softmax fits best.
# `decisions` (matrix): held-out subjects x classes, or one column for two.
# `y` (factor): their classes.
# `offsets` (numeric, one a class): added after the factor.
# Returns a list of that `minimum`, and the log loss there as `objective`.
best_sharpness <- function(decisions, y, offsets = 0) {
  # Targets short of 0 and 1 keep it finite where the classes are separated.
  indicators <- diag(nlevels(y))[y, , drop = FALSE]
  targets <- (length(y) * indicators + 1) / (length(y) + nlevels(y))
  stats::optimize(function(sharpness) {
    logs <- t(t(sharpness * class_columns(decisions)) + offsets)
    logs <- logs - logs[cbind(seq_along(y), max.col(logs, "first"))]
    -sum(targets * (logs - log(rowSums(exp(logs)))))
  }, c(0, most_sharpness))
}

# How fitted indicators become decision values.
# `held` (matrix): those of held-out subjects, less their means `intercept`.
# `y` (factor): their classes. A trait has `NULL`, and is its own decision.
# Returns a list: the decisions are `held` times `map`, plus `intercept`. Their
# `sharpness` makes them log-probabilities, and `even` is where they lie if the
# classes count alike.
decision_rule <- function(held, y, intercept) {
  if (is.null(y)) {
    return(list(map = diag(1), intercept = intercept))
  }
  plain <- best_sharpness(sweep(held, 2, intercept, `+`), y)
  rule <- list(
    map = diag(ncol(held)), intercept = intercept, sharpness = plain$minimum,
    even = intercept
  )
  if (nlevels(y) == 2 || any(table(y) < 2) || all(held == 0)) {
    return(rule)
  }
  means <- rowsum(held, y) / tabulate(y)
  within <- crossprod(held - means[y, ]) / length(y)
  # Leaving a subject out moves its own prediction by about 1 / n. That must not
  # pass for signal, as it would in a direction without noise.
  map <- solve(within + diag(1 / length(y), ncol(held)), t(means))
  offsets <- log(intercept) - colSums(map * t(means)) / 2
  linear <- best_sharpness(sweep(held %*% map, 2, offsets, `+`), y)
  # Akaike's price for the further parameters.
  if (linear$objective + nlevels(y) * (nlevels(y) - 1) < plain$objective) {
    rule[] <- list(unname(map), unname(offsets), linear$minimum, log(intercept))
  }
  rule
}
