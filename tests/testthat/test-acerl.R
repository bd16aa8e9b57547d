test_that("the fit is the fixed point of eigen-fits and mask updates", {
  set.seed(1)
  x <- factor_data(400)$x
  m <- covariance(x)
  for (masking in c("adaptive", "unsquared", "fixed")) {
    chances <- rep(0, 30)
    for (round in 1:500) {
      top <- eigen(m - diag((1 - chances) * diag(m)), symmetric = TRUE)
      q <- top$vectors[, 1:2] %*% diag(sqrt(top$values[1:2]))
      chances <- reference_chances(q, diag(m), masking)
    }
    fit <- acerl(x, 2, control = acerl_control(masking = masking, tol = 1e-9))
    expect_lt(embedding_error(fit, q), 1e-6)
    expect_equal(fit$mask_probability, chances, tolerance = 1e-6)
  }
})

test_that("the gradient vanishes for every mask, weighting and size", {
  set.seed(2)
  x <- simulate_networks(150, 40, 4, 3)$x
  for (masking in c("adaptive", "unsquared", "fixed")) {
    for (weighting in c("none", "noise")) {
      for (sparsity in c(80, Inf)) {
        control <- acerl_control(masking = masking)
        fit <- suppressWarnings(
          acerl(x, 4, sparsity, weighting, control = control),
          classes = "acerl_warning_noise_floor"
        )
        expect_true(fit$converged)
        expect_lt(relative_gradient(fit, x, masking), 1e-4)
      }
    }
  }
})

test_that("without a gap, the fit holds the leading eigenvectors of N", {
  set.seed(3)
  x <- matrix(rnorm(60 * 520), 60) * rep(runif(520, 0.5, 2), each = 60)
  fit <- acerl(x, 4)
  m <- covariance(x)
  values <- eigen(m - diag(noise_variance(fit)), TRUE, TRUE)$values
  found <- unname(explained_variance(fit, beyond = TRUE)) * sum(diag(m))
  expect_equal(found[1:4], values[1:4], tolerance = 1e-5)
  expect_equal(found[5:12], values[5:12], tolerance = 0.03)
  expect_true(all(diff(fit$history$loss) <= 1e-9))
})

test_that("fixed masks converge when the edges differ greatly in scale", {
  set.seed(15)
  x <- simulate_communities(150, 15, 20, 0)$x
  fit <- acerl(x, 20, control = acerl_control(masking = "fixed"))
  m <- covariance(x)
  values <- eigen(m - diag(diag(m)))$values[1:20]
  expect_true(fit$converged)
  expect_equal(unname(colSums(coef(fit)^2)) / values, rep(1, 20))
})

test_that("a sweep keeps the support, or leads into a cycle of higher loss", {
  # The edges that a sweep keeps, from the fit on `support` alone.
  swept <- function(x, support) {
    fit <- acerl(x[, support], 3, control = acerl_control(tol = 1e-8))
    q <- coef(fit)
    rows <- covariance(x)[, support] %*% q %*% solve(crossprod(q))
    rows[support, ] <- q
    list(
      support = sort(order(-rowSums(rows^2))[1:60]),
      loss = tail(fit$history$loss, 1)
    )
  }
  set.seed(4)
  cycles <- replicate(20, {
    x <- as.matrix(simulate_networks(200, 30, 3, 4)$x)
    support <- acerl(x, 3, 60)$support
    own <- swept(x, support)
    cycles <- !identical(own$support, support)
    if (cycles) {
      rival <- swept(x, own$support)
      expect_identical(rival$support, support)
      expect_gt(rival$loss, own$loss)
    }
    cycles
  })
  expect_true(sum(cycles) %in% 1:4)
})

test_that("every fit has one form, and its accessors follow the formulas", {
  set.seed(5)
  x <- simulate_networks(120, 15, 3, 2)$x
  variance <- diag(covariance(x))
  for (fitter in every_fitter) {
    fit <- fitter(x, 3)
    q <- coef(fit)
    expect_equal(
      unname(crossprod(q)), diag(sort(colSums(q^2), TRUE), names = FALSE)
    )
    expect_true(all(apply(q, 2, max) >= -apply(q, 2, min)))
    expect_equal(rownames(q), colnames(x))
    expect_equal(which(unname(edge_norms(fit)) > 0), fit$support)
    expect_equal(edge_norms(fit), sqrt(rowSums(q^2)))
    expect_equal(
      noise_variance(fit), pmax(variance - rowSums(q^2), 0.005 * variance)
    )
    expect_equal(explained_variance(fit), colSums(q^2) / sum(variance))
    expect_output(print(summary(fit)), "rank 3.*Converged.*Strongest edges")
    expect_lt(object.size(fit), object.size(x) / 3)
  }
})

