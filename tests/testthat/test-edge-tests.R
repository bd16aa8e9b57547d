# Each edge's t or F, from two least-squares fits.
reference_statistics <- function(weights, tested, nuisance) {
  full <- lm.fit(cbind(tested, nuisance), weights)
  after <- colSums(full$residuals^2)
  before <- colSums(lm.fit(nuisance, weights)$residuals^2)
  f <- (before - after) / ncol(tested) / (after / full$df.residual)
  list(
    f = unname(f), p = pf(f, ncol(tested), full$df.residual, lower = FALSE),
    sign = if (ncol(tested) == 1) sign(full$coefficients[1, ]) else 1 + 0 * f
  )
}

# The number of edges in each edge's component, by igraph.
reference_sizes <- function(statistics, ends, threshold) {
  sizes <- rep(NA, nrow(ends))
  for (sign in c(-1, 1)) {
    passed <- which(statistics$p < threshold & statistics$sign == sign)
    graph <- igraph::graph_from_data_frame(ends[passed, ], directed = FALSE)
    piece <- igraph::components(graph)$membership[ends$from[passed]]
    sizes[passed] <- tabulate(piece)[piece]
  }
  sizes
}

test_that("with equal variances, the statistics are those of lm()", {
  set.seed(1)
  x <- tested_cohort()
  people <- subject_data(x)
  for (y in c("group", "score")) {
    for (covariates in list(NULL, c("age", "site"))) {
      tests <- test_edges(x, y, covariates, 0, variance = "equal")
      expected <- t(apply(as.matrix(x), 2, function(edge) {
        model <- lm(edge ~ ., cbind(people[c(y, covariates)], edge))
        c(coef(summary(model))[2, -2], confint(model)[2, ])
      }))
      found <- tests[c("estimate", "statistic", "p", "conf_low", "conf_high")]
      expect_equal(as.matrix(found), expected, ignore_attr = TRUE)
      expect_equal(tests$p_fdr, p.adjust(tests$p, "BH"))
      expect_true(all(is.na(tests$p_fwe)))
    }
  }
  tests <- test_edges(x, "type", c("age", "site"), 0, variance = "equal")
  expected <- t(apply(as.matrix(x), 2, function(edge) {
    unlist(anova(lm(edge ~ age + site + type, people))["type", 4:5])
  }))
  expect_equal(cbind(tests$statistic, tests$p), unname(expected))
  expect_true(all(is.na(tests$estimate)))
  spare <- factor(people$type, c("none", "u", "v", "w", "x"))
  expect_equal(
    test_edges(x, spare, people[c("age", "site")], 0, variance = "equal"), tests
  )
})

test_that("permutation p-values and components are those of plain R", {
  skip_if_not_installed("igraph")
  set.seed(2)
  small <- tested_cohort()
  # More than one batch of permutations, and more than one slice of edges.
  cases <- list(
    list(x = small, y = "score", count = 250, threshold = 0.2),
    list(x = small, y = "type", count = 50, threshold = 0.1, blocks = "site"),
    list(x = tested_cohort(20, 100), y = "group", count = 20, threshold = 0.02)
  )
  for (case in cases) {
    people <- subject_data(case$x)
    weights <- as.matrix(case$x)
    set.seed(3)
    tests <- test_edges(
      case$x, case$y, "age", case$count, case$blocks, case$threshold,
      variance = "equal"
    )
    nuisance <- cbind(1, people$age)
    tested <- model.matrix(~., people[case$y])[, -1, drop = FALSE]
    tested <- qr.resid(qr(nuisance), tested)
    measure <- function(rows) {
      found <- reference_statistics(
        weights, tested[rows, , drop = FALSE], nuisance
      )
      ends <- tests[c("from", "to")]
      c(found, list(sizes = reference_sizes(found, ends, case$threshold)))
    }
    set.seed(3)
    blocks <- if (is.null(case$blocks)) 0 * people$age else people$site
    null <- replicate(case$count, {
      found <- measure(reference_shuffle(blocks))
      c(max(found$f), max(found$sizes, 0, na.rm = TRUE))
    })
    observed <- measure(seq_len(nrow(people)))
    share <- function(values, null) {
      (1 + rowSums(outer(values, null, "<="))) / (1 + case$count)
    }
    expect_equal(tests$p_fwe, share(observed$f, null[1, ]))
    expect_equal(tabulate(tests$component)[tests$component], observed$sizes)
    expect_equal(tests$p_component, share(observed$sizes, null[2, ]))
    expect_false(is.unsorted(-tabulate(tests$component)))
  }
})

test_that("ties count, so a tiny sample gives its exact p-value", {
  set.seed(4)
  # Of the 20 ways to choose 3 of 6, two are as extreme as this one.
  expect_warning(
    tests <- test_edges(
      cbind(c(0.1, 0.2, 0.3, 1.1, 1.2, 1.4)), rep(c("a", "b"), each = 3),
      permutations = 20000
    ),
    "too few subjects"
  )
  expect_lt(abs(tests$p_fwe - 0.1), 4 * sqrt(0.1 * 0.9 / 20000))
  expect_true(is.na(tests$component))
})

