fantope <- function(s, rank, penalty, iterations = 2000) {
  run_core(cpp_fantope, s, list(
    rank = rank, penalty = penalty, tol = 1e-9, max_iterations = iterations
  ))
}

set.seed(1)
s <- covariance(factor_data(100, 15, 3)$x)
diag(s) <- 0

test_that("every iterate is in the Fantope", {
  for (iterations in c(1, 3, 200)) {
    for (penalty in c(0.05, 5)) {
      h <- fantope(s, 3, penalty, iterations)
      values <- eigen(h, symmetric = TRUE)$values
      expect_equal(sum(values), 3)
      expect_true(all(values > -1e-10 & values < 1 + 1e-10))
    }
  }
})

test_that("the small and the large eigensolver find a known projector", {
  set.seed(2)
  for (order in c(4, 100, 101)) {
    axes <- qr.Q(qr(matrix(rnorm(order^2), order)))
    # A tie within the top three, and negative values below them.
    values <- c(5, 3, 3, -runif(order - 3))
    expect_equal(
      fantope(axes %*% (values * t(axes)), 3, 0), tcrossprod(axes[, 1:3]),
      tolerance = 1e-7
    )
  }
})

test_that("with no penalty it is the projector on the top eigenvectors", {
  expect_equal(
    fantope(s, 3, 0), tcrossprod(eigen(s)$vectors[, 1:3]),
    tolerance = 1e-6
  )
})

test_that("with a penalty it beats other feasible points", {
  objective <- function(h) sum(s * h) - 0.2 * sum(abs(h))
  best <- fantope(s, 3, 0.2)
  set.seed(2)
  rivals <- replicate(200, {
    basis <- eigen(best, symmetric = TRUE)$vectors[, 1:3]
    other <- tcrossprod(qr.Q(qr(basis + rnorm(45, sd = 0.01))))
    objective((best + other) / 2)
  })
  expect_gt(objective(best), max(rivals, objective(fantope(s, 3, 0))))
})

test_that("the Fantope start finds a clear signal", {
  set.seed(3)
  sim <- simulate_networks(200, 25, 3, 2)
  for (solver in c("expected", "sampled")) {
    control <- acerl_control(solver, init = "fantope", fantope_edges = 90)
    expect_gt(
      selection_accuracy(acerl(sim$x, 3, 60, control = control), sim), 90
    )
  }
})
