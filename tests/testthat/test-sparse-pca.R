set.seed(1)
x <- simulate_networks(80, 20, 3, 3)$x
centred <- scale(unname(as.matrix(x)), scale = FALSE)

test_that("lambda 0 is prcomp()", {
  peer <- prcomp(centred, rank. = 3)
  loadings <- peer$rotation %*% diag(peer$sdev[1:3]) * sqrt(79 / 80)
  expect_lt(embedding_error(sparse_pca(x, 3, lambda = 0), loadings), 1e-6)
  expect_lt(embedding_error(sparse_pca(x, 3), loadings), 1e-6)
})

test_that("a fixed lambda follows the published iteration, downhill", {
  start <- svd(centred, 3, 3)
  threshold <- 0.05 * sqrt(190) / (2 * sqrt(rowSums(start$v^2)))
  u <- start$u
  for (round in 1:300) {
    v <- crossprod(centred, u)
    v <- v * pmax(0, 1 - threshold / sqrt(rowSums(v^2)))
    u <- with(svd(centred %*% v), tcrossprod(u, v))
  }
  fit <- sparse_pca(x, 3, lambda = 0.05, tol = 1e-9)
  expect_lt(fit$sparsity, 190)
  expect_lt(embedding_error(fit, v / sqrt(80)), 1e-6)
  objective <- sum((centred - tcrossprod(u, v))^2) +
    2 * sum(threshold * sqrt(rowSums(v^2)))
  loss <- fit$history$loss
  expect_equal(loss[length(loss)], objective)
  expect_true(all(diff(loss) <= 1e-12 * objective))
  expect_lt(loss[length(loss)], loss[1])
})

test_that("a sparsity is met exactly, by the lambda that is reported", {
  fit <- sparse_pca(x, 3, 40)
  expect_equal(sum(edge_norms(fit) > 0), 40)
  expect_lt(embedding_error(sparse_pca(x, 3, lambda = fit$lambda), fit), 1e-3)
  expect_refusal(sparse_pca(x, 3, 40, lambda = 1), "not both")
  expect_refusal(sparse_pca(x, 3, lambda = 1e6), "`lambda`")
})

test_that("skipping the edges that cannot enter changes no step", {
  set.seed(2)
  for (subjects in c(40, 230)) {
    noise <- scale(matrix(rnorm(subjects * 700), subjects), scale = FALSE)
    start <- svd(noise, 3, 3)
    u <- start$u
    fit <- sparse_pca(noise, 3, 20, tol = 1e-9)
    for (round in fit_history(fit)$round) {
      v <- crossprod(noise, u)
      merit <- sqrt(rowSums(v^2) * rowSums(start$v^2))
      v <- v * pmax(0, 1 - sort(merit, decreasing = TRUE)[21] / merit)
      u <- with(svd(noise %*% v), tcrossprod(u, v))
    }
    expect_identical(kept_edges(fit), which(rowSums(v^2) > 0))
    expect_lt(embedding_error(fit, v / sqrt(subjects)), 1e-6)
  }
})
