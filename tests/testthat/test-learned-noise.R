# Learned sparsity where the subjects' noise is unequal or related.

# The first 40 of 1,770 edges load on two factors.
noisy_study <- function(n = 60, sd = 1, person = NULL, draw = rnorm) {
  noise <- matrix(draw(n * 1770), n)
  if (!is.null(person)) {
    own <- matrix(draw(max(person) * 1770), ncol = 1770)
    noise <- sqrt(0.7) * noise + sqrt(0.3) * own[person, ]
  }
  weights <- sd * noise
  weights[, 1:40] <- weights[, 1:40] +
    matrix(rnorm(2 * n), n) %*% matrix(rnorm(80), 2)
  table <- data.frame(
    id = paste0("s", 1:n), site = rep_len(letters[1:6], n), age = rnorm(n),
    motion = rexp(n)
  )
  table$person <- person
  with_weights(`rownames<-`(weights, table$id), table, 60)
}

without_covariates <- function(x) adjust_for(x, c("site", "age", "motion"))

test_that("the false discovery rate holds when subjects differ", {
  set.seed(1)
  visits <- rep(1:30, 1:3 + integer(30))
  unequal <- function() exp(rnorm(60, 0, 0.2))
  designs <- list(
    unequal = function() noisy_study(sd = unequal()),
    adjusted = function() without_covariates(noisy_study()),
    harmonized = function() harmonize(noisy_study(sd = unequal()), "site"),
    visits = function() noisy_study(person = visits),
    all = function() {
      heavy <- function(count) rt(count, 3) / sqrt(3)
      without_covariates(noisy_study(60, unequal(), visits, heavy))
    }
  )
  for (name in names(designs)) {
    counts <- replicate(8, {
      fit <- acerl(designs[[name]](), 4, "auto")
      found <- expect_silent(select_edges(fit, fdr = 0.05))$edge
      c(false = mean(found > 40), true = sum(found <= 40))
    })
    expect_lt(mean(counts["false", ]), 0.1, label = name)
    expect_gt(mean(counts["true", ]), 25, label = name)
  }
})

test_that("each subject's noise is recovered, and scores keep their meaning", {
  set.seed(2)
  sd <- exp(rnorm(60, 0, 0.2))
  x <- noisy_study(sd = sd)
  fit <- acerl(x, 2, "auto", control = acerl_control(threads = 2))
  expect_named(fit$subject_noise, rownames(x))
  expect_equal(unname(fit$subject_noise), sd / sqrt(mean(sd^2)),
    tolerance = 0.03
  )
  expect_equal(predict(fit, x), predict(fit))
  signal <- prcomp(as.matrix(x)[, 1:40], rank. = 2)
  expect_gt(min(cancor(predict(fit), signal$x)$cor), 0.97)
  expected <- t(t(signal$rotation) * signal$sdev[1:2])
  expect_lt(embedding_error(unname(coef(fit)[1:40, ]), unname(expected)), 0.2)
  expect_identical(
    acerl(x, 2, "auto", control = acerl_control(threads = 1)), fit
  )
})

test_that("missing values do not pass for a component", {
  set.seed(3)
  weights <- as.matrix(noisy_study(sd = exp(rnorm(60, 0, 0.2))))
  weights[runif(length(weights)) < runif(60, 0, 0.3)] <- NA
  found <- select_edges(acerl(weights, 4, "auto", missing = "mean"), fdr = 0.05)
  expect_lt(mean(found$edge > 40), 0.15)
  expect_gt(nrow(found), 20)
})

test_that("weights in a file give the same model of the noise", {
  skip_if_not_installed("bigmemory")
  set.seed(4)
  x <- noisy_study(sd = exp(rnorm(60, 0, 0.2)), person = rep(1:30, 2))
  backed <- as_networks(as.array(x), backing = withr::local_tempfile())
  subject_data(backed) <- subject_data(x)
  fits <- lapply(list(x, backed), function(x) acerl(x[-1, ], 2, "auto"))
  kept <- c("loadings", "inclusion", "subject_noise", "dependence")
  expect_equal(fits[[2]][kept], fits[[1]][kept])
})

test_that("the guard is the sum of the residuals' squared correlations", {
  set.seed(5)
  # Bounded values need no clipping. Neighbouring edges share some noise.
  noise <- matrix(runif(50 * 401), 50)
  weights <- noise[, -1] + 0.3 * noise[, -401]
  weights[, 1:30] <- weights[, 1:30] + 2 * runif(50)
  fit <- acerl(weights, 1, "auto")
  expect_equal(unname(fit$subject_noise), rep(1, 50))
  left <- residuals(lm(standardised(weights) ~ predict(fit)))
  pairs <- tcrossprod(colMeans(left^2))[upper.tri(diag(400))]
  squares <- cor(left)[upper.tri(diag(400))]^2
  variance <- 2 * 47 / (48^2 * 50)
  expected <- sum(pairs * (squares - 1 / 48)) / sqrt(sum(pairs^2) * variance)
  expect_gt(expected, 2)
  expect_equal(fit$dependence, expected, tolerance = 0.01)
})

test_that("dependent noise is reported wherever edges are listed by fdr", {
  set.seed(6)
  hidden <- noisy_study(person = rep(1:30, 2))
  sampled <- t(replicate(80, {
    series <- matrix(rnorm(100 * 30), 100) + 0.7 * rnorm(100)
    cor(series)[upper.tri(diag(30))]
  }))
  for (x in list(as.matrix(hidden), sampled)) {
    fit <- acerl(as_networks(unname(x)), 4, "auto")
    expect_output(print(fit), "not independent")
    for (list_edges in list(select_edges, hub_nodes, edge_matrix, plot)) {
      expect_warning(list_edges(fit, fdr = 0.05), "edge_stability",
        class = "acerl_warning_dependence"
      )
    }
    expect_silent(select_edges(fit, 5))
  }
})

test_that("a fit of version 0.3.0 lists the edges that it did", {
  fit <- readRDS(test_path("fixtures", "saved-format-3.rds"))$fits$learned
  expect_message(edges <- select_edges(fit, fdr = 0.05), "0.3.0")
  false <- sort(1 - fit$inclusion)
  count <- sum(cumsum(false) / seq_along(false) <= 0.05)
  expect_setequal(edges$edge, order(-fit$inclusion)[seq_len(count)])
})
