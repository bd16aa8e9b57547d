set.seed(1)
x <- cohort(90)
table <- subject_data(x)
clean <- function(x) {
  adjust_for(harmonize(to_tangent(x), "site", "age"), "motion")
}
guided <- function(x) acerl(x, 2, 10, guide = "dx")

test_that("wrecking the test subjects changes nothing that is learned", {
  train <- 1:60
  learned <- function(x) {
    seen <- list()
    watch <- function(x, y) {
      seen <<- list(x, guided(x), fit_ridge(x, y))
      seen[[2]]
    }
    # The wrecked ages go with the wrecked diagnoses.
    found <- suppressWarnings(
      assess_outcome(x, "dx", watch, list(train), prepare = clean),
      classes = "acerl_warning_planted"
    )
    # Subject 61 is spared, and so shows the learners and the references too.
    list(seen, subset(predict(found), subject == "sub-061"))
  }
  weights <- as.matrix(x)
  weights[62:90, ] <- rnorm(29 * 28, 0.05, 0.02)
  wrecked <- table
  wrecked[62:90, -1] <- list("A", 50, 5, "patient")
  wrecked$dx[90] <- "control"
  before <- learned(x)
  expect_equal(
    before[[2]]$method, c("watch", "majority", "ridge", "covariates")
  )
  expect_identical(
    learned(with_subject_table(as_networks(weights), wrecked)), before
  )
})

test_that("prepare is learned once a split, and serves every method", {
  calls <- 0
  counted <- function(x) {
    calls <<- calls + 1
    adjust_for(x, c("site", "motion"))
  }
  methods <- list(a = function(x) acerl(x, 2), b = function(x) acerl(x, 3))
  found <- assess_outcome(x, "age", methods, 2, prepare = counted)
  expect_equal(calls, 2)
  train <- attr(found, "train")[[1]]
  adjusted <- counted(x[train, ])
  expected <- list(
    a = predict(fit_outcome(acerl(adjusted, 2), adjusted, "age"), x[-train, ]),
    ridge = predict(fit_ridge(adjusted, "age"), x[-train, ]),
    covariates = predict(
      lm(age ~ site + motion, table[train, ]), table[-train, ]
    )
  )
  held <- subset(predict(found), split == 1)
  for (name in names(expected)) {
    expect_equal(held$predicted[held$method == name], unname(expected[[name]]))
  }
})

test_that("a tuning learns its steps and its guide inside each fold", {
  sizes <- NULL
  adjust <- function(x) {
    sizes <<- c(sizes, nrow(x))
    adjust_for(x, "site")
  }
  tuned <- suppressMessages(tune_acerl(
    x, 1:2, 10, "age", 3,
    learner = "linear", control = acerl_control(), guided = TRUE,
    prepare = adjust
  ))
  expect_equal(sort(sizes), c(60, 60, 60, 90))
  by_fold <- sapply(tuned$folds, function(train) {
    fit <- acerl(adjust(x[train, ]), 2, 10, guide = "age")
    model <- fit_outcome(fit, x[train, ], "age", "linear")
    mean((predict(model, x[-train, ]) - table$age[-train])^2)
  })
  expect_equal(tuned$results$error[2], mean(by_fold), tolerance = 1e-4)
  expect_identical(tuned$fit, acerl(adjust(x), tuned$rank, 10, guide = "age"))
  expect_identical(predict(tuned, x[1:2, ]), predict(tuned$fit, x[1:2, ]))
  expect_refusal(tune_acerl(x, guided = TRUE), "needs an outcome")
})

test_that("steps learned on all subjects get a warning", {
  adjusted <- adjust_for(x, "site")
  expect_warning(assess_outcome(adjusted, "dx", list(), 1), "`prepare`")
  expect_warning(tune_acerl(adjusted, 1, Inf, folds = 2), "`prepare`")
  inner <- function(x) tune_acerl(x, 1, Inf, folds = 2)
  expect_no_warning(assess_outcome(x, "dx", inner, 1, prepare = clean))
})

test_that("a method that ignores its argument gets a warning", {
  for (all in list(x, unname(as.matrix(x)))) {
    careless <- function(train) acerl(all, 2)
    expect_warning(assess_outcome(all, table$dx, careless, 1), "test subjects")
  }
})

