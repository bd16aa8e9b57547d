exact <- acerl_control(tol = 1e-9)

expect_reference <- function(x, rank, strength, ...) {
  fit <- acerl(x, rank, control = exact, smoothing = strength, ...)
  expect_true(fit$converged)
  expected <- reference_smoothed(x, rank, strength)
  expect_equal(
    tcrossprod(unname(coef(fit))), tcrossprod(expected),
    tolerance = 1e-6
  )
  invisible(fit)
}

test_that("smoothed loadings are those of the formulas, in every layout", {
  set.seed(1)
  for (directed in c(FALSE, TRUE)) {
    for (diagonal in c(FALSE, TRUE)) {
      x <- patterned_networks(25, 8, directed, diagonal)
      for (strength in c(0.3, 1000)) expect_reference(x, 3, strength)
    }
  }
  expect_reference(patterned_networks(6, 11), 1, 3)
})

test_that("gaps, constant edges and absent ones are smoothed over", {
  set.seed(2)
  values <- as.matrix(patterned_networks(30, 9))
  values[sample(length(values), 40)] <- NA
  values[, c(1, 2, 7)] <- 5
  x <- as_networks(values)
  fit <- expect_reference(x, 2, 3, missing = "mean")
  expect_true(all(coef(fit)[c(1, 2, 7), ] == 0))
  expect_reference(x[, -(10:15)], 2, 3, missing = "mean")
  expect_s3_class(acerl(x, 2, missing = "mean", smoothing = "auto"), "acerl")
})

test_that("no smoothing is the plain fit, and a little is near it", {
  set.seed(3)
  x <- patterned_networks(30, 12)
  plain <- acerl(x, 3, control = exact)
  expect_identical(acerl(x, 3, control = exact, smoothing = 0L), plain)
  slight <- acerl(x, 3, control = exact, smoothing = 1e-7)
  expect_lt(embedding_error(slight, plain), 1e-6)
  expect_equal(tail(slight$history$loss, 1), tail(plain$history$loss, 1))
  expect_true(acerl(x, 3, smoothing = 1e300)$converged)
  expect_equal(acerl(x, r = 3, s = 20)$sparsity, 20)
})

test_that("the order of nodes, the units, threads and files change nothing", {
  set.seed(4)
  x <- patterned_networks(40, 37)
  seed <- .Random.seed
  fit <- acerl(x, 4, smoothing = "auto")
  expect_identical(.Random.seed, seed)
  expect_gt(fit$smoothing, 0)
  shuffled <- as_networks(as.array(x), nodes = sample(node_data(x)$node))
  other <- acerl(shuffled, 4, smoothing = "auto")
  expect_equal(other$smoothing_scores, fit$smoothing_scores, tolerance = 1e-3)
  expect_lt(embedding_error(other, fit), 1e-4)
  scaled <- acerl(as_networks(1000 * as.array(x) + 7), 4, smoothing = "auto")
  expect_equal(coef(scaled), 1000 * coef(fit), tolerance = 1e-4)
  fits <- lapply(1:2, function(threads) {
    withr::local_options(acerl.threads = threads)
    acerl(x, 4, smoothing = "auto")
  })
  expect_identical(fits[[1]], fits[[2]])
  skip_if_not_installed("bigmemory")
  on_disk <- as_networks(x, backing = withr::local_tempfile())
  expect_equal(coef(acerl(on_disk, 4, smoothing = "auto")), coef(fit))
})

test_that("smoothing describes new subjects better, if nodes have patterns", {
  set.seed(5)
  for (directed in c(FALSE, TRUE)) {
    x <- patterned_networks(120, 30, directed, noise = 5)
    fit <- acerl(x[1:20, ], 3, smoothing = "auto")
    plain <- acerl(x[1:20, ], 3)
    shares <- vapply(list(fit, plain), captured_share, 0, x[-(1:20), ])
    expect_gt(shares[1], 1.2 * shares[2])
    expect_output(print(fit), "chosen on held-out.*It captures")
  }
  x <- simulate_networks(150, nodes = 20, rank = 3, noise = 2)$x
  fit <- acerl(x, 3, smoothing = "auto")
  expect_identical(coef(fit), coef(acerl(x, 3)))
  expect_output(print(fit), "Smoothing did not help")
})

