set.seed(1)
x <- cohort(12, 5)
weights <- as.matrix(x)

test_that("base functions see subjects, and lose none", {
  expect_length(x, 12)
  expect_setequal(names(x[sample(length(x)), ]), names(x))
  expect_setequal(names(sample(x)), names(x))
  expect_equal(as.matrix(rev(x)), weights[12:1, ])
  expect_equal(as.matrix(head(x, 2)), weights[1:2, ])
  expect_equal(as.matrix(tail(x, 2)), weights[11:12, ])
  expect_equal(rbind(x[1:4], x[5:12]), x)
  expect_equal(append(x[1:4], x[5:12]), x)
  expect_equal(unique(rep(x, 2)), x)
  expect_equal(duplicated(x[c(1, 2, 1)]), c(FALSE, FALSE, TRUE))
  parts <- split(x, "site")
  expect_equal(parts, split(x, subject_data(x)$site))
  expect_equal(parts$B, subset(x, site == "B"))
  expect_equal(x[["sub-002"]], as.array(x)[, , 2])
  expect_equal(sapply(x, sum), 2 * rowSums(weights))
  expect_equal(lengths(x), setNames(rep(25, 12), names(x)))
  expect_equal(with(x, age), subject_data(x)$age)
})

test_that("base functions see the weights", {
  gappy <- as_networks(replace(weights, 17, NA))
  expect_true(anyNA(gappy))
  expect_false(anyNA(x))
  expect_equal(which(is.na(gappy)), 17)
  expect_refusal(na.fail(gappy), "sub-005")
  functions <- c(range, sum, mean, median, quantile, t, as.numeric, is.finite)
  for (f in functions) expect_equal(f(x), f(weights))
  expect_equal(as.data.frame(x), as.data.frame(weights))
  expect_equal(apply(x, 2, sd), apply(weights, 2, sd))
  expect_output(str(x), "weights")
})

test_that("what a fit could not repeat is refused", {
  refused <- function(code) expect_refusal(code, "does not apply to networks")
  refused(x * 2)
  refused(x > 0)
  refused(log(x))
  refused(cbind(x, x))
  refused(sort(x))
  refused(x[1, 1] <- 0)
  refused(x[[1]] <- 0)
  refused(length(x) <- 3)
  refused(paste(x))
})

test_that("no exported function gives a raw error for a missing argument", {
  for (name in getNamespaceExports("acerl")) {
    f <- getExportedValue("acerl", name)
    required <- required_arguments(f)
    if (length(required) == 0) next
    expect_refusal(f(), paste0("`", required[1], "` is missing"))
  }
  expect_refusal(simulate_networks(10, 5, 2), "`noise` is missing")
})
