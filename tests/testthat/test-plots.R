set.seed(1)
sim <- simulate_networks(80, 15, 3, 2)
fit <- acerl(sim$x, 3, 60)

test_that("every plot draws for every kind of fit, without the seed", {
  directed <- as_networks(
    array(rnorm(36 * 30), c(6, 6, 30)),
    directed = TRUE, diagonal = TRUE
  )
  fits <- list(fit, acerl(sim$x, 1, 2), acerl(directed, 2))
  before <- .Random.seed
  types <- eval(formals(plot.edge_embedding)$type)
  for (type in setdiff(types, c("anatomy", "systems", "smoothing"))) {
    for (each in fits[-1]) expect_draws(plot(each, type))
  }
  expect_draws(plot(fits[[3]], "systems", by = rep(1:2, 3)))
  expect_draws(plot(fits[[3]], "anatomy", coordinates = matrix(1, 6, 3)))
  expect_identical(.Random.seed, before)
  expect_draws(plot(sparse_pca(sim$x, 3), "convergence"))
  expect_draws(plot(fit, "scores", y = sim$scores[, 1], components = 3))
  expect_draws(plot(fit, "scores", y = rep_len(letters, 80)))
  expect_draws(plot(find_communities(fit, 2)))
  expect_draws(plot(tune_acerl(sim$x, 2, Inf, folds = 2)))
  expect_draws(plot(assess_outcome(sim$x, sim$y, list(), splits = 3)))
  expect_draws(plot(stored_study()))
})

test_that("the plots show the fit's own numbers", {
  layer <- function(i, ...) ggplot2::layer_data(plot(fit, ...), i)
  edges <- select_edges(fit, 21)
  expect_equal(
    layer(3, "norms", n_edges = 20)$yintercept, mean(edges$norm[20:21])
  )
  expect_equal(layer(1, "ranks")$y, select_edges(fit)$norm)
  expect_equal(
    layer(1, "variance")$y, 100 * unname(explained_variance(fit, TRUE))
  )
  expect_equal(layer(1, "scores", components = 2:3)$y, fit$scores[, 3])
  expect_equal(sort(layer(1, "masking")$y), sort(fit$mask_probability))
  cells <- layer(1, "adjacency", n_edges = 21)
  expect_setequal(
    paste(-cells$y, cells$x),
    c(paste(edges$from, edges$to), paste(edges$to, edges$from))
  )
  places <- data.frame(x = 15:1, y = 0, row.names = as.character(15:1))
  lines <- layer(1, "network", n_edges = 21, coordinates = places)
  expect_equal(paste(lines$x, lines$xend), rev(paste(edges$from, edges$to)))
})

test_that("what a plot lacks is named", {
  expect_refusal(plot(acerl(sim$x$weights, 2), "network"), "as_networks")
  expect_refusal(plot(sparse_pca(sim$x, 2), "masking"), "no masks")
  expect_refusal(plot(fit, "network", coordinates = diag(3)), "15 nodes")
  expect_refusal(plot(fit, "scores", y = 1:3), "length 3")
  expect_refusal(plot(fit, "scores", components = 4), "`components`")
  expect_refusal(plot(fit, "scores", y = "age"), "`newdata`")
  expect_refusal(plot(fit, "anatomy"), "node_data")
  expect_refusal(plot(fit, by = "{lobe}"), "lobe")
  expect_refusal(plot(fit, by = 1:3), "length 3")
  expect_refusal(plot(fit, "variance", by = rep(1:3, 5)), "`type`")
  expect_refusal(biplot(acerl(sim$x, 1)), "rank 2")
  expect_refusal(biplot(fit, c(2, 2)), "different")
})

test_that("signed values get a scale that is centred on zero", {
  shown <- plot(fit, "adjacency", components = 2, n_edges = 10)
  loadings <- coef(fit)[, 2]
  strongest <- unname(loadings[order(-abs(loadings))[1:10]])
  expect_setequal(shown$data$value, strongest)
  scale <- ggplot2::ggplot_build(shown)$plot$scales$get_scales("fill")
  expect_equal(scale$get_limits(), c(-1, 1) * abs(strongest[1]))
  colours <- grDevices::col2rgb(scale$map(scale$get_limits()))
  expect_equal(sign(colours["red", ] - colours["blue", ]), c(-1, 1))
})

test_that("the systems' cells are the means and counts of their edges", {
  groups <- rep(c("a", "b", "c"), 5)
  cells <- plot(fit, "systems", by = groups, n_edges = 20)$data
  norms <- edge_norms(fit)
  pairs <- strsplit(names(norms), "--")
  pair <- vapply(pairs, function(p) toString(sort(groups[as.integer(p)])), "")
  half <- cells[cells$row <= cells$column, ]
  half <- half[order(half$row, half$column), ]
  expect_equal(half$value, c(unname(tapply(norms, pair, mean))))
  expect_equal(half$count, c(unname(tapply(rank(-norms) <= 20, pair, sum))))
})

test_that("scores carry their variance, and classes have shapes", {
  shown <- plot(fit, "scores", y = sim$y, components = c(3, 1))
  shares <- signif(100 * explained_variance(fit), 2)
  expect_match(shown$labels$x, paste0("z3 (", shares[3], "%"), fixed = TRUE)
  expect_match(shown$labels$y, paste0("z1 (", shares[1], "%"), fixed = TRUE)
  points <- ggplot2::layer_data(shown)
  expect_true(same_variable(points$shape, as.character(sim$y)))
  expect_null(shown$labels$caption)
})

