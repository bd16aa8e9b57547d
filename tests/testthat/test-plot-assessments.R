set.seed(1)
sim <- simulate_networks(60, 10, 2, 2)
small <- list(small = function(x) acerl(x, 2))
two <- assess_outcome(sim$x, sim$y, small, splits = 4)

test_that("errors show each split, and the mean with its interval", {
  shown <- plot(two, measure = "auc")
  expect_equal(ggplot2::layer_data(shown)$x, two$auc)
  bars <- geom_data(shown, "GeomLinerange")
  means <- summary(two, "auc")
  expect_equal(bars$xmax, means$conf_high)
  expect_names(expect_legible(shown), means$method)
  expect_refusal(plot(two, measure = "correlation"), "`measure`")
})

test_that("the area under each drawn ROC curve is the reported AUC", {
  three <- assess_outcome(sim$x, cut(sim$scores[, 1], 3), small, splits = 3)
  for (found in list(two, three)) {
    shown <- plot(found, "roc")
    curves <- split(shown$data, shown$data[c("class", "method")])
    areas <- vapply(curves, function(curve) {
      sum(diff(curve$false) * (curve$true[-1] - diff(curve$true) / 2))
    }, 0)
    auc <- summary(found)$auc[-2]
    expect_equal(colMeans(matrix(areas, ncol = 2)), auc, tolerance = 0.005)
    expect_names(expect_legible(shown), sprintf("AUC %.2f", auc))
  }
  expect_equal(true_rates(rep(1, 4), 1:4 > 2), roc_grid)
})

test_that("predicted stands against observed, for classes and traits", {
  held <- predict(two[two$method == "small", ])
  shown <- plot(two[two$method == "small", ], "predicted")
  shares <- proportions(table(held$observed, held$predicted), 1)
  expect_equal(shown$data$share, c(shares))
  expect_names(expect_legible(shown), as.character(round(100 * shares)))

  y <- sim$scores[, 1]
  found <- assess_outcome(sim$x, y, small, splits = 3, references = FALSE)
  held <- predict(found)
  shown <- plot(found, "predicted")
  expect_equal(
    shown$data$predicted, c(unname(tapply(held$predicted, held$subject, mean)))
  )
  expect_equal(shown$data$observed, y[sort(unique(held$subject))])
  expect_legible(shown)
  expect_refusal(plot(found, "roc"), "need classes")
})
