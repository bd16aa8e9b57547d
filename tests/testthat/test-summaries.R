set.seed(1)
x <- cohort(60)

test_that("a summary shows what share of each score a variable explains", {
  table <- subject_data(x)
  table$age[1:5] <- NA
  table$file <- paste0(table$id, ".csv")
  table$scanner <- rep_len(c(3, 1, 2), 60)
  subject_data(x) <- table
  fit <- acerl(x, 3)
  explained <- summary(fit, x)$explained
  expect_equal(rownames(explained), c("site", "motion", "age", "dx", "scanner"))
  for (name in c("site", "motion", "age", "dx")) {
    expected <- apply(predict(fit), 2, function(score) {
      max(0, summary(lm(score ~ table[[name]]))$adj.r.squared)
    })
    expect_equal(explained[name, ], expected)
  }
  expect_equal(explained["scanner", ], explained["site", ])
  adjusted <- acerl(adjust_for(x, "site"), 3)
  expect_equal(max(summary(adjusted, x)$explained["site", ]), 0)
  expect_refusal(summary(fit, as.matrix(x)), "no subject variable")
})

test_that("summaries say which edges are copies", {
  copied <- as_networks(unname(as.matrix(x))[, rep(1:5, 2)])
  expect_equal(
    summary(copied)$duplicated_edges, data.frame(edge = 6:10, copy_of = 1:5)
  )
  expect_output(print(summary(copied)), "exact copies of another: 5")
  expect_output(print(summary(acerl(copied, 2))), "exact copies of 5")
})

test_that("print methods and messages stay as they are", {
  clean <- adjust_for(x, c("site", "motion"))
  fit <- acerl(clean, 2, 10, guide = "dx")
  # Digits and iteration counts vary between platforms.
  figures <- function(text) {
    trimws(gsub(" +", " ", gsub("-?[0-9][0-9.e+-]*", "#", text)))
  }
  expect_snapshot(transform = figures, {
    summary(x)
    summary(fit, x)
    summary(fit_outcome(fit, x, "dx"))
    summary(fit_ridge(clean, "age"))
    summary(tune_acerl(x, 1:2, Inf, folds = 2))
    invisible(predict(fit_outcome(fit, x, "dx")))
    invisible(assess_outcome(clean, "dx", list(), 1))
    invisible(predict(acerl(x, 2), as.matrix(x) + 1))
  })
  # Versions of rlang name a method's call differently.
  generic <- function(text) sub(".edge_embedding", "", text, fixed = TRUE)
  expect_snapshot(error = TRUE, transform = generic, {
    fit_ridge(x, "diagnosis")
    fit_ridge(clean, "motion")
    fit_ridge(x, replace(subject_data(x)$age, 2, NA))
    predict(fit, as.array(x))
    predict(fit, adjust_for(x, "site"))
  })
})
