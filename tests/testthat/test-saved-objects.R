# The files come from tools/make-saved-objects.R, one for each format version.
saved_file <- function(version) {
  test_path("fixtures", sprintf("saved-format-%d.rds", version))
}

for (version in seq_len(format_version)) {
  test_that(paste("networks of format", version, "open whole"), {
    saved <- readRDS(saved_file(version))
    expect_identical(lapply(saved$networks, as.array), saved$arrays)
    for (x in saved$networks) {
      expect_output(print(summary(x)), "30 subjects")
      expect_identical(as.matrix(c(x[1:10, ], x[11:30, ])), as.matrix(x))
    }
    refit <- acerl(saved$networks$plain, 2, 12)
    expect_equal(coef(refit), saved$loadings$sparse, tolerance = 1e-3)
  })

  test_that(paste("fits of format", version, "give their old answers"), {
    saved <- readRDS(saved_file(version))
    expect_identical(lapply(saved$fits, coef), saved$loadings)
    expect_equal(lapply(saved$fits, select_edges), saved$edges)
    expect_equal(lapply(saved$fits, predict, saved$newdata), saved$scores)
    for (fit in saved$fits) {
      expect_output(print(summary(fit)), "rank 2")
      expect_s3_class(plot(fit, "network"), "ggplot")
      expect_equal(
        fitted(rotate_components(fit), saved$newdata),
        fitted(fit, saved$newdata)
      )
    }
    warm <- acerl_control(init = saved$fits$sparse)
    refit <- acerl(saved$networks$plain, 2, 12, control = warm)
    expect_equal(coef(refit), saved$loadings$sparse, tolerance = 1e-3)
  })

  test_that(paste("models of format", version, "give their old answers"), {
    saved <- readRDS(saved_file(version))
    models <- saved$models
    expect_equal(lapply(models, predict, saved$newdata), saved$predictions)
    expect_equal(
      lapply(models[names(saved$chances)], predict, saved$newdata, "prob"),
      saved$chances
    )
  })
}

test_that("objects of format 1 have no tables and no steps, and take them", {
  saved <- readRDS(saved_file(1))
  x <- saved$networks$plain
  expect_equal(subject_data(x), data.frame(id = sprintf("s%02d", 1:30)))
  expect_equal(node_data(saved$fits$sparse), data.frame(node = letters[1:8]))
  expect_equal(
    colMeans(as.matrix(adjust_for(x, sin(1:30)))), colMeans(as.matrix(x))
  )
  for (model in saved$models) {
    expect_output(print(summary(model)), "30 subjects")
    expect_false(anyNA(edge_importance(model, x)$importance))
  }
  scores <- cbind(1, saved$scores$sparse)
  expect_equal(
    drop(scores %*% coef(saved$models$linear)), saved$predictions$linear
  )
})

for (version in seq(2, format_version)) {
  test_that(paste("tables and steps of format", version, "open whole"), {
    saved <- readRDS(saved_file(version))$study
    expect_identical(subject_data(saved$raw), saved$subjects)
    expect_identical(node_data(saved$clean), saved$nodes)
    for (x in saved[c("raw", "clean")]) {
      expect_equal(
        lapply(saved$models, predict, x, "decision"),
        lapply(saved$decisions, `[`, names(x))
      )
    }
    expect_output(print(saved$models$guided), "Guided by score.*Step 3")
  })
}

for (version in seq(3, format_version)) {
  test_that(paste("probabilities and tests of format", version, "hold"), {
    saved <- readRDS(saved_file(version))$study
    models <- saved$models[names(saved$chances)]
    expect_equal(lapply(models, predict, saved$raw, "prob"), saved$chances)
    expect_equal(hub_nodes(saved$tests$table, 5), saved$tests$hubs)
  })
}

for (version in seq(3, format_version)) {
  test_that(paste("steps of format", version, "know their variables"), {
    x <- readRDS(saved_file(version))$study$clean
    table <- subject_data(x)
    subject_data(x) <- table[c("id", "score")]
    expect_refusal(fit_ridge(x, table$motion), "motion")
    expect_refusal(fit_ridge(x, table$site), "site")
    expect_s3_class(fit_ridge(x, "score"), "outcome_model")
  })
}

for (version in seq(4, format_version)) {
  test_that(paste("a stack of format", version, "gives its old answers"), {
    saved <- readRDS(saved_file(version))$study$stack
    expect_equal(predict(saved$model, saved$layers, "prob"), saved$chances)
    expect_output(print(saved$model), "first.*second")
  })
}

test_that("a step's digest is that of a plain text", {
  # printf '1, 2, 1' | md5sum
  digest <- variable_digest(c("a", "b", "a"))
  expect_equal(digest, "e1863a5e8c4af6b5873776c0f27c667d")
})

test_that("a fit of format 3 gets its kind when it is used", {
  saved <- readRDS(saved_file(3))
  learned <- saved$fits$learned
  expect_equal(class(learned), c("acerl", "edge_embedding"))
  expect_equal(unname(noise_variance(learned)), learned$noise)
  expect_output(print(learned), "<acerl>.*learned from the data")
  expect_s3_class(update(learned, saved$networks$plain), "learned_fit")
  guided <- saved$study$models$guided$fit
  expect_output(print(guided), "Solver.*Guided by score")
  expect_s3_class(update(guided, saved$study$clean), "guided_fit")
  expect_match(plot(guided, "variance")$labels$caption, "guide chose")
})
