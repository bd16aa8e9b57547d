test_that("the learned fit is the fixed point of its formulas", {
  set.seed(1)
  # All edges in every round; and rounds on the few that take part.
  for (active in c(150, 30)) {
    sim <- sparse_design(active = active)
    tight <- acerl_control(tol = 1e-9, outer = 2000)
    fit <- acerl(sim$x, 3, "auto", control = tight)
    plain <- reference_learned(sim$x, sim$z, fit$subject_noise)
    expect_lt(embedding_error(fit, plain), 0.003)
    expect_equal(noise_variance(fit), plain$noise, tolerance = 1e-3)
    expect_equal(fit$evidence, plain$evidence, tolerance = 1e-3)
    expect_equal(
      tcrossprod(predict(fit)), tcrossprod(plain$scores),
      tolerance = 0.005, ignore_attr = TRUE
    )
    # Ours leaves each edge out of its own scores, which can only just matter.
    expect_lt(mean(abs(fit$inclusion - plain$inclusion)), 0.01)
  }
})

test_that("no edge's units, no thread and no seed changes the fit", {
  set.seed(2)
  x <- sparse_design(edges = 3000, active = 100)$x
  seed <- .Random.seed
  fit <- acerl(x, 3, "auto", control = acerl_control(threads = 2))
  expect_identical(.Random.seed, seed)
  expect_identical(
    acerl(x, 3, "auto", control = acerl_control(threads = 1)), fit
  )
  units <- 10^runif(3000, -4, 4)
  scaled <- acerl(t(t(x) * units + units), 3, "auto")
  expect_equal(scaled$inclusion, fit$inclusion, tolerance = 1e-6)
  expect_lt(embedding_error(coef(scaled) / units, fit), 1e-6)
  expect_equal(
    noise_variance(scaled) / units^2, noise_variance(fit),
    tolerance = 1e-6
  )
  expect_equal(
    tcrossprod(predict(scaled)), tcrossprod(predict(fit)),
    tolerance = 1e-6
  )
})

test_that("the false discovery rate holds under heavy tails and skew", {
  set.seed(3)
  noises <- list(rnorm, function(k) rt(k, 3) / sqrt(3), function(k) rexp(k) - 1)
  for (noise in noises) {
    counts <- replicate(20, {
      sim <- sparse_design(active = 60, noise = noise)
      found <- select_edges(acerl(sim$x, 3, "auto"), fdr = 0.05)$edge
      true <- found %in% sim$support
      c(false = mean(!true), true = sum(true))
    })
    expect_lt(mean(counts["false", ]), 0.07)
    expect_gt(mean(counts["true", ]), 50)
  }
})

test_that("a few edges among many are found through their pairs", {
  set.seed(4)
  x <- matrix(rnorm(100 * 3000), 100)
  x[, 1:6] <- x[, 1:6] + 2 * rnorm(100)
  fit <- acerl(x, 1, "auto")
  expect_equal(fit$support, 1:6)
})

test_that("on noise it finds nothing, says so, and is still a fit", {
  set.seed(5)
  x <- simulate_networks(80, 20, 1, 1, active = 1)$x
  expect_warning(fit <- acerl(x, 3, "auto"), class = "acerl_warning_nothing")
  expect_output(print(summary(fit)), "Found nothing")
  expect_true(all(coef(fit) == 0) && all(predict(fit, x) == 0))
  expect_equal(nrow(select_edges(fit, fdr = 0.5)), 0)
  expect_true(all(hub_nodes(fit)$degree == 0))
  expect_true(all(edge_matrix(fit) == 0))
  centred <- scale(as.matrix(x), scale = FALSE)
  sd <- rep(sqrt(colMeans(centred^2)), each = 80)
  expect_equal(c(logLik(fit)), sum(dnorm(centred, sd = sd, log = TRUE)))
  shares <- explained_variance(fit, beyond = TRUE)
  expect_lt(shares[3] / shares[4], 1.3)
  types <- c("norms", "ranks", "variance", "network", "scores", "convergence")
  for (type in types) {
    expect_draws(plot(fit, type))
  }
  expect_refusal(find_communities(fit, 2), "kept edge")
  y <- rep(c("a", "b"), c(50, 30))
  for (learner in c("svm", "logistic")) {
    expect_true(all(predict(fit_outcome(fit, x, y, learner), x) == "a"))
  }
  skip_if_not_installed("generics")
  expect_equal(nrow(generics::tidy(fit)), 0)
})

test_that("print says what takes part and what was dropped", {
  set.seed(6)
  sim <- sparse_design()
  fit <- expect_silent(acerl(sim$x, 3, "auto"))
  expect_output(print(fit), paste(sum(fit$inclusion > 0.5), "edges take part"))
  expect_no_match(capture.output(fit), "Dropped|nearly")
  expect_output(print(expect_silent(acerl(sim$x, 12, "auto"))), "Dropped")
  dense <- acerl(sparse_design(edges = 60, active = 60)$x, 3, "auto")
  expect_output(print(dense), "nearly every edge")
  for (rank in c(2, 8)) {
    shares <- explained_variance(acerl(sim$x, rank, "auto"), beyond = TRUE)
    expect_equal(unname(which.max(shares[1:6] / shares[2:7])), 3)
  }
})

