test_that("every instruction set matches R at every remainder of its tiles", {
  set.seed(1)
  sizes <- rbind(
    cbind(1:41, 7, 3), cbind(9, 1:70, 2), cbind(35, 33, 1:17),
    c(1537, 40, 6), c(3100, 5, 2), c(20, 1700, 11), cbind(60:80, 20, 2),
    cbind(790, 383:385, 4), c(4000, 384, 3), c(11000, 384, 1)
  )
  for (simd in cpp_instruction_sets()) {
    withr::local_options(acerl.simd = simd)
    worst <- 0
    for (i in seq_len(nrow(sizes))) {
      size <- sizes[i, ]
      x <- matrix(rnorm(size[1] * size[2]), size[1])
      x[sample(length(x), length(x) %/% 20)] <- NA
      view <- edge_view(x, 1:size[2], rnorm(size[2]), 0.5, runif(size[2]))
      centred <- 0.5 * sweep(x, 2, view$mean)
      centred[is.na(centred)] <- 0
      b <- matrix(rnorm(size[2] * size[3]), size[2])
      z <- matrix(rnorm(size[1] * size[3]), size[1])
      reduced <- crossprod(centred, centred %*% b) - view$variance * b
      worst <- max(
        worst, abs(run_core(cpp_product, view, b, FALSE) - centred %*% b),
        abs(run_core(cpp_product, view, z, TRUE) - crossprod(centred, z)),
        abs(run_core(cpp_reduced_covariance, view, b) - reduced) / size[1]
      )
    }
    expect_lt(worst, 1e-11)
  }
})

test_that("so do products that read the data where they lie", {
  set.seed(9)
  sizes <- rbind(
    cbind(1:41, 210, 3), cbind(35, 200:232, 2), cbind(12, 400, 1:17)
  )
  sizes <- rbind(cbind(sizes, 0), cbind(sizes, 100), c(1601, 200, 6, 5000))
  for (simd in cpp_instruction_sets()) {
    withr::local_options(acerl.simd = simd)
    worst <- 0
    for (i in seq_len(nrow(sizes))) {
      size <- sizes[i, ]
      x <- matrix(rnorm(size[1] * size[2]), size[1]) + 1e7
      x[sample(length(x), size[4])] <- NA
      # An edge that is left out must not leak into its neighbour's padding.
      x[, 33] <- 1e308
      kept <- setdiff(seq_len(size[2]), 33)
      view <- edge_view(x, kept, rnorm(size[2], 1e7), complete = !anyNA(x))
      view$scale <- runif(length(kept))
      centred <- t(view$scale * (t(x[, kept, drop = FALSE]) - view$mean))
      centred[is.na(centred)] <- 0
      b <- matrix(rnorm(length(kept) * size[3]), length(kept))
      z <- matrix(rnorm(size[1] * size[3]), size[1])
      worst <- max(
        worst, abs(run_core(cpp_product, view, b, FALSE) - centred %*% b),
        abs(run_core(cpp_product, view, z, TRUE) - crossprod(centred, z))
      )
    }
    expect_lt(worst, 1e-11)
  }
})

test_that("scattered edges take nothing from the columns between them", {
  set.seed(12)
  for (subjects in c(5, 13, 16, 170)) {
    x <- matrix(rnorm(subjects * 600), subjects)
    kept <- c(sample(599, 300), 600)
    z <- matrix(rnorm(subjects * 7), subjects)
    b <- matrix(rnorm(301 * 7), 301)
    for (between in c(1, NA, Inf, -1e308)) {
      x[, -kept] <- between
      view <- edge_view(x, kept, rep(2, 600), complete = TRUE)
      centred <- x[, kept] - 2
      expect_equal(run_core(cpp_product, view, z, TRUE), crossprod(centred, z))
      expect_equal(run_core(cpp_product, view, b, FALSE), centred %*% b)
    }
  }
})

