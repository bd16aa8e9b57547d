correlations <- function(subjects, nodes = 7, times = 30) {
  mixing <- diag(nodes) + 0.4
  replicate(subjects, cor(matrix(rnorm(times * nodes), times) %*% mixing))
}

matrix_function <- function(a, f) {
  parts <- eigen(a, symmetric = TRUE)
  parts$vectors %*% (f(parts$values) * t(parts$vectors))
}

plain_tangent <- function(train, new = train, k = 0.3) {
  shrink <- function(r) (1 - k) * r + diag(k, nrow(r))
  w <- matrix_function(shrink(apply(train, 1:2, mean)), function(v) v^-0.5)
  t(apply(new, 3, function(r) {
    matrix_function(w %*% shrink(r) %*% w, log)[upper.tri(r)]
  }))
}

expect_weights <- function(x, expected) {
  expect_equal(unname(as.matrix(x)), expected, tolerance = 1e-10)
}

test_that("tangent edges are those of plain R, with any instructions", {
  withr::local_seed(1)
  for (nodes in c(3, 7, 20, 21, 33, 50)) {
    stack <- correlations(6, nodes, 40)
    expected <- plain_tangent(stack)
    for (simd in cpp_instruction_sets()) {
      withr::local_options(acerl.simd = simd)
      expect_weights(to_tangent(stack), expected)
    }
  }
  serial <- withr::with_options(list(acerl.threads = 1), to_tangent(stack))
  expect_identical(to_tangent(stack), serial)
  stack <- correlations(6)
  expect_weights(to_tangent(stack, 0), plain_tangent(stack, k = 0))
})

test_that("repeated eigenvalues and extreme shrinkage do no harm", {
  equal <- matrix(0.5, 12, 12) + diag(0.5, 12)
  blocks <- kronecker(diag(3), matrix(1, 4, 4))
  stack <- array(c(equal, diag(12), blocks), c(12, 12, 3))
  for (k in c(1e-4, 0.3, 0.999)) {
    expect_weights(to_tangent(stack, k), plain_tangent(stack, k = k))
  }
  expect_weights(to_tangent(stack[, , c(1, 1)]), matrix(0, 2, 66))
})

test_that("Fisher z is undone, and the order of the edges is kept", {
  withr::local_seed(2)
  stack <- correlations(8)
  expected <- plain_tangent(stack)
  for (transform in list("fisher_z", atanh)) {
    x <- as_networks(stack, transform = transform)
    expect_weights(to_tangent(x), expected)
  }
  z <- as.matrix(x)
  expect_weights(to_tangent(as_networks(z, transform = tanh)), expected)
  shuffled <- sample(21)
  expect_weights(to_tangent(x[, shuffled]), expected[, shuffled])
  expect_weights(
    to_tangent(subset(x, nodes = -2)), plain_tangent(stack[-2, -2, ])
  )
})

test_that("new subjects are mapped at the training mean", {
  withr::local_seed(3)
  train <- correlations(20)
  new <- correlations(3)
  x <- to_tangent(as_networks(train, transform = "fisher_z"))
  expected <- plain_tangent(train, new)
  expect_weights(new_data(new, layout_of(x)), expected)
  fit <- acerl(x, 2)
  expect_equal(predict(fit, train), predict(fit))
  expect_equal(predict(fit, new[, , 2]), predict(fit, new)[2, , drop = FALSE])
})

test_that("the shrinkage that an error names is enough", {
  withr::local_seed(4)
  stack <- correlations(5)
  stack[, , 4] <- diag(1.6, 7) - 0.6 # lowest eigenvalue -2.6
  expect_refusal(to_tangent(stack), "subject 4.*shrinkage = 0.73")
  expect_refusal(to_tangent(stack, 0.72), "subject 4")
  expect_weights(to_tangent(stack, 0.73), plain_tangent(stack, k = 0.73))
  # Here not even the mean is positive definite.
  expect_refusal(to_tangent(stack[, , c(4, 4)]), "subjects 1, 2.*0.73")
  short <- correlations(3, times = 4)
  expect_refusal(to_tangent(short, 0), "shrinkage = 0.01")
})

test_that("what is no set of correlation matrices is refused", {
  withr::local_seed(5)
  stack <- correlations(5, 4)
  x <- as_networks(stack, nodes = LETTERS[1:4])
  gap <- as.matrix(x)
  gap[2, 3] <- NA
  fit <- acerl(to_tangent(x), 1)
  expect_snapshot(error = TRUE, {
    to_tangent(as_networks(x, transform = "square"))
    to_tangent(as_networks(stack, directed = TRUE))
    to_tangent(as_networks(stack, diagonal = TRUE))
    to_tangent(round(100 * stack))
    to_tangent((stack > 0.6) + 0)
    to_tangent(x[, -2])
    to_tangent(as_networks(gap))
    to_tangent(to_tangent(x))
    to_tangent(x, 1)
    predict(fit, 2 * as.matrix(x))
  })
})

test_that("the tangent is no measure of one subject's series", {
  series <- list(matrix(sin(1:30), 10))
  expect_refusal(connectivity(series, "tangent"), "to_tangent")
})
