# What an assessment's figures may be compared with.

ridge_mean <- function(assessment, measure) {
  means <- summary(assessment, measure)
  means$mean[means$method == "ridge"]
}

test_that("a kept variable that goes with the outcome is named", {
  set.seed(1)
  x <- cohort(90)
  age <- subject_data(x)$age
  keep_age <- function(x) harmonize(x, "site", "age")
  y <- age + rnorm(90, 0, 15)
  expect_warning(
    found <- assess_outcome(x, y, list(), folds = 3, prepare = keep_age),
    "keeps .age",
    class = "acerl_warning_planted"
  )
  means <- summary(found, "correlation")
  expect_gt(means$mean[means$method == "covariates"], 0.5)
  suppressWarnings(expect_warning(
    tune_acerl(x, 2, 10, y, folds = 3, prepare = keep_age),
    class = "acerl_warning_planted"
  ))
  apart <- residuals(lm(y ~ age))
  expect_silent(assess_outcome(x, unname(apart), list(), 3, prepare = keep_age))
})

test_that("the majority errs at chance in folds of balanced classes", {
  set.seed(2)
  x <- matrix(rnorm(30 * 20), 30)
  for (classes in 2:3) {
    y <- rep_len(letters[1:classes], 30)
    for (folds in c(4, 10, 30)) {
      means <- summary(assess_outcome(x, y, list(), folds = folds))
      expect_equal(means$mean[means$method == "majority"], 1 - 1 / classes)
    }
  }
  y <- factor(rep(1:2, 15))
  singly <- lapply(1:30, function(i) seq_len(30)[-i])
  expect_warning(warn_no_gain(list(error = 0.5, se = 0), y, singly, "error"))
  expect_silent(warn_no_gain(list(error = 0.4, se = 0), y, singly, "error"))
})

test_that("leaving out sites asks one question, whatever their size", {
  set.seed(3)
  for (size in c(8, 19, 20)) {
    site <- rep(1:10, each = size)
    level <- rnorm(10)[site]
    y <- level + 0.5 * rnorm(10 * size)
    x <- outer(level, rnorm(30)) + rnorm(300 * size)
    run <- function(...) {
      assess_outcome(x, y, list(), "each_group", groups = site, ...)
    }
    found <- run()
    expect_lt(abs(ridge_mean(found, "correlation")), 0.3)
    expect_gt(ridge_mean(run(within = FALSE), "correlation"), 0.6)
    if (size < 20) {
      held <- subset(predict(found), method == "ridge")
      centred <- lapply(held[c("predicted", "observed")], function(a) {
        a - ave(a, held$split)
      })
      expect_equal(
        ridge_mean(found, "correlation"), cor(centred[[1]], centred[[2]])
      )
      expect_output(print(summary(found)), "within test sets")
    }
  }
  expect_refusal(assess_outcome(x, y, list(), 3, within = FALSE), "folds")
})

test_that("bound assessments are compared by name, or refused", {
  set.seed(4)
  y <- rnorm(60)
  noise <- function() matrix(rnorm(60 * 20), 60)
  for (count in c(2, 10)) {
    folds <- lapply(seq_len(count), function(k) which(1:60 %% count + 1 != k))
    a <- assess_outcome(noise() + y, y, list(), folds)
    b <- assess_outcome(noise(), y, list(), folds)
    expect_refusal(summary(rbind(a, b)), "same names")
    expect_refusal(plot(rbind(a, b)), "same names")
    both <- rbind(`{signal}` = a, noise = b)
    means <- summary(both, "correlation")
    alone <- lapply(list(a, b), summary, "correlation")
    rows <- match(c("{signal}: ridge", "noise: ridge"), means$method)
    for (column in c("mean", "se")) {
      expect_equal(means[[column]][rows], sapply(alone, `[[`, column)[2, ])
    }
    expect_equal(nrow(predict(both)), 2 * nrow(predict(a)))
    parts <- split(a, a$method)
    expect_equal(summary(do.call(rbind, parts)), summary(a))
  }
  other <- assess_outcome(noise(), y, list(), folds = 10)
  expect_refusal(summary(rbind(one = a, two = other)), "different splits")
})

test_that("the simplest fit is within one paired standard error", {
  set.seed(5)
  sim <- simulate_networks(60, 10, 3, 0.5)
  x <- as.matrix(sim$x) * exp(rnorm(60, 0, 0.6))
  tuned <- tune_acerl(x, 1:4, Inf, folds = 4)
  losses <- sapply(tuned$folds, function(train) {
    vapply(1:4, function(rank) {
      -logLik(acerl(x[train, ], rank), x[-train, ]) / 15
    }, 0)
  })
  behind <- sweep(losses, 2, losses[tuned$rank, ])
  se <- apply(behind, 1, sd) / 2
  unit <- tuned$results$error[1] / mean(losses[1, ])
  expect_equal(tuned$difference_se, se * unit, tolerance = 0.01)
  expect_equal(summary(tuned)$simplest$rank, min(which(rowMeans(behind) <= se)))
  expect_lt(max(tuned$difference_se / tuned$results$se), 1)
})