test_that("a start is Rayleigh-Ritz on its Krylov space, on any scale", {
  set.seed(13)
  # Edges, subjects, depth, and the size of three edges beside the rest.
  designs <- list(
    c(1100, 30, 3, 1), c(1203, 171, 6, 3), c(1100, 30, 3, 1e3), c(90, 30, 3, 1)
  )
  for (design in designs) {
    x <- scale(matrix(rnorm(prod(design[1:2])), design[2]), scale = FALSE)
    x[, 1:3] <- x[, 1:3] * design[4]
    times_a <- function(v) crossprod(x, x %*% v) - colSums(x^2) * v
    start <- matrix(rnorm(ncol(x) * 7), ncol(x))
    basis <- qr.Q(qr(start))
    for (block in seq_len(design[3] - 1)) {
      latest <- basis[, ncol(basis) - 6:0]
      basis <- qr.Q(qr(cbind(basis, times_a(latest)), tol = 0))
    }
    ritz <- eigen(crossprod(basis, times_a(basis)), symmetric = TRUE)
    view <- edge_view(x, seq_len(ncol(x)), colMeans(x), 1, colSums(x^2))
    found <- run_core(cpp_rough_eigenpairs, view, start, design[3])
    expect_equal(found$values / ritz$values[1:7], rep(1, 7))
    expected <- basis %*% ritz$vectors[, 1:7]
    expect_equal(abs(crossprod(found$vectors, expected)), diag(7))
    expect_identical(
      run_core(cpp_rough_eigenpairs, view, start, design[3], threads = 1), found
    )
  }
})

test_that("the row-wise arithmetic of a masked loss matches R", {
  set.seed(7)
  for (edges in c(2:40, 127:130, 7001)) {
    x <- scale(matrix(rnorm(19 * edges), 19), scale = FALSE)
    q <- matrix(rnorm(edges * 10), edges) / sqrt(edges)
    mask <- runif(edges)
    first <- x %*% (mask * q)
    second <- x %*% ((1 - mask) * q)
    pull <- mask * crossprod(x, second) + (1 - mask) * crossprod(x, first)
    expected <- list(
      value = sum(crossprod(q)^2) / 8 - sum(first * second) / 19,
      gradient = q %*% crossprod(q) / 2 - pull / 19
    )
    found <- lapply(cpp_instruction_sets(), function(simd) {
      withr::local_options(acerl.simd = simd)
      run_core(cpp_masked_loss, core_view(x), q, mask)
    })
    expect_equal(found, rep(list(expected), length(found)), tolerance = 1e-12)
  }
})

test_that("moments match R, with gaps and a large offset", {
  set.seed(2)
  x <- cbind(matrix(rnorm(75 * 4), 75) + 1e7, 0.1)
  x[1:3, 2] <- NA
  moments <- run_core(cpp_moments, x)
  expect_equal(moments$mean, colMeans(x, na.rm = TRUE), tolerance = 1e-14)
  squares <- colSums(scale(x, scale = FALSE)^2, na.rm = TRUE)
  expect_equal(moments$variance, squares / 75)
  expect_identical(moments$variance[5], 0)
  expect_equal(moments$missing, c(0, 3, 0, 0, 0))
})

test_that("fits are identical on 1 and 2 threads, and close on every path", {
  set.seed(3)
  x <- simulate_networks(200, 50, 4, 2)$x
  sampled <- function(x, rank) {
    withr::with_seed(1, acerl(x, rank, 60, control = acerl_control("sampled")))
  }
  for (fitter in c(every_fitter, sampled)) {
    threaded <- fitter(x, 4)
    expect_identical(
      withr::with_options(list(acerl.threads = 1), fitter(x, 4)), threaded
    )
    portable <- withr::with_options(list(acerl.simd = "portable"), fitter(x, 4))
    expect_lt(embedding_error(portable, threaded), 1e-3)
  }
})

test_that("the two searches of a weighted fit agree on any threads", {
  set.seed(8)
  for (i in 1:12) {
    x <- simulate_networks(sample(20:300, 1), 40, 3, sample(6, 1))$x
    outer <- sample(c(1, 2, 200), 1)
    fits <- lapply(1:2, function(threads) {
      control <- acerl_control(outer = outer, threads = threads)
      suppressWarnings(acerl(x, 3, 60, "noise", control = control))
    })
    expect_identical(fits[[2]], fits[[1]])
  }
})

test_that("fits work in forked children after a threaded fit", {
  skip_on_os("windows")
  set.seed(4)
  x <- simulate_networks(200, 50, 4, 2)$x
  fit <- acerl(x, 4)
  control <- acerl_control(threads = 2)
  children <- parallel::mclapply(
    1:2, function(i) acerl(x, 4, control = control),
    mc.cores = 2
  )
  expect_identical(children, list(fit, fit))
})

test_that("a double matrix is not copied", {
  skip_if_not(capabilities("profmem"))
  set.seed(5)
  x <- matrix(rnorm(400 * 990), 400, dimnames = list(paste0("s", 1:400)))
  log <- tempfile()
  Rprofmem(log, threshold = object.size(x) / 4)
  predict(acerl(as_networks(x), 2, 50), x)
  sparse_pca(x, 2, 50)
  control <- x + 1
  Rprofmem(NULL)
  expect_length(grep("^[0-9]", readLines(log)), 1)
})

