set.seed(1)
x <- cohort()
fit <- acerl(x, 2, 12)
tuned <- suppressMessages(tune_acerl(x, 1:2, c(12, Inf), folds = 2))

test_that("fits, models and tunings become data frames", {
  edges <- as.data.frame(fit)
  expect_equal(paste0(edges$from, "--", edges$to), colnames(x))
  expect_equal(as.matrix(edges[c("z1", "z2")]), coef(fit), ignore_attr = TRUE)
  expect_equal(edges$mean, unname(colMeans(as.matrix(x))))
  expect_equal(edges$kept, edges$norm > 0)
  model <- fit_outcome(fit, x, "age")
  expect_equal(
    as.data.frame(model),
    data.frame(term = names(coef(model)), estimate = unname(coef(model)))
  )
  ridge <- fit_ridge(x, "site")
  long <- as.data.frame(ridge)
  expect_equal(
    long$estimate, coef(ridge)[cbind(long$term, as.character(long$class))]
  )
  pairs <- as.data.frame(tuned)
  expect_equal(which(pairs$best), which.min(pairs$error))
})

test_that("the tidiers of a fit hold its loadings and scores", {
  skip_if_not_installed("generics")
  loadings <- generics::tidy(fit)
  expect_equal(nrow(loadings), 24)
  expect_equal(
    loadings$value, coef(fit)[cbind(loadings$edge, loadings$component)]
  )
  scores <- generics::tidy(fit, "scores")
  expect_equal(scores$value[scores$id == "sub-007"], unname(predict(fit)[7, ]))
  expect_equal(
    generics::tidy(fit, "components")$share, unname(explained_variance(fit))
  )
  added <- generics::augment(fit, x[3:1, ])
  expect_named(added, c(names(subject_data(x)), ".z1", ".z2"))
  expect_equal(added$.z2, unname(predict(fit)[added$id, 2]))
  expect_equal(generics::augment(fit, newdata = x[3:1, ]), added)
  expect_equal(generics::augment(fit)$.z1, unname(predict(fit)[, 1]))
  expect_equal(generics::augment(tuned, x), generics::augment(tuned$fit, x))
  guided <- acerl(x, 2, 12, guide = "dx")
  expect_message(generics::augment(guided), "optimistic")
  expect_message(generics::tidy(guided, "scores"), "optimistic")
})

test_that("augment() of a model holds its predictions", {
  skip_if_not_installed("generics")
  for (y in c("dx", "site", "age")) {
    for (model in list(fit_outcome(fit, x, y), fit_ridge(x, y))) {
      added <- generics::augment(model, x)
      expect_equal(added$.fitted, unname(predict(model, x)))
      expect_equal(generics::augment(model)$.fitted, added$.fitted)
      if (y != "age") {
        decisions <- added[startsWith(names(added), ".decision")]
        expect_equal(
          unlist(decisions), c(predict(model, x, type = "decision")),
          ignore_attr = TRUE
        )
      }
    }
  }
})

test_that("every result has its tidiers, with stable columns", {
  skip_if_not_installed("generics")
  set.seed(2)
  results <- list(
    fit = fit, model = fit_outcome(fit, x, "dx"), tuning = tuned,
    communities = find_communities(acerl(x, 2), 2),
    assessment = assess_outcome(x, "dx", function(x) acerl(x, 2), splits = 2)
  )
  verbs <- list(
    tidy = generics::tidy, glance = generics::glance,
    augment = generics::augment
  )
  columns <- character()
  for (name in names(results)) {
    tables <- lapply(verbs, function(verb) verb(results[[name]]))
    for (table in tables) expect_s3_class(table, "tbl_df")
    expect_equal(nrow(tables$glance), 1)
    columns <- c(columns, paste0(
      names(verbs), "(", name, "): ", sapply(lapply(tables, names), toString)
    ))
  }
  expect_snapshot(writeLines(columns))
  expect_equal(generics::glance(tuned)$error, min(tuned$results$error))
  expect_equal(generics::glance(results$assessment)$n_test, 24)
  tests <- test_edges(x, "dx", permutations = 0)
  expect_equal(
    as.data.frame(generics::tidy(tests))[names(tests)], as.data.frame(tests)
  )
})

test_that("tidiers follow broom's names and arguments", {
  skip_if_not_installed("generics")
  set.seed(1)
  x <- tested_cohort()
  tests <- generics::tidy(test_edges(x, "group", permutations = 0))
  expect_equal(
    tests[c("p.value", "conf.low", "conf.high")],
    tests[c("p", "conf_low", "conf_high")],
    ignore_attr = TRUE
  )
  model <- fit_outcome(acerl(x, 2), x, "group", "logistic")
  odds <- generics::tidy(model, exponentiate = TRUE)$estimate
  expect_equal(odds, unname(exp(coef(model))))
  expect_warning(generics::tidy(model, conf.int = TRUE), "no intervals")
  ridge <- fit_ridge(x, "score")
  expect_warning(generics::tidy(ridge, exponentiate = TRUE), "no odds")
  expect_equal(
    generics::augment(ridge, x)$.resid, unname(residuals(ridge, x, "score"))
  )
  frame <- as.data.frame(as.matrix(x))
  augmented <- generics::augment(ridge, frame)
  expect_named(augmented, c("id", names(frame), ".fitted"))
  frame <- cbind(subject_data(x)[c("group", "score")], frame)
  rownames(frame) <- rownames(x)
  augmented <- generics::augment(ridge, frame)
  expect_named(augmented, c("id", names(frame), ".fitted", ".resid"))
  expect_equal(augmented$.resid, unname(residuals(ridge, x, "score")))
})