test_that("prepare must be something that can be replayed", {
  run <- function(prepare) assess_outcome(x, "dx", list(), 1, prepare = prepare)
  expect_refusal(run("site"), "a function")
  expect_refusal(run(as.matrix), "split 1.*must be networks")
  expect_refusal(run(function(x) subset(x, age > 30)), "keep the subjects")
  scaled <- function(x) as_networks(scale(as.matrix(x)))
  expect_refusal(run(scaled), "cannot be replayed")
  squared <- function(x) as_networks(x, transform = "square")
  expect_s3_class(run(squared), "outcome_assessment")
})

test_that("an outcome that a step kept or removed is refused", {
  keep <- function(x) harmonize(x, "site", "dx")
  remove <- function(x) adjust_for(x, "dx")
  refused <- function(code) expect_refusal(code, "\"dx\", which .* (kept|rem)")
  relabelled <- as.integer(table$dx == "patient")
  for (step in list(keep, remove)) {
    stepped <- step(x)
    refused(assess_outcome(x, relabelled, list(), 1, prepare = step))
    refused(assess_outcome(x, "dx", function(x) acerl(step(x), 2), 1))
    refused(tune_acerl(x, 1, Inf, "dx", prepare = step))
    refused(fit_ridge(with_subject_table(stepped, NULL), relabelled))
    refused(fit_outcome(acerl(stepped, 2), x, "dx"))
    refused(fit_outcome(acerl(stepped, 2), NULL, relabelled))
    refused(guided(stepped))
  }
  expect_refusal(fit_ridge(adjust_for(x, "age"), log(table$age)), "removed")
  near <- table$age + rnorm(90)
  expect_warning(fit_ridge(adjust_for(x, "age"), near), "nearly determines")
})

test_that("leaving one site out corrects it from its own subjects", {
  expect_warning(
    found <- assess_outcome(x, "dx", list(), "each_group",
      groups = "site", prepare = function(x) harmonize(x, "site")
    ),
    "3 warnings.*case mix"
  )
  expect_equal(found$n_test, rep(30, 9))
  expect_gt(summary(found)$auc[2], 0.9)
})

test_that("a split that a small site spoils is drawn again", {
  set.seed(4)
  small <- add_subject_columns(x, data.frame(site = rep(1:2, c(3, 87)) > 1))
  adjust <- function(x) adjust_for(x, "site")
  run <- function(x, splits) {
    assess_outcome(x, "age", list(), splits, prepare = adjust)
  }
  expect_message(found <- run(small, 10), "drawn again")
  held <- predict(found)
  for (split in 1:10) {
    train <- attr(found, "train")[[split]]
    expect_gte(sum(train <= 3), 2)
    expect_setequal(held$subject[held$split == split], table$id[-train])
  }
  expect_refusal(run(small, list(3:60)), "only one subject")
  expect_refusal(run(small[-1:-2, ], 1), "only one subject|at least 10")
})

test_that("permutations shuffle the outcome wherever it can be read", {
  set.seed(2)
  spy <- function(x, y) {
    stopifnot(identical(subject_data(x)$dx, as.character(y)))
    guided(x)
  }
  found <- assess_outcome(x, table$dx, spy, 1, permutations = 9)
  expect_equal(summary(found)$p, c(0.1, 1, 0.1))
  expect_equal(summary(found, "auc")$p, c(0.1, 1, 0.1))
  null <- attr(found, "null")
  expect_lt(abs(mean(null$auc[null$method == "spy"]) - 0.5), 0.12)
})

test_that("within blocks, an outcome stays at its site", {
  set.seed(3)
  y <- runif(90) + match(table$site, table$site)
  stayed <- function(...) {
    found <- NULL
    spy <- function(x, y) {
      found <<- c(found, all(table$site[floor(y)] == subject_data(x)$site))
      fit_ridge(x, y)
    }
    assess_outcome(x, y, spy, 1, references = FALSE, permutations = 2, ...)
    found
  }
  expect_equal(stayed(), c(TRUE, FALSE, FALSE))
  expect_equal(stayed(blocks = "site"), c(TRUE, TRUE, TRUE))
  expect_refusal(assess_outcome(x, y, blocks = "site"), "`groups`")
})
