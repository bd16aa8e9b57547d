# Linear, logistic and probit regression.

linear_learner <- function() {
  new_learner(
    "linear", "trait",
    train = function(z, y, ...) {
      known_coefficients(stats::lm.fit(cbind(1, z), y)$coefficients)
    },
    decide = linear_predictor
  )
}

logistic_learner <- function() {
  new_learner(
    "logistic", "classes",
    train = function(z, y, ...) {
      slopes <- if (nlevels(y) > 2) {
        t(coef(nnet::multinom(
          y ~ cbind(1, z) - 1,
          trace = FALSE, maxit = 1000, MaxNWts = 1e6, reltol = 1e-12
        )))
      } else {
        against_the_rest(levels(y)[2], z, y, "logit")
      }
      class_coefficients(cbind(0, slopes), z, y, "logistic")
    },
    decide = function(model, z) {
      logs <- linear_predictor(model, z)
      if (ncol(logs) > 2) logs - rowMeans(logs) else logs
    },
    chances = function(model, z) softmax(linear_predictor(model, z))
  )
}

probit_learner <- function() {
  new_learner(
    "probit", "classes",
    train = function(z, y, ...) {
      each <- lapply(levels(y), against_the_rest, z, y, "probit")
      class_coefficients(do.call(cbind, each), z, y, "probit")
    },
    decide = linear_predictor,
    chances = function(model, z) {
      softmax(stats::pnorm(linear_predictor(model, z), log.p = TRUE))
    }
  )
}

linear_predictor <- function(model, z) cbind(1, z) %*% model$coefficients

# A score that follows from the others gets the coefficient 0.
known_coefficients <- function(found) {
  list(coefficients = unname(as.matrix(replace(found, is.na(found), 0))))
}

against_the_rest <- function(class, z, y, link) {
  # Its warnings are those of separation, which `class_coefficients()` reports.
  suppressWarnings(
    stats::glm.fit(cbind(1, z), y == class, family = stats::binomial(link))
  )$coefficients
}

# `found` (matrix): one column a class.
class_coefficients <- function(found, z, y, name) {
  model <- known_coefficients(found)
  if (all(max.col(linear_predictor(model, z), "first") == as.integer(y))) {
    caution("separation", "The scores separate the training classes perfectly,
      so the {name} probabilities are too close to 0 and 1.")
  }
  model
}
