sparse_fitters <- list(
  function(x, rank) acerl(x, rank, 150),
  function(x, rank) acerl(x, rank, 150, "noise"),
  function(x, rank) sparse_pca(x, rank, 150),
  function(x, rank) acerl(x, rank, 150, control = acerl_control("sampled")),
  function(x, rank) {
    control <- acerl_control(init = "fantope", fantope_edges = 40)
    acerl(x, rank, 150, control = control)
  },
  function(x, rank) {
    acerl(x, rank, 150, control = acerl_control(init = acerl(x, rank, 100)))
  }
)

neighbour_ratios <- function(fit) {
  shares <- unname(explained_variance(fit, beyond = TRUE))
  expect_length(shares, fit_rank(fit) + 8)
  shares[-length(shares)] / shares[-1]
}

test_that("a sparse fit of pure noise shows no gap", {
  set.seed(1)
  x <- matrix(rnorm(37 * 3655), 37)
  for (fitter in sparse_fitters) {
    for (rank in c(2, 4)) {
      expect_lt(max(neighbour_ratios(fitter(x, rank))), 1.3)
    }
  }
})

test_that("the gap is at the true rank, whichever was fitted", {
  set.seed(2)
  x <- simulate_networks(200, 45, 6, 2)$x
  for (fitter in sparse_fitters) {
    for (rank in c(3, 6, 9)) {
      expect_identical(which.max(neighbour_ratios(fitter(x, rank))), 6L)
    }
  }
  fit <- acerl(x, 6, 150)
  expect_equal(
    explained_variance(fit, beyond = TRUE)[1:6], explained_variance(fit),
    tolerance = 0.05
  )
})

test_that("a sparse fit saved earlier says that its gap means nothing", {
  fits <- readRDS(test_path("fixtures", "saved-format-1.rds"))$fits
  expect_false(has_honest_spectrum(fits$sparse))
  expect_snapshot(shares <- explained_variance(fits$sparse, beyond = TRUE))
  expect_silent(explained_variance(fits$sparse))
  set.seed(3)
  dense <- acerl(cbind(factor_data(40)$x, 1), 2)
  expect_silent(explained_variance(dense, beyond = TRUE))
})
