# Ridge regression in plain R, by the edges x edges system.
plain_ridge <- function(x, y, penalty, new = x) {
  centre <- colMeans(x)
  centred <- sweep(x, 2, centre)
  slopes <- solve(
    crossprod(centred) + diag(penalty, ncol(x)), crossprod(centred, y)
  )
  sweep(sweep(new, 2, centre) %*% slopes, 2, colMeans(as.matrix(y)), `+`)
}

held_error <- function(penalty, x, y, tests) {
  y <- as.matrix(y)
  sum(sapply(tests, function(i) {
    found <- plain_ridge(x[-i, ], y[-i, ], penalty, x[i, , drop = FALSE])
    sum((y[i, ] - found)^2)
  }))
}

best_penalty <- function(x, y, tests) {
  penalties <- sum(diag(covariance(x))) * 10^seq(-4, 4, 0.25)
  penalties[which.min(sapply(penalties, held_error, x, y, tests))]
}

set.seed(2)
x <- factor_data(60, 25)$x
trait <- x[, 1] - x[, 2] + rnorm(60)
three <- cut(trait, quantile(trait, 0:3 / 3) + c(-1, 0, 0, 1), letters[1:3])

test_that("ridge is tuned by leaving out each subject", {
  model <- fit_ridge(x[1:20, ], trait[1:20])
  expect_equal(model$penalty, best_penalty(x[1:20, ], trait[1:20], 1:20))
  expected <- plain_ridge(x[1:20, ], trait[1:20], model$penalty, x)[, 1]
  expect_equal(predict(model, x), expected)
  expect_equal(predict(model), expected[1:20])
  expect_equal(drop(cbind(1, x) %*% coef(model)), expected)
  expect_equal(predict(model, x[60, ]), expected[60])
})

test_that("classes are regressed as indicators", {
  unordered <- factor(max.col(scale(x[, 1:3]), "first"))
  for (y in list(unordered, factor(three == "c"))) {
    indicators <- diag(nlevels(y))[y, ]
    model <- fit_ridge(x, y)
    expect_equal(model$penalty, best_penalty(x, indicators, 1:60))
    fitted <- plain_ridge(x, indicators, model$penalty)
    expect_equal(as.integer(predict(model, x)), max.col(fitted))
    expect_equal(
      unname(predict(model, x, "decision")),
      if (nlevels(y) == 2) fitted[, 2] - fitted[, 1] else fitted
    )
    expect_equal(max.col(predict(model, x, "prob")), max.col(fitted))
  }
})

test_that("probabilities are calibrated on new subjects", {
  set.seed(3)
  wide <- matrix(rnorm(2200 * 100), 2200)
  y <- runif(2200) < plogis(wide %*% rnorm(100, sd = 0.2))[, 1]
  chance <- predict(fit_ridge(wide[1:200, ], y[1:200]), wide[-1:-200, ], "prob")
  slope <- coef(glm(y[-1:-200] ~ qlogis(chance[, 2]), binomial))[[2]]
  expect_lt(abs(slope - 1), 0.35)
})

test_that("a person's scans are left out together", {
  set.seed(4)
  person <- rep(1:12, rep_len(1:3, 12))
  scans <- x[person, ] + rnorm(24 * 25, sd = 0.05)
  y <- rnorm(12)[person]
  apart <- fit_ridge(scans, y)$penalty
  rownames(scans) <- paste0("sub-", person, "_ses-", sequence(table(person)))
  together <- fit_ridge(scans, y)$penalty
  expect_equal(together, best_penalty(scans, y, split(1:24, person)))
  expect_gt(together, 10 * apart)
})

test_that("the iterative solver tunes on a fifth, and uses no seed", {
  seed <- .Random.seed
  for (y in list(trait, three)) {
    model <- train_ridge(as_layers(x), y, exact = FALSE)
    targets <- if (is.factor(y)) diag(3)[y, ] else as.matrix(y)
    held <- held_out_fifth(targets, 1:60)
    expect_length(held, 12)
    # Penalties whose errors agree to the solver's tolerance are as good.
    penalties <- c(model$penalty, best_penalty(x, targets, list(held)))
    errors <- sapply(penalties, held_error, x, targets, list(held))
    expect_equal(errors[1], errors[2], tolerance = 1e-3)
    expected <- drop(plain_ridge(x, targets, model$penalty))
    for (found in list(x, NULL)) {
      found <- unname(predict(model, found, "decision"))
      expect_equal(found, expected, tolerance = 5e-3)
    }
  }
  expect_identical(.Random.seed, seed)
  people <- rep(1:30, 2)
  held <- held_out_fifth(as.matrix(trait), people)
  expect_length(intersect(people[held], people[-held]), 0)
  # Two edges exhaust the run after two steps.
  narrow <- train_ridge(as_layers(x[, 1:2]), trait, exact = FALSE)
  expect_equal(
    predict(narrow), plain_ridge(x[, 1:2], trait, narrow$penalty)[, 1]
  )
})

test_that("gaps take the means of training, and do not leak from a test set", {
  set.seed(5)
  gappy <- replace(x, sample(length(x), 40), NA)
  means <- colMeans(gappy[1:40, ], na.rm = TRUE)
  filled <- ifelse(is.na(gappy), rep(means, each = 60), gappy)
  expect_message(model <- fit_ridge(gappy[1:40, ], trait[1:40]), "stand in")
  expected <- predict(fit_ridge(filled[1:40, ], trait[1:40]), filled[41:60, ])
  expect_message(found <- predict(model, gappy[41:60, ]), "stand in")
  expect_equal(found, expected)
  assessed <- assess_outcome(gappy, trait, list(), list(1:40))
  expect_equal(assessed$error[2], mean((expected - trait[41:60])^2))
  expect_refusal(predict(model, x[1, ] * NA), "Every edge is missing")
})

test_that("constant edges leave the mean, and the units do not matter", {
  expect_equal(predict(fit_ridge(x * 0, trait), x), rep(mean(trait), 60))
  expect_equal(
    predict(fit_ridge(cbind(x, 1) * 1e-9, trait)), predict(fit_ridge(x, trait))
  )
})
