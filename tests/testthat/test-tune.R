test_that("the criterion is the Gaussian likelihood of held-out subjects", {
  set.seed(1)
  x <- cbind(factor_data(60, 12)$x, 1)
  x[sample(700, 15)] <- NA
  tuned <- tune_acerl(
    x, 2, 8,
    folds = 3, missing = "mean", control = acerl_control()
  )
  by_fold <- sapply(tuned$folds, function(train) {
    fit <- acerl(x[train, 1:12], 2, 8, missing = "mean")
    sigma <- tcrossprod(coef(fit)) + diag(noise_variance(fit))
    mean(apply(x[-train, 1:12], 1, function(a) {
      seen <- !is.na(a)
      part <- sigma[seen, seen]
      (log(det(2 * pi * part)) + mahalanobis(a[seen], fit$mean[seen], part)) / 2
    }))
  })
  expect_equal(tuned$results$error, mean(by_fold))
  expect_equal(tuned$results$se, sd(by_fold) / sqrt(3))
})

test_that("the default grids find the rank and the sparsity", {
  skip_on_cran()
  set.seed(2)
  for (truth in list(c(3, 50), c(14, 90))) {
    sim <- simulate_networks(500, 30, truth[1], 4, truth[2])
    tuned <- tune_acerl(sim$x)
    expect_equal(tuned$rank, truth[1])
    expect_lte(abs(log2(tuned$sparsity / truth[2])), 1)
    expect_true(Inf %in% tuned$results$sparsity)
    expect_identical(tuned$fit, acerl(sim$x, tuned$rank, tuned$sparsity))
  }
})

test_that("with an outcome it minimises the prediction error", {
  set.seed(3)
  sim <- simulate_networks(90, 12, 3, 1)
  y <- sim$scores[, 3]
  tuned <- suppressMessages(
    tune_acerl(sim$x, c(1, 3), Inf, y, 3, learner = "linear")
  )
  by_fold <- sapply(tuned$folds, function(train) {
    model <- fit_outcome(acerl(sim$x[train, ], 3), NULL, y[train], "linear")
    mean((predict(model, sim$x[-train, ]) - y[-train])^2)
  })
  expect_equal(tuned$rank, 3)
  expect_equal(tuned$results$error[2], mean(by_fold), tolerance = 1e-2)
  expect_output(print(tuned), "rank 3, all edges")
})

test_that("pairs that cannot be fitted are left out, and bad grids refused", {
  set.seed(4)
  x <- simulate_networks(40, 12, 2, 0)$x
  expect_message(tuned <- tune_acerl(x, 1:3, c(1, Inf), folds = 2), "rank 3")
  expect_equal(tuned$results$rank, c(1, 1, 2))
  expect_equal(tune_acerl(x, folds = 2)$rank, 2)
  expect_refusal(tune_acerl(x, 35), "at most 31")
  expect_refusal(tune_acerl(x, c(1, NA)), "`rank`")
  expect_refusal(tune_acerl(x, 1, "all"), "`sparsity`")
  expect_refusal(tune_acerl(x, folds = 41), "`folds`")
  expect_refusal(tune_acerl(x, kernel = "radial"), "kernel")
})

test_that("a best pair on the edge of the grid is pointed out", {
  set.seed(5)
  x <- simulate_networks(200, 15, 4, 1, 60)$x
  expect_message(
    tuned <- tune_acerl(x, 1:2, c(5, 10), folds = 2),
    "largest rank and the largest\\s+sparsity"
  )
  expect_output(print(tuned), "edge of the grid")
  expect_message(tune_acerl(x, c(4, 12), Inf, folds = 2), "smallest rank")
  expect_no_message(tune_acerl(x, c(2, 4, 12), c(20, Inf), folds = 2))
})

test_that("the default search ends where the whole grid does, in fewer fits", {
  skip_on_cran()
  set.seed(1)
  sim <- simulate_networks(150, 20, 7, 2)
  tune <- function(...) withr::with_seed(2, tune_acerl(sim$x, ..., folds = 3))
  quick <- tune()
  whole <- tune(1:12)
  expect_equal(c(quick$rank, whole$rank), c(7, 7))
  expect_lte(min(quick$results$error), min(whole$results$error))
  expect_lt(nrow(quick$results), nrow(whole$results))
  given <- suppressMessages(tune(sparsity = c(50, 100)))$results
  expect_true(all(table(given$rank) == 2))
})

test_that("sparsities that leave out signal are tried at one rank only", {
  set.seed(1)
  x <- simulate_networks(90, 20, 3, 1, active = 190)$x
  tune <- function(...) withr::with_seed(2, tune_acerl(x, ..., folds = 3))
  quick <- tune()
  sparse <- quick$results[is.finite(quick$results$sparsity), ]
  expect_equal(unique(sparse$rank), 6)
  whole <- tune(2:4, c(50, 100, Inf))
  expect_equal(quick[c("rank", "sparsity")], whole[c("rank", "sparsity")])
  expect_equal(min(quick$results$error), min(whole$results$error))
})

test_that("a sparsity that lags alike at two ranks is not tried again", {
  results <- data.frame(
    rank = rep(c(6, 9), each = 3), sparsity = c(800, 3200, Inf),
    error = c(80, 70, 10, 72, 30, 0)
  )
  task <- list(
    supervised = FALSE, sparsities = c(800, 3200, Inf), edges = 30000,
    folds = list(1:200)
  )
  expect_equal(too_sparse(results, results[6, ], task), 800)
  expect_length(too_sparse(results[4:6, ], results[6, ], task), 0)
})
