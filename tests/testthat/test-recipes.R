# Loading recipes can warn that the system has no time zone.
suppressWarnings(skip_if_not_installed("recipes"))
set.seed(1)
x <- cohort()
edges <- as.matrix(x)
people <- subject_data(x)[c("dx", "site")]
wide <- data.frame(people, edges, check.names = FALSE)
nested <- people
nested$edges <- edges
start <- recipes::recipe(dx ~ ., wide[1:50, ])
scored <- function(recipe, ...) {
  step_acerl(recipe, recipes::all_numeric_predictors(), rank = 2, ...)
}
baked_scores <- function(recipe, data) {
  unname(as.matrix(recipes::bake(recipes::prep(recipe), data)[c("z1", "z2")]))
}

test_that("the step gives the scores of a fit to the training set", {
  fit <- acerl(edges[1:50, ], 2, 12, missing = "mean")
  expected <- unname(predict(fit, edges[51:60, ]))
  recipe <- scored(start, sparsity = 12, options = list(missing = "mean"))
  expect_equal(baked_scores(recipe, rev(wide[51:60, ])), expected)
  expect_equal(baked_scores(recipe, wide[51, ]), expected[1, , drop = FALSE])
  expect_equal(dim(baked_scores(recipe, wide[0, ])), c(0, 2))
  whole <- recipes::recipe(nested[1:50, ]) |>
    step_acerl(edges, rank = 2, sparsity = 12)
  expect_equal(baked_scores(whole, nested[51:60, ]), expected)
  prepared <- recipes::prep(recipe)
  expect_named(recipes::bake(prepared, NULL), c("site", "dx", "z1", "z2"))
  expect_equal(tail(summary(prepared)$role, 2), rep("predictor", 2))
  both <- recipes::prep(scored(start, keep_original_cols = TRUE, prefix = "s"))
  expect_setequal(names(recipes::bake(both, NULL)), c(names(wide), "s1", "s2"))
})

test_that("an outcome guides the step, and new data need not have it", {
  fit <- acerl(edges[1:50, ], 2, 12, guide = people$dx[1:50])
  guided <- list(
    scored(start, sparsity = 12, outcome = "dx"),
    scored(start, sparsity = 12, outcome = dx),
    scored(start, sparsity = 12, outcome = ggplot2::vars(dx)),
    scored(start, sparsity = 12, outcome = recipes::all_outcomes())
  )
  for (recipe in guided) {
    expect_equal(
      baked_scores(recipe, wide[51:60, -1]),
      unname(predict(fit, edges[51:60, ]))
    )
  }
})

test_that("the step has what recipes asks of an extension", {
  expect_message(recipes::recipes_extension_check("acerl"), "All steps")
  recipe <- scored(start, sparsity = 12, id = "own")
  expect_true("acerl" %in% generics::required_pkgs(recipe))
  expect_equal(generics::tunable(recipe)$name, c("rank", "sparsity"))
  columns <- c("terms", "value", "component", "id")
  expect_named(recipes::tidy(recipe, 1), columns)
  recipe$steps[[1]] <- update(recipe$steps[[1]], rank = 3, sparsity = 9)
  prepared <- recipes::prep(recipe)
  loadings <- recipes::tidy(prepared, id = "own")
  expect_equal(dim(loadings), c(27, 4))
  expect_equal(
    loadings$value,
    coef(acerl(edges[1:50, ], 3, 9))[cbind(loadings$terms, loadings$component)]
  )
  # Versions of recipes print to one stream or the other.
  printed <- function(step) {
    messages <- capture_messages(output <- capture.output(print(step)))
    paste(c(messages, output), collapse = " ")
  }
  expect_match(printed(recipe$steps[[1]]), "ACERL scores from")
  expect_match(printed(prepared$steps[[1]]), "a--b")
  none <- recipes::prep(step_acerl(start))
  expect_equal(ncol(recipes::bake(none, wide)), ncol(wide))
  expect_named(recipes::tidy(none, 1), columns)
  expect_equal(nrow(recipes::tidy(none, 1)), 0)
})

test_that("selections that are no edges are refused", {
  refused <- function(recipe, text) expect_error(recipes::prep(recipe), text)
  refused(step_acerl(start, recipes::all_predictors()), "must be numbers")
  refused(step_acerl(start, -site), "among the edges")
  refused(scored(start, sparsity = 9, outcome = c(dx, site)), "one column")
  mixed <- recipes::recipe(replace(nested, "other", 1))
  refused(step_acerl(mixed, edges, other), "one matrix")
  refused(scored(recipes::recipe(dx ~ ., cbind(wide, z1 = "a"))), "z1")
  expect_refusal(scored(start, options = list(rank = 2)), "weighting")
  expect_refusal(step_acerl(wide), "a recipe")
  step <- recipes::prep(scored(start))$steps[[1]]
  expect_error(recipes::bake(step, wide[-3]), "a--b")
})