test_that("the family-wise level holds under a confounder", {
  skip_on_cran()
  set.seed(5)
  hits <- rowMeans(replicate(300, {
    age <- rnorm(30)
    y <- age + rnorm(30) > 0
    x <- as_networks(
      outer(age, runif(45)) + rnorm(30) %o% runif(45) + rexp(30 * 45),
      nodes = 10
    )
    tests <- test_edges(x, y, age, 99, threshold = 0.05)
    c(
      edge = min(tests$p_fwe) <= 0.05,
      component = min(tests$p_component, 1, na.rm = TRUE) <= 0.05,
      ignored = min(test_edges(x, y, NULL, 99)$p_fwe) <= 0.05
    )
  }))
  margin <- 3 * sqrt(0.05 * 0.95 / 300)
  expect_lt(abs(hits[["edge"]] - 0.05), margin)
  expect_lt(hits[["component"]], 0.05 + margin)
  expect_gt(hits[["ignored"]], 0.3)
})

test_that("the seed decides the result, and the threads do not", {
  set.seed(6)
  x <- tested_cohort(60, 40)
  run <- function(threads, seed) {
    withr::local_options(acerl.threads = threads)
    set.seed(seed)
    list(test_edges(x, "group", "age", 300, threshold = 0.05), runif(1))
  }
  expect_identical(run(1, 1), run(2, 1))
  expect_false(identical(run(2, 1)[[1]]$p_fwe, run(2, 2)[[1]]$p_fwe))
})

test_that("edges that cannot be tested get NA, and change no other edge", {
  set.seed(7)
  x <- tested_cohort()
  people <- subject_data(x)
  weights <- unname(as.matrix(x))
  rownames(weights) <- people$id
  weights[, 5] <- 3
  weights[, 6] <- 1e-17 * people$score
  weights[, 7] <- 2 + 3 * people$age
  weights[9, 8] <- NA
  set.seed(8)
  expect_warning(
    tests <- test_edges(with_weights(weights, people), "score", "age", 200),
    "1 edge has missing",
    class = "acerl_warning_missing"
  )
  expect_true(all(is.na(tests[5:8, -(1:3)])))
  set.seed(8)
  others <- test_edges(x[, -(5:8)], "score", "age", 200)
  expect_equal(tests[-(5:8), -1], others[-1], ignore_attr = TRUE)
})

test_that("nearly exact fits and extreme units keep their digits", {
  set.seed(9)
  age <- rnorm(30)
  y <- rnorm(30)
  noise <- rnorm(30)
  weights <- cbind(
    y + noise, 1e6 * age + y + noise, 1e8 + y + noise, 1e7 * y + noise, y
  )
  plain <- coef(summary(lm(I(y + noise) ~ y + age)))["y", ]
  robust <- test_edges(weights, y, age, 99)
  expect_equal(robust$statistic[2:3], robust$statistic[c(1, 1)],
    tolerance = 1e-6
  )
  expect_equal(robust$statistic[5], Inf)
  tests <- test_edges(weights, y, age, 99, variance = "equal")
  expect_equal(tests$statistic[1:3], rep(plain[[3]], 3), tolerance = 1e-6)
  expect_equal(
    tests$statistic[4], (1e7 - 1 + plain[[1]]) / plain[[2]],
    tolerance = 1e-6
  )
  expect_equal(c(tests$statistic[5], tests$p_fwe[5]), c(Inf, 0.01))
  for (unit in c(1e-40, 1e40)) {
    scaled <- test_edges(weights[, 1:2] * unit, y / unit, age * unit, 9)
    expect_equal(scaled$statistic, robust$statistic[1:2], tolerance = 1e-6)
  }
})

test_that("designs that cannot be tested are refused", {
  set.seed(10)
  x <- tested_cohort()
  expect_refusal(test_edges(x, "group", "group"), "determine `y`")
  expect_refusal(test_edges(x, "site", blocks = "site"), "does not vary within")
  expect_refusal(test_edges(x[1:3, ], "score", "age"), "need more than 3")
  expect_warning(
    expect_warning(test_edges(x, 1:40 == 7, NULL, 0), "taken as equal"),
    "too skewed"
  )
  expect_refusal(test_edges(x, "score", permutations = 2e6), "permutations")
  expect_refusal(test_edges(x, "score", threshold = 1), "below 1")
  expect_refusal(test_edges(x, "score", permutations = -1), "permutations")
  expect_refusal(test_edges(matrix(1, 9, 3), 1:9), "all are constant")
  expect_refusal(test_edges(cbind(c(NA, 1:8)), 1:9), "has a missing value")
  expect_refusal(test_edges(cbind(9:1), rnorm(9), 1:9), "determine every edge")
})

test_that("tests say what was tested", {
  set.seed(11)
  x <- tested_cohort()
  expect_snapshot({
    print(test_edges(x, "group", c("age", "site"), 200, "site"), n = 3)
    print(test_edges(x, "type", permutations = 200, blocks = "site"), n = 3)
    print(test_edges(x, "score", permutations = 0), n = 3)
  })
})