test_that("a weighted fit of many edges needs no gap in the spectrum", {
  set.seed(4)
  x <- matrix(rnorm(60 * 4000), 60) * rep(rexp(4000) + 0.1, each = 60)
  fit <- acerl(x, 6, weighting = "noise")
  # Given Psi, the likelihood is largest at the leading singular vectors.
  sd <- sqrt(noise_variance(fit))
  parts <- svd(scale(x, scale = sd) / sqrt(60), 0, 6)
  best <- sd * parts$v %*% diag(sqrt(parts$d[1:6]^2 - 1))
  expect_equal(
    unname(tcrossprod(coef(fit)[1:500, ])), tcrossprod(best[1:500, ]),
    tolerance = 1e-3
  )
  # Without the curvature of the Gram matrix it takes over twice as many.
  expect_lt(nrow(fit$history), 25)
  alone <- acerl_control(threads = 1)
  expect_identical(acerl(x, 6, weighting = "noise", control = alone), fit)
})

test_that("noise weighting without sparsity is factanal()", {
  set.seed(6)
  for (n in c(400, 2000)) {
    x <- factor_data(n, 20, 3, c(0.4, 2))$x
    fit <- acerl(x, 3, weighting = "noise")
    peer <- factanal(x, 3, control = list(opt = list(factr = 10)))
    variance <- diag(covariance(x))
    expect_lt(
      max(abs(noise_variance(fit) / variance - peer$uniquenesses)), 1e-3
    )
    expect_lt(
      embedding_error(fit, unclass(peer$loadings) * sqrt(variance)), 1e-3
    )
  }
})

test_that("only adaptive masks give an error that falls like 1 / sqrt(n)", {
  set.seed(7)
  errors <- sapply(c(500, 5000, 50000), function(n) {
    rowMeans(replicate(6, {
      data <- factor_data(n)
      fits <- lapply(c("adaptive", "unsquared", "fixed"), function(masking) {
        acerl(data$x, 2, control = acerl_control(masking = masking))
      })
      sapply(
        c(fits, list(sparse_pca(data$x, 2))), embedding_error, data$loadings
      )
    }))
  })
  slope <- coef(lm(log10(errors[1, ]) ~ seq_len(3)))[[2]]
  expect_lt(abs(slope + 0.5), 0.1)
  expect_true(all(errors[-1, 3] > 0.6 * errors[-1, 2]))
  expect_true(all(errors[-1, 3] > 4 * errors[1, 3]))
})

test_that("selection on the paper's hardest design meets its targets", {
  skip_on_cran()
  set.seed(8)
  printed <- acerl_control("sampled", "unsquared")
  accuracy <- rowMeans(replicate(40, {
    sim <- simulate_networks(150, 64, 10, 6)
    fits <- list(
      acerl(sim$x, 10, 150), acerl(sim$x, 10, 150, "noise"),
      acerl(sim$x, 10, 150, control = printed), sparse_pca(sim$x, 10, 150)
    )
    sapply(fits, selection_accuracy, sim)
  }))
  expect_gte(accuracy[1], 78)
  expect_gte(accuracy[2], 95)
  expect_gte(accuracy[3], 70)
  expect_gte(accuracy[4], 68)
})

