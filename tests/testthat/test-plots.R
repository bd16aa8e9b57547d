set.seed(1)
sim <- simulate_networks(80, 15, 3, 2)
fit <- acerl(sim$x, 3, 60)

expect_draws <- function(plot) {
  withr::local_pdf(NULL)
  expect_s3_class(plot, "ggplot")
  expect_silent(print(plot))
}

test_that("every plot draws for every kind of fit, without the seed", {
  directed <- as_networks(
    array(rnorm(36 * 30), c(6, 6, 30)),
    directed = TRUE, diagonal = TRUE
  )
  fits <- list(fit, acerl(sim$x, 1, 2), acerl(directed, 2))
  before <- .Random.seed
  for (type in eval(formals(plot.edge_embedding)$type)) {
    for (each in fits) expect_draws(plot(each, type))
  }
  expect_identical(.Random.seed, before)
  expect_draws(plot(sparse_pca(sim$x, 3), "convergence"))
  expect_draws(plot(fit, "scores", y = sim$scores[, 1], components = 3))
  expect_draws(plot(fit, "scores", y = rep_len(letters, 80)))
  expect_draws(plot(find_communities(fit, 2)))
  expect_draws(plot(tune_acerl(sim$x, 2:3, Inf, folds = 2)))
  expect_draws(plot(assess_outcome(sim$x, sim$y, list(), splits = 3)))
  expect_draws(plot(stored_study()))
})

test_that("the plots show the fit's own numbers", {
  layer <- function(i, ...) ggplot2::layer_data(plot(fit, ...), i)
  edges <- select_edges(fit, 21)
  expect_equal(
    layer(3, "norms", n_edges = 20)$yintercept, mean(edges$norm[20:21])
  )
  expect_equal(layer(1, "ranks")$y, select_edges(fit)$norm)
  expect_equal(
    layer(1, "variance")$y, 100 * unname(explained_variance(fit, TRUE))
  )
  expect_equal(layer(1, "scores", components = 2:3)$y, fit$scores[, 3])
  expect_equal(sort(layer(1, "masking")$y), sort(fit$mask_probability))
  cells <- layer(1, "adjacency", n_edges = 21)
  expect_setequal(
    paste(-cells$y, cells$x),
    c(paste(edges$from, edges$to), paste(edges$to, edges$from))
  )
  places <- data.frame(x = 15:1, y = 0, row.names = as.character(15:1))
  lines <- layer(1, "network", n_edges = 21, coordinates = places)
  expect_equal(paste(lines$x, lines$xend), rev(paste(edges$from, edges$to)))
})

test_that("what a plot lacks is named", {
  expect_refusal(plot(acerl(sim$x$weights, 2), "network"), "as_networks")
  expect_refusal(plot(sparse_pca(sim$x, 2), "masking"), "no masks")
  expect_refusal(plot(fit, "network", coordinates = diag(3)), "15 nodes")
  expect_refusal(plot(fit, "scores", y = 1:3), "length 3")
  expect_refusal(plot(fit, "scores", components = 4), "`components`")
})
