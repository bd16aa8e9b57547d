small_study <- function(..., noise = c(1, 3), replications = 2) {
  run_study(
    ...,
    n = 60, nodes = 12, rank = 2, noise = noise,
    replications = replications
  )
}

test_that("a result does not depend on what else is run, or on the seed", {
  set.seed(1)
  before <- .Random.seed
  whole <- small_study(c("classification", "selection"))
  expect_identical(.Random.seed, before)
  part <- small_study("selection", noise = 3, methods = "algorithm_1")
  expect_equal(
    part$mean,
    subset(
      whole, task == "selection" & noise == 3 & method == "algorithm_1"
    )$mean
  )
  expect_equal(nrow(whole), 2 * (8 + 6))
  expect_equal(whole$sd[1], sd(attr(whole, "values")$value[1:2]))
  expect_false(identical(small_study(seed = 2)$mean, whole$mean[1:14]))
  expect_output(print(whole), "selection.*sparse_pca")
})

test_that("a folder resumes a study, and computes only what is missing", {
  folder <- tempfile()
  small_study(noise = 1, replications = 1, methods = "acerl", folder = folder)
  expect_equal(small_study(folder = folder), small_study())
  path <- list.files(folder, full.names = TRUE)[1]
  saveRDS(transform(readRDS(path), value = -1), path)
  expect_equal(
    small_study("selection", noise = 1, folder = folder)$mean, rep(-1, 6)
  )
  expect_refusal(small_study(folder = path), "`folder`")
  expect_refusal(small_study("selection", methods = "bayes"), "classification")
})

test_that("the Bayes limit is the accuracy of the posterior mean", {
  set.seed(2)
  sim <- simulate_networks(40000, 6, 4, 8)
  sigma <- tcrossprod(sim$loadings) + diag(sim$noise_sd^2)
  means <- sim$x$weights %*% solve(sigma, sim$loadings)
  accuracy <- mean((means[, 1] > means[, 2]) == (sim$y == "TRUE"))
  expect_equal(oracle_accuracy("bayes", sim, NULL), accuracy, tolerance = 0.01)
})

test_that("the stored study is complete, and is what the package gives", {
  stored <- stored_study()
  expect_true(all(table(stored$task, stored$method) %in% c(0, 72)))
  expect_equal(nrow(stored), 72 * (10 + 8 + 8))
  expect_equal(nrow(stored_study("error")), 72 * 6)
  skip_on_cran()
  live <- run_study(
    "selection",
    n = 250, nodes = 45, rank = 10, noise = 4,
    methods = c("acerl", "sparse_pca", "auto")
  )
  both <- merge(
    live, stored, c("task", "n", "nodes", "rank", "noise", "method")
  )
  # Another instruction set may end on other marginal edges.
  expect_equal(both$mean.x, both$mean.y, tolerance = 0.003)
})

test_that("a task that none of the methods serves is left out", {
  found <- run_study(c("classification", "communities"),
    n = 60, nodes = 12, rank = 2, noise = 2, replications = 2, methods = "bayes"
  )
  expect_equal(as.character(found$task), "classification")
})