test_that("the default solver neither reads nor moves the seed", {
  set.seed(9)
  x <- simulate_networks(50, 12, 2, 1)$x
  before <- .Random.seed
  fit <- acerl(x, 2, 30)
  expect_identical(.Random.seed, before)
  rm(".Random.seed", envir = globalenv())
  expect_identical(acerl(x, 2, 30), fit)
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("a start may be a matrix or an earlier fit", {
  set.seed(10)
  sim <- simulate_networks(200, 20, 3, 1)
  fit <- acerl(sim$x, 3, 50)
  for (init in list(fit, sim$loadings, coef(fit)[190:1, ], acerl(sim$x, 3))) {
    again <- acerl(sim$x, 3, 50, control = acerl_control(init = init))
    expect_lt(embedding_error(again, fit), 1e-3)
  }
  start_from <- function(init) {
    acerl(sim$x, 3, control = acerl_control(init = init))
  }
  expect_refusal(start_from(sim$loadings[, 1:2]), "190 x 3")
  expect_refusal(start_from(sim$loadings[, c(1, 1, 2)]), "independent")
})

test_that("a fit that does not converge warns", {
  set.seed(11)
  x <- simulate_networks(100, 40, 3, 4)$x
  for (sparsity in c(50, Inf)) {
    expect_warning(
      fit <- acerl(
        x, 3, sparsity,
        control = acerl_control(inner = 1, outer = 1)
      ),
      class = "acerl_warning_convergence"
    )
    expect_false(fit$converged)
  }
})

test_that("noise weighting warns when it settles on duplicated edges", {
  set.seed(12)
  copies <- matrix(rnorm(200), 100)[, rep(1:2, 10)] + rnorm(2000, sd = 0.01)
  x <- cbind(copies, matrix(rnorm(100 * 80), 100))
  expect_warning(acerl(x, 2, 20, "noise"), class = "acerl_warning_noise_floor")
  clean <- simulate_networks(100, 20, 3, 0)$x
  expect_silent(acerl(clean, 3, 150, "noise"))
})

test_that("constant edges, integers, rank 1 and a large sparsity all work", {
  set.seed(13)
  x <- round(10 * factor_data(60)$x)
  counts <- cbind(7L, matrix(as.integer(x), 60), 0L)
  fit <- acerl(counts, 1, sparsity = 1000)
  expect_equal(fit$support, 2:31)
  expect_equal(coef(fit)[2:31, ], coef(acerl(x, 1))[, 1])
  expect_equal(noise_variance(fit)[c(1, 32)], c(0, 0))
  expect_equal(predict(fit, counts[4, ]), fit$scores[4, , drop = FALSE])
})

test_that("bad input gets an error that names the cause", {
  set.seed(14)
  x <- matrix(rnorm(200), 10, dimnames = list(paste0("{s", 1:10, "}")))
  for (fitter in list(acerl, sparse_pca)) {
    expect_refusal(fitter(replace(x, 12, NA), 2), "missing.*[{]s2[}].*edge 2")
    expect_refusal(fitter(replace(x, 12, Inf), 2), "infinite.*[{]s2[}]")
    expect_refusal(fitter(data.frame(x, note = "a"), 2), "\"note\"")
    expect_refusal(fitter(x[1, , drop = FALSE], 1), "Too few subjects")
    expect_refusal(fitter(x, 10), "Too few subjects")
    expect_refusal(fitter(x[rep(1:3, 3), ], 3), "they have rank 2")
    expect_refusal(fitter(x, 3, sparsity = 2), "`sparsity`")
    expect_refusal(fitter(x * 0 + 1, 1), "No edge varies")
    expect_refusal(fitter(x * 1e200, 1), "scale")
    for (rank in list(0, 1.5, NA, "2", 1:2, Inf)) {
      expect_refusal(fitter(x, rank), "`rank`")
    }
  }
  expect_refusal(acerl(x, 2, weighting = "both"), "`weighting`")
  expect_refusal(acerl(matrix(rnorm(9e4), 300), 250), "limit of 200")
  expect_refusal(acerl_control(fantope_edges = 5000), "limit of 600")
})

test_that("edges that are constant but for rounding are left out", {
  set.seed(16)
  x <- matrix(rnorm(4000), 20)
  dust <- cbind(1e-16 * rnorm(20), 7 + 1e-14 * rnorm(20))
  for (fitter in every_fitter) {
    fit <- fitter(cbind(x, dust), 4)
    expect_equal(coef(fit), rbind(coef(fitter(x, 4)), 0, 0))
  }
  mostly_dust <- cbind(x[, 1:50], 1e-16 * x)
  expect_identical(kept_edges(acerl(mostly_dust, 2)), 1:50)
})

test_that("an edge far smaller than the rest is fitted on its own scale", {
  set.seed(17)
  for (edges in c(200, 900)) {
    x <- factor_data(40, edges, 3)$x
    small <- acerl(cbind(x, 1e-12 * x[, 1]), 3)
    larger <- acerl(cbind(x, 1e-2 * x[, 1]), 3)
    expect_equal(
      1e10 * coef(small)[edges + 1, ] / coef(larger)[edges + 1, ], rep(1, 3),
      tolerance = 1e-3, ignore_attr = TRUE
    )
  }
})
