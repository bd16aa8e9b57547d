set.seed(1)
sim <- simulate_networks(60, 12, 2, 2)
methods <- list(
  acerl = function(x) acerl(x, 2, 50), `{pca}` = function(x) sparse_pca(x, 2)
)

test_that("each error is that of a refit on its own split", {
  for (y in list(sim$y, sim$scores[, 1])) {
    errors <- assess_outcome(sim$x, y, methods, splits = 3)
    constant <- if (is.factor(y)) "majority" else "mean"
    expect_equal(errors$method, rep(c("acerl", "{pca}", constant, "ridge"), 3))
    train <- attr(errors, "train")[[2]]
    loss <- function(p) {
      if (is.factor(y)) mean(p != y[-train]) else mean((p - y[-train])^2)
    }
    refits <- sapply(methods, function(method) {
      model <- fit_outcome(method(sim$x[train, ]), sim$x[train, ], y[train])
      loss(predict(model, sim$x[-train, ]))
    })
    guess <- if (is.factor(y)) {
      names(which.max(table(y[train])))
    } else {
      mean(y[train])
    }
    expect_equal(errors$error[5:7], unname(c(refits, loss(guess))))
    expect_equal(summary(errors)$mean[1], mean(errors$error[c(1, 5, 9)]))
  }
})

test_that("ridge is the edges x edges solution, tuned by leaving one out", {
  set.seed(2)
  x <- factor_data(30, 25)$x
  y <- x[, 1] - x[, 2] + rnorm(30)
  ridge <- function(rows, new, penalty) {
    centre <- colMeans(x[rows, ])
    centred <- sweep(x[rows, ], 2, centre)
    slopes <- solve(
      crossprod(centred) + diag(penalty, 25), crossprod(centred, y[rows])
    )
    drop(sweep(x[new, , drop = FALSE], 2, centre) %*% slopes) + mean(y[rows])
  }
  penalties <- sum(diag(covariance(x[1:20, ]))) * 10^seq(-4, 4, 0.25)
  errors <- sapply(penalties, function(penalty) {
    sum(sapply(1:20, function(i) y[i] - ridge(setdiff(1:20, i), i, penalty))^2)
  })
  expect_equal(
    ridge_prediction(
      subject_kernel(as_edge_data(x), colMeans(x)), 1:20, y[1:20]
    ),
    ridge(1:20, 21:30, penalties[which.min(errors)])
  )
})

test_that("splits are stratified, and keep groups whole", {
  set.seed(3)
  splits <- function(...) {
    attr(assess_outcome(sim$x, ..., methods = list(), splits = 10), "train")
  }
  y <- rep(c("a", "b"), c(50, 10))
  for (train in splits(y)) expect_equal(c(table(y[train])), c(a = 30, b = 6))
  groupings <- list(rep(1:12, each = 5), rep_len(1:5, 60), rep_len(1:2, 60))
  for (groups in groupings) {
    for (train in splits(y, groups = groups)) {
      expect_length(intersect(groups[train], groups[-train]), 0)
      expect_true(length(train) %in% 30:36)
    }
  }
  expect_refusal(splits(y, groups = y == "z"), "2 `groups`")
  expect_refusal(splits(y, groups = y), "two different outcomes")
})

test_that("gaps do not leak from the test set", {
  set.seed(4)
  x <- replace(as.matrix(sim$x), sample(60 * 66, 100), NA)
  y <- sim$scores[, 1]
  errors <- assess_outcome(x, y, list(), splits = 1)
  train <- attr(errors, "train")[[1]]
  means <- colMeans(x[train, ], na.rm = TRUE)
  filled <- scale(x, means, FALSE)
  filled[is.na(filled)] <- 0
  expected <- ridge_prediction(tcrossprod(filled), train, y[train])
  expect_equal(errors$error[2], mean((expected - y[-train])^2))
})

test_that("a method's errors and warnings say where they arose", {
  run <- function(method) {
    assess_outcome(sim$x, sim$y, list(`{m}` = method), splits = 3)
  }
  expect_refusal(run(function(x) acerl(x, 50)), "[{]m[}].*split 1.*Too few")
  expect_refusal(run(identity), "must be a fit")
  hasty <- acerl_control(inner = 1, outer = 1)
  expect_warning(run(function(x) acerl(x, 2, control = hasty)), "3 warnings")
  expect_refusal(assess_outcome(sim$x, sim$y, methods[[1]]), "named list")
  expect_refusal(assess_outcome(sim$x, sim$y, list(ridge = acerl)), "ridge")
})

test_that("results are identical in sequence and on two workers", {
  skip_on_cran()
  # As at the prompt: a method that uses a global variable and a global helper.
  globals <- list(chosen_rank = 2, sampled_fit = function(x) {
    acerl(x, chosen_rank, control = acerl_control("sampled"))
  })
  environment(globals$sampled_fit) <- globalenv()
  list2env(globals, globalenv())
  withr::defer(rm(list = names(globals), envir = globalenv()))
  method <- list(sampled = eval(quote(function(x) sampled_fit(x)), globalenv()))
  everything <- function() {
    set.seed(5)
    list(
      assess_outcome(sim$x, sim$y, c(methods, method), splits = 4),
      tune_acerl(sim$x, 1:3, c(30, Inf), folds = 2),
      run_study(
        "communities",
        n = 60, nodes = 9, rank = 2, noise = 2, replications = 3
      )
    )
  }
  in_sequence <- everything()
  old <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(old))
  expect_identical(everything(), in_sequence)
  worker <- function(job, shared) c(Sys.getpid(), getOption("acerl.threads"))
  seen <- do.call(
    rbind, map_jobs(1:4, eval(parse(text = deparse(worker)), baseenv()), NULL)
  )
  expect_length(setdiff(seen[, 1], Sys.getpid()), 2)
  expect_equal(seen[, 2], rep(1, 4))
})

test_that("genotypes are told apart, and permuted ones are not", {
  mice <- real_data("mice332.rds")
  x <- as_networks(mice$networks, transform = "log1p")
  method <- list(acerl = function(x) acerl(x, 4))
  error <- function(y, splits) {
    summary(assess_outcome(x, y, method, splits))$mean[1]
  }
  set.seed(6)
  expect_lt(error(mice$subjects$label, 20), 0.05)
  permuted <- mean(replicate(10, error(sample(mice$subjects$label), 3)))
  expect_lt(abs(permuted - 0.75), 0.1)
})

test_that("the trait protocol runs on real data", {
  hcp <- real_data("hcp68.rds")
  x <- as_networks(hcp$networks, transform = "reciprocal")
  set.seed(7)
  method <- list(acerl = function(x) acerl(x, 19, 100))
  # The 100 strongest of these binary edges are copies of a dozen.
  expect_warning(
    errors <- assess_outcome(x, log1p(hcp$subjects$PicVocab_Unadj), method, 5),
    class = "acerl_warning_components"
  )
  expect_true(all(errors$error > 0 & errors$error < 1))
})
