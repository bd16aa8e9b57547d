test_that("importance is the correlation with the decision, for any learner", {
  set.seed(1)
  x <- cohort()
  fit <- acerl(x, 2, 10)
  learners <- list(
    dx = c("svm", "logistic", "probit"), site = c("svm", "logistic", "probit"),
    age = c("svm", "linear")
  )
  for (y in names(learners)) {
    models <- lapply(learners[[y]], function(learner) {
      suppressWarnings(
        fit_outcome(fit, x, y, learner),
        classes = "acerl_warning_separation"
      )
    })
    radial <- fit_outcome(fit, x, y, kernel = "radial")
    for (model in c(models, list(radial, fit_ridge(x, y)))) {
      found <- edge_importance(model, x)
      expected <- cor(as.matrix(x), predict(model, x, type = "decision"))
      expect_equal(found$importance, c(expected))
      expect_equal(found$edge, c(row(expected)))
      expect_equal(levels(found$class), colnames(expected))
      used <- if (model$learner == "ridge") 1:28 else fit$support
      expect_equal(found$kept, found$edge %in% used)
    }
  }
  expect_snapshot(print(edge_importance(fit_ridge(x, "site"), x), n = 3))
})

test_that("an edge that is stronger in the second class is positive", {
  set.seed(2)
  y <- rep(c("patient", "control"), 30)
  effects <- c(3, -3, 2, rep(0, 7))
  weights <- matrix(rnorm(600), 60) + outer(y == "patient", effects)
  svm <- fit_outcome(acerl(weights, 1), NULL, y)
  for (model in list(svm, fit_ridge(weights, y))) {
    found <- edge_importance(model, weights)$importance
    expect_true(found[1] > 0.7 && found[2] < -0.7)
  }
})

test_that("edges are correlated as the model sees them", {
  set.seed(3)
  x <- cohort()
  clean <- subset(adjust_for(x, "site"), nodes = node != "b")
  model <- fit_outcome(acerl(clean, 2, 10), x, "dx")
  found <- edge_importance(model, x)
  decision <- predict(model, x, type = "decision")
  expect_equal(found$importance, c(cor(as.matrix(clean), decision)))
  expect_equal(paste0(found$from, "--", found$to), colnames(clean))
  expect_equal(edge_importance(model, clean), found)
  expect_equal(edge_importance(model, as_networks(x, letters[8:1])), found)
})

test_that("gaps are left out pairwise, and constant edges get NA", {
  set.seed(4)
  weights <- weights_of(cohort())
  weights[1:20, 1] <- NA
  weights[-(1:2), 2] <- NA
  weights[, 3] <- 7
  model <- fit_outcome(acerl(weights, 2, missing = "mean"), NULL, rnorm(60))
  found <- edge_importance(model, weights)$importance
  decision <- predict(model, weights, type = "decision")
  expect_equal(found[1], cor(weights[-(1:20), 1], decision[-(1:20)]))
  expect_equal(which(is.na(found)), 2:3)
})

test_that("importance without a correlation is refused", {
  set.seed(5)
  x <- cohort()
  model <- fit_ridge(x, "age")
  expect_refusal(edge_importance(model), "`x`")
  expect_refusal(edge_importance(model, x[1:2, ]), "at least 3")
  same <- weights_of(x)[c(1, 1, 1), ]
  expect_refusal(edge_importance(model, same), "the same")
  expect_refusal(edge_importance(acerl(x, 2), x), "fit_outcome")
})
