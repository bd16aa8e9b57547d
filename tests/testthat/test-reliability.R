test_that("fits are equivariant to order, units and offset", {
  set.seed(1)
  x <- simulate_networks(300, 20, 4, 1, active = 40)$x$weights
  edges <- sample(190)
  subjects <- sample(300)
  for (fitter in every_fitter) {
    fit <- fitter(x, 4)
    moved <- fitter(x[subjects, edges], 4)
    expect_equal(coef(moved), coef(fit)[edges, ], tolerance = 1e-4)
    expect_equal(moved$scores, fit$scores[subjects, ], tolerance = 1e-4)
    for (unit in c(1e-12, 1e12)) {
      scaled <- fitter(x * unit, 4)
      expect_equal(coef(scaled) / unit, coef(fit), tolerance = 1e-6)
      expect_equal(scaled$scores, fit$scores, tolerance = 1e-6)
    }
    shifted <- fitter(x + 1e7, 4)
    expect_equal(coef(shifted), coef(fit), tolerance = 1e-5)
    expect_equal(shifted$scores, fit$scores, tolerance = 1e-5)
  }
})

test_that("awkward data give a finite fit or a clear error", {
  set.seed(2)
  noise <- function(n = 40, edges = 60) matrix(rnorm(n * edges), n)
  signal <- factor_data(40, 60, 3)$x
  fitted <- list(
    duplicated_edges = signal[, rep(1:12, 5)],
    duplicated_subjects = signal[rep(1:8, 5), ],
    tied_norms = cbind(signal[, 1:30], -signal[, 1:30]),
    three_subjects = noise(3), pure_noise = noise(),
    wide_noise = noise(20, 700),
    heavy_tails = matrix(rcauchy(2400), 40),
    one_subject_edge = cbind(signal, c(1000, numeric(39))),
    binary = 1 * (noise() > 1.5),
    mixed_scales = signal * rep(10^seq(-6, 6, length.out = 60), each = 40)
  )
  sampled <- function(weighting) {
    function(x, rank) {
      acerl(x, rank, 40, weighting, control = acerl_control("sampled"))
    }
  }
  for (fitter in c(every_fitter, sampled("none"), sampled("noise"))) {
    quiet <- function(...) {
      suppressWarnings(fitter(...), classes = "acerl_warning")
    }
    for (name in names(fitted)) {
      expect_true(all_finite(quiet(fitted[[name]], 2)), label = name)
    }
    expect_true(all_finite(quiet(noise(2), 1)))
    expect_refusal(quiet(noise(2), 2), "Too few subjects")
    expect_refusal(quiet(noise(40, 2) %*% noise(2), 3), "they have rank 2")
    for (x in list(diag(40)[, 1:30], noise(40, 1), noise(40, 2))) {
      outcome <- tryCatch(all_finite(quiet(x, 1)), acerl_error = function(e) {
        inherits(e, c("acerl_error_rank", "acerl_error_diverged"))
      })
      expect_true(outcome)
    }
  }
})

test_that("a component that the kept edges lack is zero, with a warning", {
  set.seed(3)
  # Without its diagonal, this covariance has one positive eigenvalue.
  x <- matrix(rnorm(200 * 6, sd = 0.1), 200) + rnorm(200)
  expect_warning(
    fit <- acerl(x, 3, control = acerl_control(masking = "fixed")),
    class = "acerl_warning_components"
  )
  expect_true(all(coef(fit)[, 2:3] == 0) && all(predict(fit, x)[, 2:3] == 0))
  single <- acerl(x, 1, control = acerl_control(masking = "fixed"))
  expect_lt(embedding_error(fit, single), 1e-4)
  model <- fit_outcome(fit, x, rowSums(x), "linear")
  expect_equal(predict(model), rowSums(x), tolerance = 1e-2)
  richer <- x + factor_data(200, 6, 3, c(0, 0))$x
  regrown <- acerl(richer, 3, control = acerl_control(init = fit))
  expect_true(all(explained_variance(regrown) > 0))
})

every_combination <- function(x, rank, fantope_edges) {
  grid <- expand.grid(
    solver = c("expected", "sampled"), init = c("spectral", "fantope"),
    masking = c("adaptive", "unsquared", "fixed"),
    weighting = c("none", "noise"), stringsAsFactors = FALSE
  )
  for (i in seq_len(nrow(grid))) {
    control <- do.call(
      acerl_control, c(grid[i, 1:3], fantope_edges = fantope_edges)
    )
    fit <- suppressWarnings(
      acerl(x, rank, 150, grid$weighting[i], control = control),
      classes = "acerl_warning"
    )
    expect_true(all_finite(fit), label = paste(grid[i, ], collapse = " "))
  }
}

test_that("every combination of options is finite at noise 0", {
  set.seed(4)
  sim <- simulate_networks(150, 45, 10, 0)
  every_combination(sim$x, 10, 300)
  expect_equal(acerl(sim$x, 10, 150)$support, sim$support)
})

for (name in c("mice332", "tga86", "hcp68")) {
  test_that(paste("fits converge, and every combination is finite, on", name), {
    x <- as_networks(real_data(paste0(name, ".rds"))$networks)
    for (sparsity in c(150, Inf)) {
      fit <- acerl(x, 10, sparsity)
      expect_true(fit$converged)
      expect_lt(relative_gradient(fit, x), 1e-3)
    }
    set.seed(5)
    every_combination(x, 4, 120)
  })
}