test_that("the weights of a cohort are allocated once", {
  skip_if_not(capabilities("profmem"))
  matrices <- rep(list(1 - diag(40)), 200)
  log <- tempfile()
  Rprofmem(log, threshold = 8 * 200 * 780)
  as_networks(matrices)
  Rprofmem(NULL)
  expect_length(grep("^[0-9]{7} ", readLines(log)), 1)
})

test_that("an interrupt stops a fit, and the session goes on", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not_installed("callr")
  endless <- list(
    list(3, control = acerl_control("sampled", outer = 1e9, threads = 2)),
    list(20, 500, "noise", control = acerl_control(
      inner = 1, outer = 1e9, tol = 1e-300, threads = 2
    ))
  )
  for (arguments in endless) {
    ready <- tempfile()
    child <- callr::r_bg(function(ready, arguments) {
      set.seed(1)
      x <- matrix(rnorm(3e5), 100)
      fit <- acerl::acerl
      outcome <- tryCatch(
        {
          file.create(ready)
          do.call(fit, c(list(x), arguments))
        },
        interrupt = function(condition) "interrupted"
      )
      c(outcome, fit(x, 1, 10, "noise")$converged)
    }, list(ready, arguments))
    while (child$is_alive() && !file.exists(ready)) Sys.sleep(0.1)
    Sys.sleep(1)
    child$interrupt()
    child$wait(60000)
    child$kill()
    expect_equal(child$get_result(), c("interrupted", "TRUE"))
  }
})

test_that("the core reports its stage while it works", {
  set.seed(6)
  x <- matrix(rnorm(600), 30)
  stages <- NULL
  cpp_moments(x, runtime_settings(1, function(stage) {
    stages <<- c(stages, stage)
  }))
  expect_gt(length(stages), 0)
  shown <- acerl(x, 1, control = acerl_control(progress = TRUE))
  expect_identical(shown, acerl(x, 1))
})

test_that("the Gram matrix matches R across bands, parts and strips", {
  set.seed(10)
  sizes <- rbind(
    cbind(c(1:9, 31:41), 20), cbind(12, c(1, 95:97, 50001)),
    cbind(c(512, 513, 1100), 100), c(520, 1100)
  )
  for (i in seq_len(nrow(sizes))) {
    x <- matrix(rnorm(prod(sizes[i, ])), sizes[i, 1])
    x[sample(length(x), length(x) %/% 20)] <- NA
    view <- edge_view(x, seq_len(ncol(x)), rnorm(ncol(x)))
    view$scale <- runif(ncol(x))
    centred <- t(view$scale * (t(x) - view$mean))
    expected <- tcrossprod(replace(centred, is.na(centred), 0))
    found <- lapply(cpp_instruction_sets(), function(simd) {
      withr::local_options(acerl.simd = simd)
      run_core(cpp_gram, view)
    })
    expect_equal(found, rep(list(expected), length(found)), tolerance = 1e-12)
    expect_identical(run_core(cpp_gram, view, threads = 1), found[[1]])
  }
})

test_that("eigenpairs match R across panels, with repeated values too", {
  set.seed(11)
  for (order in c(1:3, 19:22, 40, 301)) {
    a <- crossprod(matrix(rnorm(order * ceiling(order / 2)), ncol = order))
    found <- run_core(cpp_eigen, a)
    expect_equal(found$values, eigen(a, TRUE)$values, tolerance = 1e-12)
    expect_equal(crossprod(found$vectors), diag(order), tolerance = 1e-11)
    expect_equal(
      a %*% found$vectors, t(found$values * t(found$vectors)),
      tolerance = 1e-11
    )
    expect_identical(run_core(cpp_eigen, a, threads = 1), found)
  }
})

test_that("some rows and columns of a matrix give the bits of their copy", {
  set.seed(11)
  for (subjects in c(45, 1601)) {
    x <- matrix(rnorm(1700 * 420), 1700)
    x[, 301] <- NA
    rows <- sample(1700, subjects, replace = TRUE)
    columns <- c(1:300, 420:320)
    part <- list(values = x, dim = dim(x), rows = rows, columns = columns)
    results <- lapply(list(part, x[rows, columns]), function(store) {
      moments <- run_core(cpp_moments, store)
      view <- edge_view(store, 2:401, moments$mean, 0.3, complete = TRUE)
      z <- run_core(cpp_product, view, matrix(sin(1:1200), 400), FALSE)
      list(moments, z, run_core(cpp_product, view, z, TRUE))
    })
    expect_identical(results[[1]], results[[2]])
  }
})
