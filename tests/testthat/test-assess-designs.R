# Assessments and models under steps, rare and graded classes, and groups.

noise <- function(n, edges = 190) matrix(rnorm(n * edges), n)

test_that("after a step, ridge leaves subjects out with the sites fitted", {
  set.seed(1)
  site <- rep(letters[1:4], each = 8)
  y <- rnorm(4)[factor(site)] + rnorm(32)
  x <- adjust_for(noise(32, 45) + y %o% rnorm(45, sd = 0.3), site)
  edges <- scale(as.matrix(x), scale = FALSE)
  design <- cbind(model.matrix(~site), edges)
  solved <- function(rows, penalty) {
    left <- crossprod(design[rows, ]) + diag(rep(c(0, penalty), c(4, 45)))
    solve(left, crossprod(design[rows, ], y[rows]))
  }
  penalties <- sum(edges^2) / 32 * 10^seq(-4, 4, 0.25)
  errors <- vapply(penalties, function(penalty) {
    held <- vapply(1:32, function(i) sum(design[i, ] * solved(-i, penalty)), 0)
    sum((y - held)^2)
  }, 0)
  model <- fit_ridge(x, y)
  expect_equal(model$penalty, penalties[which.min(errors)])
  expect_equal(unname(coef(model)[-1]), solved(1:32, model$penalty)[-(1:4)])
})

test_that("a class between two others is predicted, and ranked", {
  set.seed(2)
  y <- factor(rep(c("well", "mild", "ill"), 60), c("well", "mild", "ill"))
  x <- noise(180) + as.integer(y) %o% rnorm(190)
  model <- fit_ridge(x[1:90, ], y[1:90])
  expect_equal(unname(predict(model, x[91:180, ])), y[91:180])
  expect_equal(
    cbind(1, x) %*% coef(model), predict(model, x, "decision"),
    ignore_attr = TRUE
  )
  for (learner in c("svm", "logistic")) {
    found <- suppressWarnings(
      assess_outcome(x, y, function(x) acerl(x, 2), 2, learner = learner)
    )
    expect_equal(summary(found)$auc, c(1, 0.5, 1))
  }
})

test_that("a rare class is neither ignored nor used to flatter", {
  set.seed(3)
  y <- rep(c("common", "rare"), c(170, 30))
  x <- noise(200) + (rnorm(200) + 1.2 * (y == "rare")) %o% rnorm(190)
  three <- function(x) acerl(x, 3)
  found <- summary(assess_outcome(x, y, three, folds = 4))
  expect_gt(found$auc[1], 0.7)
  expect_gt(min(found$sensitivity[c(1, 3)]), 0.55)
  expect_output(print(found), "Positive class: \"rare\"")
  plain <- fit_outcome(three(x), x, y, class.weights = NULL)
  expect_lt(mean(predict(plain) == "rare"), 0.05)

  z <- cbind(noise(200, 2), rnorm(200) + 1.5 * (y == "rare"))
  x <- noise(200) + z %*% (t(qr.Q(qr(noise(190, 3)))) * c(40, 25, 10))
  expect_warning(tuned <- suppressMessages(tune_acerl(x, 1:3, Inf, y)), NA)
  expect_equal(tuned$rank, 3)
  expect_equal(tuned$measure, "1 - AUC")
  expect_warning(
    tune_acerl(x, 1, Inf, y, measure = "error"), "beats the majority"
  )
  trait <- tune_acerl(x, 3, Inf, z[, 3], measure = "correlation")
  expect_lt(trait$results$error, 0.05)
  expect_refusal(tune_acerl(x, 2, Inf, y, measure = "correlation"), "measure")
  expect_refusal(tune_acerl(x, 2, Inf, measure = "auc"), "needs an outcome")
})

test_that("folds are stratified, keep groups whole and test everyone once", {
  set.seed(4)
  family <- rep(1:40, each = 2)
  y <- rep(c("a", "b"), c(60, 20))
  found <- assess_outcome(noise(80, 20), y, list(), groups = family, folds = 10)
  tests <- lapply(attr(found, "train"), setdiff, x = 1:80)
  expect_equal(sort(unlist(tests)), 1:80)
  for (test in tests) {
    expect_equal(sum(y[test] == "b"), 2)
    expect_true(all(table(family[test]) == 2))
  }
  expect_refusal(assess_outcome(noise(80), y, splits = 3, folds = 3), "place")
})

