sparse <- function(x) acerl(x, 2, 10)

# The subjects that a method is given, one vector a call.
halves_seen <- function(x, ...) {
  seen <- list()
  edge_stability(x, function(x) {
    seen[[length(seen) + 1]] <<- rownames(x)
    sparse(x)
  }, ...)
  seen
}

test_that("stability is the share of complementary halves that keep an edge", {
  set.seed(1)
  x <- cohort(41)
  set.seed(2)
  halves <- halves_seen(x, 6)
  expect_equal(lengths(halves), rep(20, 6))
  for (k in c(1, 3, 5)) expect_length(unique(unlist(halves[k + 0:1])), 40)
  expect_length(unique(halves), 6)
  kept <- sapply(halves, function(ids) edge_norms(sparse(x[ids, ])) > 0)
  set.seed(2)
  stable <- edge_stability(x, sparse, 6)
  expect_equal(stable$stability, unname(rowMeans(kept)))
  expect_length(halves_seen(x, 3), 3)
  expect_snapshot(print(stable, n = 3))
})

test_that("people and groups stay whole, and classes are divided evenly", {
  set.seed(3)
  weights <- as.matrix(cohort(48))
  person <- rep(1:24, each = 2)
  rownames(weights) <- paste0("sub-", person, "_ses-", 1:2)
  x <- as_networks(weights)
  whole <- function(ids, labels) {
    inside <- rownames(x) %in% ids
    !any(labels[inside] %in% labels[!inside])
  }
  rare <- ifelse(person <= 4, "case", "control")
  for (ids in halves_seen(x, 8, y = rare)) {
    expect_true(whole(ids, person))
    expect_equal(sum(rare[rownames(x) %in% ids] == "case"), 4)
  }
  # The second and third groups each have one scan of person 5.
  family <- rep(1:12, c(4, 5, 3, rep(4, 9)))
  for (ids in halves_seen(x, 8, groups = family)) {
    expect_true(whole(ids, person) && whole(ids, family))
  }
})

test_that("a small site is drawn again, or divided evenly as a block", {
  set.seed(10)
  x <- cohort(40, sites = rep(c("small", "large"), c(4, 36)))
  method <- function(x) sparse(adjust_for(x, "site"))
  expect_message(stable <- edge_stability(x, method, 20), "drawn again")
  expect_equal(sum(stable$stability), 10)
  expect_refusal(edge_stability(x[c(1, 6:40), ], method, 2), "give `blocks`")
  for (ids in halves_seen(x, 8, y = "dx", blocks = "site")) {
    half <- subject_data(x[ids, ])
    expect_equal(sum(half$site == "small"), 2)
    expect_lte(abs(sum(half$dx == "patient") - 10), 1)
  }
})

test_that("a method may be guided, learn steps, choose nodes or give a model", {
  set.seed(4)
  x <- cohort()
  run <- function(method, ...) {
    set.seed(5)
    edge_stability(x, method, 4, ...)$stability
  }
  named <- run(function(x) acerl(x, 2, 10, guide = "dx"), y = "dx")
  given <- run(function(x, y) acerl(x, 2, 10, guide = y), y = "dx")
  expect_equal(named, given)
  expect_equal(run(function(x) fit_outcome(sparse(x), x, "age")), run(sparse))
  expect_equal(sum(run(function(x) sparse(adjust_for(x, "site")))), 10)
  some <- run(function(x) sparse(subset(x, nodes = node != "b")))
  expect_equal(sum(some[!grepl("b", colnames(x))]), 10)
})

test_that("true edges are stable, and noise is not", {
  set.seed(6)
  sim <- simulate_networks(300, 25, 3, 2)
  stable <- edge_stability(sim$x, function(x) acerl(x, 3, 60), 20)
  expect_gte(mean(stable$stability[sim$support] >= 0.9), 0.9)
  expect_lt(max(stable$stability[-sim$support]), 0.9)
})

test_that("workers do not change the stability", {
  skip_on_cran()
  skip_on_os("windows")
  set.seed(7)
  x <- cohort()
  run <- function() withr::with_seed(8, edge_stability(x, sparse, 4))
  serial <- run()
  plan <- future::plan(future::multicore, workers = 2)
  withr::defer(future::plan(plan))
  expect_identical(run(), serial)
})

test_that("methods whose stability would mislead are refused", {
  set.seed(9)
  x <- cohort()
  dx <- subject_data(x)$dx
  attempt <- function(method, ...) edge_stability(x, method, 2, ...)
  expect_warning(attempt(function(x) acerl(x, 2)), "every edge")
  expect_refusal(attempt(function(half) sparse(x)), "its own argument")
  expect_refusal(attempt(function(x) fit_ridge(x, "dx")), "Ridge keeps")
  expect_refusal(attempt(function(x) acerl(x, 2, 9, guide = dx)), "its column")
  expect_refusal(attempt(function(x, y) sparse(x)), "give `y`")
  expect_refusal(attempt(function(x) 1), "failed on half 1")
  expect_refusal(attempt(sparse(x)), "a function")
  expect_refusal(attempt(sparse, groups = rep(1, 60)), "at least 2")
  expect_refusal(edge_stability(x), "`method` is missing")
})
