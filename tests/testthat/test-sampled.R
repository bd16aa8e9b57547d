# The paper's triplet loss, subject by subject: each first view should be nearer
# to its own second view than to those of all subjects.
triplet_loss <- function(x, q, mask) {
  first <- x %*% (mask * q)
  second <- x %*% ((1 - mask) * q)
  similarity <- tcrossprod(first, second)
  mean(similarity) - mean(diag(similarity)) + sum(crossprod(q)^2) / 8
}

test_that("the sampled gradient matches finite differences of the loss", {
  set.seed(1)
  x <- factor_data(25, 8)$x + 3
  q <- matrix(rnorm(16), 8)
  mask <- c(0, 1, 0.5, 1, 0, 0.5, 1, 0)
  found <- run_core(cpp_masked_loss, core_view(x), q, mask)
  differences <- sapply(seq_along(q), function(i) {
    step <- replace(0 * q, i, 1e-5)
    (triplet_loss(x, q + step, mask) - triplet_loss(x, q - step, mask)) / 2e-5
  })
  expect_equal(found$value, triplet_loss(x, q, mask))
  expect_equal(c(found$gradient), differences, tolerance = 1e-7)
})

test_that("its mean over all masks is the expected gradient", {
  set.seed(2)
  x <- factor_data(25, 5)$x
  q <- matrix(rnorm(10), 5)
  chances <- runif(5)
  masks <- as.matrix(expand.grid(rep(list(c(0, 0.5, 1)), 5)))
  mean_gradient <- Reduce(`+`, lapply(seq_len(nrow(masks)), function(i) {
    weight <- prod(ifelse(masks[i, ] == 0.5, chances, (1 - chances) / 2))
    weight * run_core(cpp_masked_loss, core_view(x), q, masks[i, ])$gradient
  }))
  m <- covariance(x)
  n <- m - diag((1 - chances) * diag(m))
  expect_equal(mean_gradient, (tcrossprod(q) - n) %*% q / 2)
})

test_that("the sampled solver is Algorithm 1, line by line", {
  set.seed(3)
  data <- factor_data(200, 20)
  m <- covariance(data$x)
  top <- eigen(m - diag(diag(m)))$values[1]
  for (masking in c("adaptive", "unsquared", "fixed")) {
    set.seed(4)
    q <- data$loadings
    chances <- rep(0, 20)
    for (round in 1:6) {
      for (step in 1:6) {
        u <- runif(20)
        a <- diag(ifelse(u < chances, 0.5, u >= (1 + chances) / 2))
        half <- a %*% m %*% (diag(20) - a)
        q <- q - 0.5 / top * (q %*% crossprod(q) / 2 - (half + t(half)) %*% q)
        q[rank(-rowSums(q^2)) > 12, ] <- 0
      }
      chances <- reference_chances(q, diag(m), masking)
    }
    set.seed(4)
    control <- acerl_control("sampled", masking, data$loadings)
    expect_lt(embedding_error(acerl(data$x, 2, 12, control = control), q), 1e-8)
  }
})

test_that("with many small steps it nears the expected solver", {
  set.seed(5)
  x <- factor_data(500, noise = c(0.5, 1.5))$x
  control <- acerl_control("sampled", step = 0.03, inner = 300, outer = 10)
  for (weighting in c("none", "noise")) {
    fit <- acerl(x, 2, weighting = weighting, control = control)
    expect_lt(embedding_error(fit, acerl(x, 2, weighting = weighting)), 0.08)
  }
})

test_that("it obeys the seed, and names the step when it diverges", {
  set.seed(6)
  x <- factor_data(100)$x
  run <- function(...) acerl(x, 2, control = acerl_control("sampled", ...))
  expect_identical(withr::with_seed(1, run()), withr::with_seed(1, run()))
  expect_gt(embedding_error(run(), run()), 0)
  expect_refusal(run(step = 50), "`step`", "acerl_error_diverged")
})