test_that("small test sets are pooled, without their training means", {
  set.seed(5)
  y <- rnorm(40)
  x <- noise(40) + y %o% rnorm(190, sd = 0.2)
  found <- assess_outcome(x, y, list(), "each_group", groups = 1:40)
  held <- subset(predict(found), method == "ridge")
  centred <- held$predicted - (sum(y) - y) / 39
  expect_equal(summary(found)$correlation, c(NA, cor(centred, y)))
  expect_equal(summary(found)$mean[2], mean((held$predicted - y)^2))
  without <- vapply(1:40, function(i) cor(centred[-i], y[-i]), 0)
  expect_equal(
    summary(found, "correlation")$se[2],
    39 * sd(without) * sqrt(1 / 40 + 1 / 39)
  )
  expect_output(print(summary(found)), "pooled")
  classes <- assess_outcome(x, y > 0, list(), folds = 40, permutations = 2)
  expect_equal(summary(classes)$auc[1], 0.5)
  expect_equal(summary(classes, "auc")$p, c(1, 1 / 3))
  expect_legible(plot(classes, measure = "auc"))
  expect_legible(plot(classes, "roc"))
  large <- assess_outcome(x, y, list(), folds = 2)
  expect_equal(
    summary(large)$correlation[2], mean(large$correlation[c(2, 4)])
  )
})

test_that("permutations keep given splits as they suit the outcome", {
  set.seed(6)
  y <- rep(c("a", "b"), 30)
  folds <- lapply(0:4, function(k) which(0:59 %/% 12 != k))
  overlapping <- lapply(0:4, function(k) setdiff(1:60, 6 * k + 1:20))
  for (splits in list(folds, overlapping)) {
    found <- assess_outcome(noise(60, 9), y, list(), splits, permutations = 9)
    expect_equal(summary(found)$p[1], 1)
  }
})

test_that("permutations move families whole", {
  set.seed(7)
  family <- rep(1:9, rep(2:4, 3))
  stages <- exchangeable_sets(rnorm(27), 1:27, family, NULL)
  donors <- replicate(20, draw_donors(stages))
  for (k in 1:20) {
    expect_equal(sort(donors[, k]), 1:27)
    expect_true(all(is_constant_within(family[donors[, k]], family)))
  }
  expect_setequal(family[donors[1, ]], c(1, 4, 7))
})

test_that("a guided model's probabilities hold for new subjects", {
  set.seed(8)
  y <- rep(c("a", "b"), 40)
  x <- noise(80, 780)
  fit <- acerl(x, 5, 150, guide = y)
  for (learner in c("svm", "logistic")) {
    model <- suppressWarnings(fit_outcome(fit, x, y, learner))
    chances <- expect_silent(predict(model, noise(300, 780), "prob"))
    expect_lt(mean(abs(chances - 0.5) > 0.4), 0.02)
  }
  expect_warning(predict(fit_outcome(fit, NULL, y), x, "prob"), "too close")
  expect_silent(predict(fit_outcome(fit, noise(80, 780), y), x, "prob"))

  effect <- c(rep(0.5, 30), numeric(750))
  y <- rep(0:1, 1050)
  x <- noise(2100, 780) + y %o% effect
  fit <- acerl(x[1:100, ], 3, 60, guide = y[1:100])
  model <- fit_outcome(fit, x[1:100, ], y[1:100])
  chances <- predict(model, x[-1:-100, ], "prob")
  slope <- coef(glm(y[-1:-100] ~ qlogis(chances[, 2]), binomial))[[2]]
  expect_lt(abs(log(slope)), log(2))
})

test_that("whatever has a sign names its class", {
  set.seed(9)
  y <- rep(c("control", "{ASD}"), 30)
  x <- as_networks(noise(60) + (y == "control"))
  model <- fit_ridge(x, y)
  importance <- edge_importance(model, x)
  expect_true(all(importance$importance < 0))
  expect_output(print(importance), "speak for \"{ASD}\"", fixed = TRUE)
  expect_output(print(model), "Positive class: \"{ASD}\"", fixed = TRUE)
  expect_match(plot(importance)$labels$caption, "in {ASD}", fixed = TRUE)
})