test_that("tuning has error bars, on axes that are true to scale", {
  set.seed(1)
  tuned <- suppressMessages(
    tune_acerl(sim$x, c(1, 2, 5), c(10, 20, 80), folds = 2)
  )
  bars <- geom_data(plot(tuned), "GeomLinerange")
  expect_equal(bars$x[bars$PANEL == 1], c(1, 2, 5))
  edges <- bars[bars$PANEL == 2, ]
  expect_equal(diff(edges$x), log10(c(2, 4)))
  results <- tuned$results[tuned$results$rank == tuned$rank, ]
  expect_equal(edges$ymax - edges$ymin, 2 * results$se)
  expect_legible(plot(tuned))
})

test_that("networks show their mean, and name outlying subjects", {
  weights <- as.matrix(sim$x)
  rownames(weights) <- paste0("sub-", 1:80)
  weights[7, ] <- 10 * weights[7, ]
  weights[2, 3] <- NA
  x <- as_networks(weights)
  gaps <- sweep(weights, 2, colMeans(weights, na.rm = TRUE))
  distances <- subject_distances(x)
  expect_equal(distances$distance, unname(sqrt(rowMeans(gaps^2, TRUE))))
  expect_identical(distances$id[distances$outlying], "sub-7")
  means <- apply(as.array(x), 1:2, mean, na.rm = TRUE)
  diag(means) <- NA
  expect_equal(plot(x)$data$value, c(means))
  labels <- expect_legible(plot(x))$label
  expect_identical(grep("^sub", labels, value = TRUE), "sub-7")
  expect_draws(plot(x[1, ]))
})

test_that("screeplot(), biplot() and autoplot() agree with plot()", {
  withr::local_pdf(NULL)
  expect_identical(screeplot(fit)$data, plot(fit, "variance")$data)
  expect_identical(
    ggplot2::autoplot(fit, "scores")$data, plot(fit, "scores")$data
  )
  expect_identical(ggplot2::autoplot(sim$x)$data, plot(sim$x)$data)
  shown <- biplot(fit, 2:3, n_edges = 2)
  arrows <- ggplot2::layer_data(shown, length(shown$layers))
  loadings <- coef(fit)[, 2:3]
  loadings <- loadings[apply(abs(loadings), 2, which.max), ]
  stretch <- c(cbind(arrows$xend, arrows$yend) / loadings)
  expect_equal(stretch, rep(abs(stretch[1]), 4))
  expect_names(expect_legible(shown), rownames(loadings))
})

test_that("an edge table shows its significant rows, with their signs", {
  set.seed(1)
  tests <- test_edges(sim$x, sim$y, permutations = 20)
  found <- tests[tests$p_fdr < 0.05, ]
  shown <- plot(tests, "adjacency")
  expect_setequal(shown$data$value, found$statistic)
  expect_match(shown$labels$caption, paste0("^", nrow(found), " of 105 .*fdr"))
  expect_identical(nrow(plot(tests, "adjacency", n_edges = 3)$data), 6L)
  expect_legible(plot(tests, by = rep(1:3, 5)))
  none <- tests[tests$p_fdr > 0.5, ]
  for (type in edge_views) {
    places <- if (type == "anatomy") matrix(1:45, 15)
    expect_message(
      shown <- plot(none, type, by = rep(1:3, 5), coordinates = places),
      "No edge"
    )
    expect_draws(shown)
  }
})

test_that("a guided fit's plots call its training scores optimistic", {
  weights <- as.matrix(sim$x)
  rownames(weights) <- paste0("sub-", 1:80)
  x <- as_networks(weights)
  guided <- acerl(x[1:60, ], 2, 20, guide = sim$y[1:60])
  caption <- function(...) plot(guided, "scores", ...)$labels$caption
  expect_match(plot(guided, "variance")$labels$caption, "guide chose")
  expect_match(caption(), "optimistic")
  expect_match(caption(newdata = x), "optimistic")
  expect_null(caption(newdata = x[61:80, ]))
  withr::local_pdf(NULL)
  expect_names(expect_legible(biplot(guided)), "optimistic")
})

test_that("the variance plot shows no gap on noise, or says why it cannot", {
  set.seed(1)
  noise <- acerl(matrix(rnorm(37 * 3655), 37), 4, 150)
  bars <- ggplot2::layer_data(plot(noise, "variance"))$y
  expect_length(bars, 12)
  expect_lt(max(utils::head(bars, -1) / bars[-1]), 1.3)
  older <- readRDS(test_path("fixtures", "saved-format-1.rds"))$fits$sparse
  shown <- expect_silent(plot(older, "variance"))
  expect_identical(nrow(shown$data), older$rank)
  expect_names(expect_legible(shown), "cannot show an honest gap")
})

test_that("importance is signed, and stability is not", {
  fill_limits <- function(table) {
    built <- ggplot2::ggplot_build(plot(table, "adjacency", n_edges = 20))
    built$plot$scales$get_scales("fill")$get_limits()
  }
  model <- fit_outcome(fit, sim$x, cut(sim$scores[, 1], 3))
  importance <- edge_importance(model, sim$x)
  expect_equal(
    fill_limits(importance), c(-1, 1) * max(abs(importance$importance))
  )
  expect_names(expect_legible(plot(importance)), "class for which")
  set.seed(1)
  stability <- edge_stability(sim$x, function(x) acerl(x, 3, 20), 4)
  expect_gt(min(fill_limits(stability)), 0)
  expect_legible(plot(stability))
})