test_that("strengths are judged on held-out people alone", {
  set.seed(6)
  x <- patterned_networks(20, 10)
  twice <- as_networks(as.array(x)[, , rep(1:20, each = 2)])
  subject_data(twice) <- data.frame(person = rep(1:20, each = 2))
  fit <- acerl(x, 2, smoothing = "auto")
  expect_equal(
    acerl(twice, 2, smoothing = "auto")$smoothing_scores, fit$smoothing_scores,
    tolerance = 1e-3
  )
  values <- as.matrix(x)
  expected <- vapply(1:3, function(fold) {
    test <- seq(fold, 20, 5)
    plain <- acerl(values[-test, ], 2)
    w <- qr.Q(qr(coef(plain)))
    m <- crossprod(sweep(values[test, ], 2, edge_means(plain)))
    sum(w * ((m - diag(diag(m))) %*% w)) / sum(diag(m))
  }, 0)
  expect_equal(fit$smoothing_scores$share[1], mean(expected), tolerance = 0.01)
  expect_refusal(acerl(x[1:4, ], 1, smoothing = "auto"), "at least 5, not 4")
})

test_that("the variances of smoothed noise show no gap at the rank", {
  set.seed(7)
  x <- as_networks(matrix(rnorm(60 * 435), 60))
  for (strength in c(1, 1000)) {
    fit <- acerl(x, 4, smoothing = strength)
    drops <- -diff(log(explained_variance(fit, beyond = TRUE)))
    expect_lt(drops[4], 0.12)
    wider <- explained_variance(acerl(x, 12, smoothing = strength))
    expect_equal(explained_variance(fit, TRUE), wider, tolerance = 0.05)
  }
})

test_that("what smoothing cannot serve is refused, with the reason", {
  set.seed(8)
  x <- patterned_networks(20, 8)
  refused <- function(pattern, ...) {
    expect_refusal(acerl(x, 2, ..., smoothing = 1), pattern)
    expect_refusal(acerl(x, 2, ..., smoothing = "auto"), pattern)
  }
  refused("combined with a sparsity", 10)
  refused("combined with a sparsity", "auto")
  refused("a guide", 10, guide = 1:20)
  refused("noise weighting", weighting = "noise")
  refused("sampled solver", control = acerl_control("sampled"))
  expect_refusal(acerl(as.matrix(x), 2, smoothing = 1), "needs nodes")
  for (bad in list(-1, NA, Inf, "yes", TRUE, 1:2, NULL)) {
    expect_refusal(acerl(x, 2, smoothing = bad), "`smoothing` must be")
  }
  expect_refusal(tune_acerl(x, sparsity = 9, smoothing = 1), "a sparsity")
  expect_refusal(plot(acerl(x, 2, smoothing = 1), "smoothing"), "no strengths")
  expect_warning(
    acerl(x, 2, control = acerl_control(inner = 1), smoothing = 1),
    class = "acerl_warning_convergence"
  )
})

test_that("a smoothed fit is an ordinary one", {
  set.seed(9)
  x <- patterned_networks(50, 16, noise = 3)
  fit <- acerl(x, 3, smoothing = "auto")
  expect_s3_class(fit, "smoothed_fit")
  expect_equal(predict(fit, x), predict(fit))
  expect_equal(logLik(fit, x), logLik(fit))
  expect_identical(update(fit, x), fit)
  expect_equal(update(fit, x, smoothing = 2)$smoothing, 2)
  path <- withr::local_tempfile()
  saveRDS(fit, path)
  expect_identical(predict(readRDS(path), x), predict(fit, x))
  y <- predict(fit)[, 1] + rnorm(50, sd = 0.1)
  expect_gt(cor(predict(fit_outcome(fit, x, y), x), y), 0.95)
  expect_length(find_communities(fit, 2)$membership, 16)
  for (type in c("smoothing", "variance", "masking", "convergence")) {
    expect_legible(plot(fit, type))
  }
})

test_that("the tuning chooses the rank of a smoothed fit", {
  set.seed(10)
  x <- patterned_networks(60, 20, noise = 1.5)
  tuned <- suppressMessages(tune_acerl(x, smoothing = "auto"))
  expect_true(tuned$rank %in% 3:6)
  expect_equal(unique(tuned$results$sparsity), Inf)
  expect_identical(tuned$fit, acerl(x, tuned$rank, smoothing = "auto"))
})

test_that("a recipe smooths the networks in its columns", {
  withr::local_envvar(TZ = "UTC")
  skip_if_not_installed("recipes")
  set.seed(11)
  x <- patterned_networks(30, 9)
  study <- data.frame(y = 1:30, as.matrix(x), check.names = FALSE)
  prepared <- recipes::recipe(y ~ ., study) |>
    step_acerl(
      recipes::all_predictors(),
      rank = 2, options = list(smoothing = 3)
    ) |>
    recipes::prep()
  expect_equal(
    unname(as.matrix(recipes::bake(prepared, study)[-1])),
    unname(predict(acerl(x, 2, smoothing = 3)))
  )
})
