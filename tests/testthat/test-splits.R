set.seed(1)
x <- simulate_networks(60, 6, 2, 2)$x
splits_of <- function(x, ..., splits = 20) {
  attr(assess_outcome(x, ..., methods = list(), splits = splits), "train")
}
times_tested <- function(trains) length(trains) - tabulate(unlist(trains), 60)

test_that("splits are stratified, and keep groups whole", {
  y <- rep(c("a", "b"), c(50, 10))
  for (train in splits_of(x, y, splits = 5)) {
    expect_equal(c(table(y[train])), c(a = 30, b = 6))
  }
  groupings <- list(rep(1:12, each = 5), rep_len(1:5, 60), rep_len(1:2, 60))
  for (groups in groupings) {
    for (train in splits_of(x, y, groups = groups, splits = 5)) {
      expect_length(intersect(groups[train], groups[-train]), 0)
      expect_true(length(train) %in% 30:36)
    }
  }
  expect_refusal(splits_of(x, y, groups = y == "z"), "2 `groups`")
  expect_refusal(splits_of(x, y, groups = y), "two different outcomes")
})

test_that("a group that is alone in its stratum is tested too", {
  site <- rep(1:5, each = 12)
  y <- ifelse(site == 5, "control", c("control", "patient"))
  expect_true(all(times_tested(splits_of(x, y, groups = site)) > 0))
  one_mixed <- c(rep_len(c("a", "b"), 12), rep(c("a", "b"), each = 24))
  expect_true(all(times_tested(splits_of(x, one_mixed, groups = site)) > 0))
})

test_that("a class or group that cannot be tested is named", {
  site <- rep(c("{A}", "B", "C"), each = 20)
  y <- ifelse(site == "{A}", "case", "control")
  expect_warning(
    expect_warning(splits_of(x, y, groups = site), "Group \"[{]A[}]\" cannot"),
    "Class \"case\" cannot be tested"
  )
  rare <- c("rare", rep_len(c("a", "b"), 59))
  expect_warning(trains <- splits_of(x, rare), "Class \"rare\"")
  expect_equal(times_tested(trains)[1], 0)
  expect_warning(tune_acerl(x, 1, Inf, rare, 2), "Class \"rare\"")
})

test_that("folds are of like size, whatever the sizes of the groups", {
  groups <- rep(1:8, c(20, 10, 10, 5, 5, 4, 3, 3))
  for (attempt in 1:10) {
    folds <- draw_folds(sampling_units(1:60, groups), 3, NULL)
    expect_equal(times_tested(folds), rep(1, 60))
    expect_lte(diff(range(lengths(folds))), 2)
  }
})

test_that("means over unequal splits count each subject once", {
  site <- rep(c("A", "B", "C"), c(40, 14, 6))
  y <- rnorm(60) + 3 * (site == "C")
  found <- assess_outcome(x, y, list(), "each_group", groups = site)
  expect_equal(attr(found, "train"), lapply(split(1:60, site), function(test) {
    setdiff(1:60, test)
  }))
  held <- predict(found[found$method == "ridge", ])
  expect_equal(summary(found)$mean[2], mean((held$predicted - y)^2))
  expect_warning(
    tuned <- tune_acerl(x, 2, Inf, y, 3, learner = "linear", groups = site),
    "beats the mean"
  )
  errors <- unlist(lapply(tuned$folds, function(train) {
    model <- fit_outcome(acerl(x[train, ], 2), NULL, y[train], "linear")
    (predict(model, x[-train, ]) - y[-train])^2
  }))
  expect_equal(tuned$results$error, mean(errors), tolerance = 1e-3)
  expect_refusal(splits_of(x, y, splits = "each_group"), "needs `groups`")
})

test_that("a person's scans stay together, or there is a warning", {
  person <- rep(1:30, each = 2)
  names(x) <- sprintf("sub-%02d_ses-%d", person, 1:2)
  y <- rep_len(c("a", "a", "b", "b"), 60)
  trains <- c(splits_of(x, y, splits = 5), tune_acerl(x, 1, Inf)$folds)
  for (train in trains) {
    expect_length(intersect(person[train], person[-train]), 0)
  }
  expect_warning(
    splits_of(x, y, groups = rep(1:2, 30), splits = 1), "scans of 30 people"
  )
  expect_warning(splits_of(x, y, splits = list(1:31)), "one person on both")
  expect_no_warning(splits_of(x, y, splits = list(1:32, names(x)[9:60])))
  for (bad in list(1:60, c(1, 1, 3), 1)) {
    expect_refusal(splits_of(x, y, splits = list(bad)), "each once")
  }
  expect_refusal(splits_of(x, y, splits = list(2:61)), "no such subjects: 61")
})

test_that("a permutation moves people, within their blocks", {
  person <- rep(1:20, rep_len(1:3, 20))
  block <- person %% 2
  constant <- rnorm(20)[person]
  varying <- rnorm(length(person))
  for (attempt in 1:10) {
    donors <- draw_donors(exchangeable_sets(constant, person, NULL, block))
    expect_equal(block[donors], block)
    expect_equal(nrow(unique(cbind(person, constant[donors]))), 20)
    expect_setequal(constant[donors], constant)
    donors <- draw_donors(exchangeable_sets(varying, person, NULL, block))
    expect_setequal(donors, seq_along(person))
    expect_equal(nrow(unique(cbind(person, person[donors]))), 20)
  }
  expect_refusal(exchangeable_sets(block, person, NULL, block), "same through")
})
