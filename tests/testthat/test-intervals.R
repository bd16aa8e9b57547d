set.seed(1)
sim <- simulate_networks(260, nodes = 12, rank = 3, noise = 8)
rownames(sim$scores) <- ids <- paste0("p", 1:260)
x <- as_networks(`rownames<-`(as.matrix(sim$x), ids))
y <- factor(sim$scores[, 1] + rnorm(260) > 0, labels = c("no", "yes"))
old <- 1:100
new <- 101:260

test_that("a frozen model's errors are those of its new subjects", {
  model <- fit_ridge(x[old, ], y[old])
  found <- expect_silent(assess_model(model, x[new, ], y[new]))
  wrong <- predict(model, x[new, ]) != y[new]
  errors <- summary(found)
  expect_equal(c(errors$mean, errors$se), c(mean(wrong), sd(wrong) / sqrt(160)))
  wilson <- prop.test(sum(wrong), 160, correct = FALSE)$conf.int
  expect_equal(
    c(errors$conf_low, errors$conf_high), c(wilson), tolerance = 0.01
  )

  values <- split(predict(model, x[new, ], "decision"), y[new])
  wins <- outer(values$yes, values$no, ">")
  delong <- var(rowMeans(wins)) / nrow(wins) + var(colMeans(wins)) / ncol(wins)
  areas <- summary(found, "auc")
  expect_equal(areas$mean, mean(wins))
  expect_equal(areas$se, sqrt(delong), tolerance = 0.01)
  expect_equal(
    predict(found)$probability_yes, unname(
      predict(model, x[new, ], "prob")[, 2]
    )
  )
  turned <- assess_model(model, x[new, ], factor(y[new], c("yes", "no")))
  expect_equal(summary(turned, "sensitivity"), summary(found, "sensitivity"))
  for (type in c("errors", "roc", "predicted", "calibration")) {
    expect_legible(plot(found, type))
  }
  expect_refusal(assess_model(model, x[new, ], rep(1:2, 80)), "knows only")
})

test_that("two frozen models are compared by their paired differences", {
  trait <- sim$scores[, 1]
  models <- list(
    fit_ridge(x[old, ], trait[old]),
    fit_outcome(acerl(x[old, ], 1), x[old, ], trait[old])
  )
  found <- lapply(models, assess_model, x[new, ], trait[new])
  both <- summary(rbind(a = found[[1]], b = found[[2]]))
  losses <- sapply(models, function(m) (predict(m, x[new, ]) - trait[new])^2)
  paired <- t.test(losses[, 2] - losses[, 1])
  expect_equal(both$difference_p, c(NA, paired$p.value))
  ends <- c(both$difference_low[2], both$difference_high[2])
  expect_equal(ends, c(paired$conf.int))
  expect_legible(plot(found[[1]], "calibration"))
})

test_that("scans of one person count once", {
  model <- fit_ridge(x[old, ], y[old])
  once <- summary(assess_model(model, x[new, ], y[new]), "auc")
  twice <- as_networks(unname(as.matrix(x))[c(new, new), ])
  found <- assess_model(model, twice, unname(y[c(new, new)]), c(new, new))
  expect_equal(summary(found, "auc"), once)
})

test_that("training subjects are noticed, by their ids or their networks", {
  models <- list(
    fit_ridge(x[old, ], y[old]), fit_outcome(
      acerl(x[old, ], 2), x[old, ], y[old]
    )
  )
  for (model in models) {
    expect_warning(assess_model(model, x[99:200, ], y[99:200]), "ids include")
    copies <- unname(as.matrix(x[100:200, ]))
    expect_warning(assess_model(model, copies, unname(y[100:200])), "1: copies")
  }
})

test_that("the errors of folds come from the subjects, and are steady", {
  runs <- lapply(1:6, function(seed) {
    set.seed(seed)
    assess_outcome(x, y, list(), folds = 10)
  })
  errors <- vapply(runs, function(found) summary(found, "auc")$se[2], 0)
  expect_lt(max(errors) / min(errors), 1.15)
  held <- subset(predict(runs[[1]]), method == "ridge")
  wrong <- held$predicted != held$observed
  means <- summary(runs[[1]])
  expect_equal(means$se[2], sd(wrong) * sqrt((1 + 10 / 9) / 260))
  expect_true(all(means$conf_low < means$mean & means$mean < means$conf_high))
  expect_equal(means$difference_p[1] < 0.05, means$difference_low[1] > 0)

  for (folds in c(5, 20)) {
    set.seed(1)
    found <- assess_outcome(x, y, list(), folds = folds, repeats = 3)
    expect_equal(
      c(table(predict(found)$subject)), rep(6, 260), ignore_attr = TRUE
    )
    expect_equal(summary(found, "auc")$se[2], errors[1], tolerance = 0.15)
    expect_draws(plot(found, "roc"))
  }
  expect_refusal(assess_outcome(x, y, repeats = 2), "give those too")
  expect_refusal(plot(found, "calibration"), "assess_model")
})

test_that("sites that are left out, and perfect scores, keep their doubt", {
  site <- rep(1:5, 52)
  found <- assess_outcome(x, y, list(), "each_group", groups = site)
  areas <- found$auc[found$method == "ridge"]
  expect_equal(summary(found, "auc")$se[2], sd(areas) * sqrt(1 / 5 + 1 / 4))
  plain <- as.matrix(x[old, ]) + 100 * (y[old] == "yes")
  means <- summary(assess_outcome(plain, y[old], list(), folds = 5))
  expect_equal(means$mean[2], 0)
  expect_gt(means$conf_high[2], 0.03)
})