test_that("edges at a rate are the longest list that keeps it", {
  set.seed(7)
  sim <- simulate_networks(120, 25, 3, 5)
  fit <- acerl(sim$x, 3, "auto")
  edges <- select_edges(fit, fdr = 0.1)
  false <- sort(1 - as.data.frame(fit)$inclusion)
  expect_lte(mean(1 - edges$inclusion), 0.1)
  expect_gt(mean(false[seq_len(nrow(edges) + 1)]), 0.1)
  expect_false(is.unsorted(rev(edges$norm)))
  expect_equal(sum(hub_nodes(fit, fdr = 0.1)$degree), 2 * nrow(edges))
  expect_equal(sum(edge_matrix(fit, fdr = 0.1) > 0), 2 * nrow(edges))
  expect_equal(nrow(select_edges(fit, 100)), 100)
  for (type in c("norms", "ranks", "network")) {
    expect_legible(plot(fit, type, fdr = 0.1))
  }
  expect_refusal(select_edges(fit, 5, fdr = 0.1), "not both")
  expect_refusal(select_edges(fit, fdr = 5), "fdr")
  expect_refusal(select_edges(acerl(sim$x, 3, 50), fdr = 0.1), "auto")
})

test_that("it is an ordinary fit", {
  set.seed(8)
  sim <- simulate_networks(120, 20, 3, 3)
  fit <- acerl(sim$x, 3, "auto")
  expect_equal(predict(fit, sim$x), predict(fit))
  expect_equal(logLik(fit, sim$x), logLik(fit))
  root <- chol(tcrossprod(coef(fit)) + diag(noise_variance(fit)))
  centred <- scale(as.matrix(sim$x), scale = FALSE)
  white <- backsolve(root, t(centred), transpose = TRUE)
  expect_equal(
    c(logLik(fit)), sum(dnorm(white, log = TRUE)) - 120 * sum(log(diag(root)))
  )
  gram <- unname(crossprod(coef(fit)))
  expect_equal(gram, diag(sort(diag(gram), decreasing = TRUE)))
  expect_equal(update(fit, sim$x, rank = 2), acerl(sim$x, 2, "auto"))
  expect_equal(update(fit, sim$x, sparsity = 40), acerl(sim$x, 3, 40))
  model <- fit_outcome(fit, sim$x, sim$y)
  expect_gt(mean(predict(model, sim$x) == sim$y), 0.85)
  stable <- edge_stability(sim$x, function(x) acerl(x, 3, "auto"), 4)
  expect_true(all(which(stable$stability == 1) %in% sim$support))
  expect_draws(biplot(fit))
  skip_if_not_installed("generics")
  expect_equal(generics::glance(fit)$sparsity, fit$sparsity)
})

test_that("missing values, rare edges and weights in a file are handled", {
  set.seed(10)
  sim <- sparse_design()
  x <- sim$x
  x[, 1:40] <- 0
  x[1:2, 1:40] <- 50
  real <- setdiff(sim$support, 1:40)
  x[, -(1:40)][sample(150 * 360, 5000)] <- NA
  fit <- acerl(x, 3, "auto", missing = "mean")
  expect_gt(min(cancor(predict(fit), sim$z)$cor), 0.85)
  expect_gt(mean(real %in% fit$support), 0.85)
  expect_equal(predict(fit, x), predict(fit))
  wild <- x
  wild[, 1:40] <- 0
  expect_equal(suppressWarnings(predict(fit, wild)), predict(fit))

  skip_if_not_installed("bigmemory")
  networks <- simulate_networks(60, 15, 2, 2)$x
  backed <- as_networks(as.array(networks), backing = withr::local_tempfile())
  expect_equal(
    coef(acerl(backed[-1, ], 2, "auto")), coef(acerl(networks[-1, ], 2, "auto"))
  )
})

test_that("tuning finds the rank, and what cannot be combined is refused", {
  set.seed(11)
  sim <- sparse_design(edges = 150)
  tuned <- tune_acerl(sim$x, rank = 1:4, sparsity = "auto", folds = 3)
  expect_true(tuned$rank %in% 3:4)
  expect_gt(min(-diff(tuned$results$error[1:3])), 1)
  expect_equal(tuned$fit, acerl(sim$x, tuned$rank, "auto"))
  expect_output(print(summary(tuned)), "learned edges")
  expect_legible(plot(tuned))
  y <- sim$z[, 1]
  auto <- function(...) acerl(sim$x, 3, "auto", ...)
  expect_refusal(auto(guide = y), "a guide")
  expect_refusal(auto(control = acerl_control("sampled")), "sampled solver")
  expect_refusal(auto(control = acerl_control(masking = "fixed")), "masks")
  expect_refusal(auto(control = acerl_control(init = "fantope")), "start")
  expect_refusal(tune_acerl(sim$x, 2, "auto", y, guided = TRUE), "a guide")
  expect_refusal(tune_acerl(sim$x, 2, c("auto", 10)), "alone")
  expect_refusal(acerl(sim$x, 3, "Auto"), "auto")
  expect_refusal(sparse_pca(sim$x, 3, "auto"), "sparsity")
  expect_refusal(predict(acerl(sim$x, 3), method = "posterior"), "auto")
})

test_that("the smallest and the noiseless inputs give finite fits", {
  set.seed(12)
  inputs <- list(
    matrix(rnorm(6), 2), matrix(rnorm(30), 30), matrix(rnorm(60), 30),
    diag(20), matrix(rbinom(4000, 1, 0.03), 40), rnorm(30) %o% rnorm(50)
  )
  for (x in inputs) {
    fit <- suppressWarnings(acerl(x, 1, "auto"))
    expect_true(all(is.finite(c(coef(fit), predict(fit), logLik(fit)))))
  }
  expect_equal(fit$sparsity, 50)
})
