# Fits of many edges, against the eigenvalues of N formed in plain R.
expect_leading_eigenvalues <- function(fit, x) {
  m <- covariance(x)
  n <- m - diag((1 - mask_chances(fit)) * diag(m))
  values <- eigen(n, symmetric = TRUE, only.values = TRUE)$values
  found <- unname(explained_variance(fit, beyond = TRUE)) * sum(diag(m))
  fitted <- seq_len(fit_rank(fit))
  expect_true(fit$converged)
  expect_equal(found[fitted], values[fitted], tolerance = 1e-6)
  expect_equal(
    found[-fitted], pmax(0, values[fit_rank(fit) + 1:8]),
    tolerance = 0.03
  )
}

# The names of the iterations that a fit of all edges runs.
iterations_of <- function(x, rank, ...) {
  data <- prepare_training(x, "mean")
  control <- acerl_control(...)
  size <- check_size(data, rank, NULL)
  run_core(
    cpp_acerl, data$view, acerl_request(data, size, "none", control, 0, FALSE),
    given_start(control$init, data, rank)
  )$iterations
}

test_that("edges that far outnumber subjects are fitted in subject space", {
  set.seed(1)
  for (subjects in c(6, 12, 30, 75)) {
    x <- matrix(rnorm(subjects * 500), subjects) *
      rep(runif(500, 0.8, 1.2), each = subjects)
    for (masking in c("adaptive", "unsquared", "fixed")) {
      fit <- acerl(x, 4, control = acerl_control(masking = masking))
      expect_leading_eigenvalues(fit, x)
      expect_lt(relative_gradient(fit, x, masking), 1e-5)
      expect_equal(
        iterations_of(x, 4, masking = masking),
        c(if (subjects == 75) "Davidson", "subject space")
      )
      loss <- fit_history(fit)$loss
      expect_true(all(diff(loss) <= 1e-11 * abs(loss[1])))
    }
  }
})

test_that("every route to the fit of all edges ends at the same one", {
  set.seed(2)
  x <- matrix(rnorm(120 * 3000), 120)
  x[sample(length(x), 3000)] <- NA
  fit_from <- function(init) {
    control <- acerl_control(init = init, tol = 1e-9)
    acerl(x, 3, missing = "mean", control = control)
  }
  direct <- fit_from("spectral")
  start <- matrix(rnorm(9000), 3000)
  handed <- fit_from(start)
  expect_lt(embedding_error(handed, direct), 1e-6)
  expect_setequal(
    iterations_of(x, 3, init = start, tol = 1e-9),
    c("Davidson", "subject space")
  )
  expect_equal(iterations_of(x[, 1:200], 3), "L-BFGS")
  expect_equal(
    tail(fit_history(handed)$loss, 1), tail(fit_history(direct)$loss, 1)
  )
  expect_identical(nrow(fit_history(fit_from(direct))), 1L)
})

test_that("a few dominant edges, or repeated subjects, do not mislead it", {
  set.seed(3)
  x <- matrix(rnorm(20 * 600), 20)
  dominated <- x
  dominated[, 1:3] <- dominated[, 1:3] + 4 * rnorm(20)
  for (values in list(dominated, x[rep(1:5, 4), ])) {
    expect_leading_eigenvalues(acerl(values, 4), values)
  }
})

test_that("a search that only swaps copies of edges ends", {
  set.seed(4)
  lone <- diag(12)[, sample(4, 900, replace = TRUE)]
  x <- cbind(lone, matrix(rnorm(12 * 300), 12))
  fit <- suppressWarnings(
    acerl(x, 3, 60, "noise"),
    classes = c("acerl_warning_noise_floor", "acerl_warning_components")
  )
  expect_true(fit$converged)
  expect_lt(max(fit_history(fit)$round), 30)
})

test_that("high ranks on a flat spectrum take a few passes", {
  set.seed(5)
  x <- matrix(rnorm(300 * 900), 300) * rep(runif(900, 0.5, 1.5), each = 300)
  for (rank in c(5, 40, 100)) {
    fit <- acerl(x, rank)
    expect_leading_eigenvalues(fit, x)
    # At a low rank, steps are cheap enough to be tried first.
    expected <- c(if (rank == 5) "Davidson", "subject space")
    expect_equal(iterations_of(x, rank), expected)
    expect_lt(fit$passes, 30)
  }
})

test_that("a few loud edges that agree are found among many components", {
  set.seed(6)
  x <- matrix(rnorm(60 * 25), 60) %*% matrix(rnorm(25 * 900), 25)
  x[, 1:2] <- 100 * rnorm(60) + rnorm(120)
  x[, 3:20] <- 100 * rnorm(60 * 18)
  for (rank in c(1, 3)) {
    fit <- acerl(x, rank)
    m <- covariance(x)
    values <- eigen(m - diag((1 - mask_chances(fit)) * diag(m)), TRUE)$values
    expect_equal(unname(colSums(coef(fit)^2)), values[1:rank], tolerance = 1e-5)
  }
})

test_that("a large support is fitted exactly, and is nearly the best for it", {
  set.seed(7)
  x <- matrix(rnorm(80 * 3000), 80) * rep(runif(3000, 0.8, 1.2), each = 80)
  fit <- acerl(x, 4, 1200)
  alone <- acerl(x[, fit$support], 4)
  expect_true(fit$converged)
  expect_lt(embedding_error(unname(coef(fit)[fit$support, ]), alone), 1e-3)
  scores <- predict(fit)
  others <- crossprod(scale(x, scale = FALSE), scores)[-fit$support, ] / 80
  weakest <- min(edge_norms(fit)[fit$support])
  expect_lt(mean(sqrt(rowSums(others^2)) > weakest), 0.005)
})

test_that("a Gram matrix of other subjects steers a fit, and no more", {
  set.seed(8)
  x <- matrix(rnorm(50 * 800), 50) * rep(runif(800, 0.5, 1.5), each = 50)
  x[41:50, ] <- 3 * x[41:50, ] + 1
  control <- acerl_control(tol = 1e-9)
  gram <- shared_gram(prepare_training(x, "error"), 3, control)
  data <- prepare_training(x[1:40, ], "error")
  size <- check_size(data, 3, NULL)
  own <- fit_acerl(data, size, "none", control)
  shared <- fit_acerl(with_gram(data, gram[1:40, 1:40]), size, "none", control)
  expect_lt(embedding_error(shared, own), 1e-7)
  expect_false(identical(shared$history, own$history))
})
