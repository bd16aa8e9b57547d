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

test_that("methods may be absent, one function, or return a model", {
  set.seed(2)
  run <- function(...) assess_outcome(sim$x, sim$y, ..., splits = list(1:40))
  expect_equal(run()$method, c("acerl", "guided", "majority", "ridge"))
  mine <- function(x, y) fit_ridge(x, y)
  found <- run(mine)
  expect_equal(found$method, c("mine", "majority", "ridge"))
  expect_equal(found[1, -2], found[3, -2], ignore_attr = TRUE)
  tuned <- run(function(x) tune_acerl(x, 2, Inf, folds = 2), references = FALSE)
  expect_equal(tuned$method, "method")
  expect_equal(tuned$error, run(function(x) acerl(x, 2))$error[1])
  expect_refusal(run(function(x) fit_ridge(x, 1:40 / 2)), "another outcome")
})

test_that("the measures are those of the held-out predictions", {
  set.seed(3)
  three <- cut(sim$scores[, 1], c(-Inf, -0.8, 0, Inf), c("a", "{b}", "c"))
  area <- function(value, case) {
    mean(sign(outer(value[case], value[!case], `-`)) + 1) / 2
  }
  for (y in list(sim$y, three, sim$scores[, 1])) {
    found <- assess_outcome(sim$x, y, methods[1], splits = 2)
    train <- attr(found, "train")[[2]]
    model <- fit_outcome(methods$acerl(sim$x[train, ]), NULL, y[train])
    own <- subset(found, split == 2 & method == "acerl")
    held <- predict(own)
    decision <- predict(model, sim$x[-train, ], "decision")
    if (nlevels(y) == 3) {
      z <- scale(predict(model$fit, sim$x[-train, ]), model$center, model$scale)
      pairs <- attr(predict(model$svm, z, TRUE), "decision.values")
      ends <- do.call(rbind, strsplit(colnames(pairs), "/"))
      decision <- sapply(levels(y), function(class) {
        own <- cbind(pairs[, ends[, 1] == class], -pairs[, ends[, 2] == class])
        apply(own, 1, min)
      })
    }
    expect_equal(held$subject, setdiff(1:60, train))
    expect_equal(held$observed, y[-train])
    expect_equal(held$predicted, predict(model, sim$x[-train, ]))
    expect_equal(unlist(held[-1:-5], use.names = FALSE), c(decision))
    if (!is.factor(y)) {
      expect_equal(own$correlation, cor(held$predicted, held$observed))
      next
    }
    if (nlevels(y) == 2) decision <- cbind(-decision, decision)
    expect_equal(own$auc, mean(sapply(seq_len(nlevels(y)), function(k) {
      area(decision[, k], as.integer(held$observed) == k)
    })))
    confusion <- prop.table(table(held$observed, held$predicted), 1)
    expect_equal(own$balanced_error, 1 - mean(diag(confusion)))
    if (nlevels(y) == 2) {
      expect_equal(c(own$specificity, own$sensitivity), unname(diag(confusion)))
    }
    expect_equal(found$auc[found$method == "majority"], c(0.5, 0.5))
  }
})

test_that("standard errors allow for the overlap of the splits", {
  set.seed(4)
  found <- assess_outcome(sim$x, sim$scores[, 1], methods, splits = 6)
  errors <- matrix(found$error, 4)
  inflation <- sqrt(1 / 6 + 24 / 36)
  expect_equal(summary(found)$se, apply(errors, 1, sd) * inflation)
  gaps <- sweep(errors, 2, errors[4, ])
  expect_equal(summary(found)$difference, rowMeans(gaps))
  expect_equal(summary(found)$difference_se, apply(gaps, 1, sd) * inflation)
  other <- summary(found, "correlation", against = "acerl")
  expect_equal(other$mean[1:2], summary(found)$correlation[1:2])
  expect_equal(other$difference[2], diff(other$mean[1:2]))
  expect_refusal(summary(found, "auc"), "\"correlation\"")
})

test_that("a method's errors and warnings say where they arose", {
  run <- function(method) {
    assess_outcome(sim$x, sim$y, list(`{m}` = method), splits = 3)
  }
  expect_refusal(run(function(x) acerl(x, 50)), "[{]m[}].*split 1.*Too few")
  expect_refusal(run(identity), "must be a fit")
  hasty <- acerl_control(inner = 1, outer = 1)
  expect_warning(run(function(x) acerl(x, 2, control = hasty)), "3 warnings")
  expect_refusal(assess_outcome(sim$x, sim$y, unname(methods)), "named list")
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
