# Which design an edge test finds, and what it says of a weak one.

test_that("change is tested within people, however many drop out", {
  set.seed(1)
  for (design in list(c(2, 0.25), c(2, 0.8), c(8, 0.3), c(8, 0.9))) {
    leaves <- 1:60 <= 60 * design[2]
    visits <- ifelse(leaves, sample(design[1] - 1, 60, TRUE), design[1])
    person <- rep(1:60, visits)
    visit <- sequence(visits)
    x <- matrix(rnorm(60 * 6), 60)[person, ] + 2 * leaves[person] +
      rnorm(6 * length(person), sd = 0.3)
    tests <- test_edges(x, visit, groups = person, permutations = 0)
    model <- lm(x ~ visit + factor(person))
    expect_equal(tests$estimate, unname(coef(model)[2, ]))
    pooled <- test_edges(x, visit,
      groups = person, permutations = 0, within = FALSE
    )
    expect_equal(pooled$estimate, unname(coef(lm(x ~ visit))[2, ]))
    expect_output(print(pooled), "within = TRUE")
  }
})

test_that("a trait of siblings is pooled, unless `within` says otherwise", {
  set.seed(2)
  family <- rep(1:40, 2)
  x <- matrix(rnorm(80 * 6), 80)
  for (y in list(rnorm(80), sample(0:1, 80, TRUE))) {
    test <- function(...) test_edges(x, y, NULL, 0, groups = family, ...)
    expect_equal(test()$estimate, unname(coef(lm(x ~ y))[2, ]))
    expect_equal(
      test(within = TRUE)$estimate,
      unname(coef(lm(x ~ y + factor(family)))[2, ])
    )
  }
  expect_refusal(test_edges(x, y, within = TRUE), "vary within")
  expect_refusal(test_edges(x, y, within = "yes"), "within")
})

test_that("blocks are honoured where groups are too large to permute", {
  set.seed(3)
  group <- rep(1:24, each = 8)
  site <- ifelse(group > 12, "a", "b")
  y <- rnorm(192) + (site == "a")
  x <- matrix(rnorm(192 * 6), 192) + (site == "a")
  tests <- test_edges(x, y, blocks = site, groups = group, permutations = 99)
  expect_equal(tests$estimate, unname(coef(lm(x ~ y + site))[2, ]))
  expect_output(print(tests), "blocks")
})

test_that("a long-tailed outcome is named as the cause of low power", {
  set.seed(4)
  y <- c(exp(rnorm(99)), 25)
  x <- matrix(rnorm(100 * 20), 100) + log(y)
  expect_warning(test_edges(x, y, NULL, 9), class = "acerl_warning_skewed")
  for (plain in list(log(y), rank(y), runif(100), rchisq(100, 8))) {
    expect_silent(test_edges(x, plain, NULL, 0))
  }
})

test_that("heavy tails do not make subjects look like one person", {
  set.seed(5)
  y <- rep(0:1, 60)
  for (run in 1:4) {
    logs <- matrix(rnorm(120 * 435), 120)
    expect_silent(test_edges(exp(2 * logs), y, NULL, 9))
  }
  logs[61:120, ] <- logs[1:60, ] + 0.3 * logs[61:120, ]
  expect_warning(test_edges(exp(logs), y, NULL, 9), "one person")
})

case_study <- function(case) {
  withr::local_dir(field_case(case))
  suppressMessages(`subject_data<-`(
    read_networks("study.csv"),
    value = "pheno.csv"
  ))
}

test_that("only a covariate that adds nothing is blamed", {
  x <- case_study("nested-covariates")
  for (covariates in list(c("study", "site"), c("site", "study"))) {
    expect_refusal(test_edges(x, "group", covariates, 0), "collinear: .study")
  }
  expect_gt(min(test_edges(x, "group", "site", 0)$p_fdr), 0.05)
})

test_that("an outcome of coded classes gets a warning", {
  x <- case_study("coded-groups")
  expect_warning(test_edges(x, "group", NULL, 0), "look like labels")
  expect_warning(fit_ridge(x, "group"), "look like labels")
  tests <- expect_silent(test_edges(x, factor(subject_data(x)$group), NULL, 0))
  expect_equal(which.min(tests$p), 1)
})

test_that("steps that were learned from controls apply to everyone", {
  x <- case_study("learn-on-controls")
  controls <- adjust_for(subset(x, group == "hc"), "age")
  cells <- c(12, 13, 23, 14, 24, 34, 15, 25, 35, 45) / 1000
  expected <- outer(1:8 / 10, cells, "+")
  expect_equal(weights_of(predict(controls, x)), expected)
  expect_equal(predict(controls, controls), controls)
  expect_refusal(predict(x, x), "no step")
})
