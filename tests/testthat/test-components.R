# Networks of 24 nodes with three sources, each a block of edges of its own.
block_study <- function(subjects, noise = 1) {
  block <- rep(1:3, each = 8)
  sources <- sapply(1:3, function(k) {
    (k + 3) / 4 * outer(block == k, block == k)[upper.tri(diag(24))]
  })
  scores <- matrix(rnorm(subjects * 3), subjects)
  weights <- tcrossprod(scores, sources)
  x <- as_networks(
    weights + rnorm(weights, sd = noise),
    nodes = paste0("n", 1:24)
  )
  node_data(x) <- data.frame(node = paste0("n", 1:24), system = LETTERS[block])
  list(x = x, sources = sources, scores = scores)
}

test_that("a rotation changes the components, and not the model", {
  set.seed(1)
  x <- block_study(60)$x
  gapped <- as.matrix(x)
  gapped[sample(length(gapped), 50)] <- NA
  fits <- list(
    acerl(x, 3), acerl(x, 3, 90, "noise"), acerl(x, 5, "auto"),
    acerl(x, 3, smoothing = 1), sparse_pca(x, 3, 90), acerl(x, 1),
    acerl(as_networks(gapped), 3, missing = "mean")
  )
  seed <- .Random.seed
  for (fit in fits) {
    turned <- rotate_components(fit)
    expect_equal(crossprod(turned$rotation), diag(fit$rank))
    expect_equal(unname(coef(turned)), unname(coef(fit) %*% turned$rotation))
    expect_equal(edge_norms(turned), edge_norms(fit))
    expect_equal(fitted(turned, x), fitted(fit, x))
    expect_equal(fitted(turned), fitted(fit))
    expect_equal(logLik(turned, x), logLik(fit, x))
    shares <- explained_variance(turned)
    expect_equal(shares, colSums(coef(turned)^2) / sum(fit$variance))
    expect_false(is.unsorted(rev(shares)))
    expect_true(all(colSums(coef(turned)^3) >= 0))
    scree <- explained_variance(fit, TRUE)
    expect_equal(explained_variance(turned, TRUE), scree)
    again <- rotate_components(rotate_components(fit, "varimax"))
    expect_equal(again, turned, tolerance = 1e-4)
  }
  expect_identical(.Random.seed, seed)
  turned <- rotate_components(fits[[4]])
  expect_output(print(turned), "strength 1.*rotated by geomin")
  expect_identical(update(turned, x), turned)
  expect_match(plot(turned, "variance")$labels$caption, "before rotation")
})

test_that("a rotation finds sources that principal axes mix", {
  set.seed(2)
  shortfall <- rowMeans(replicate(10, {
    study <- block_study(40)
    fit <- acerl(study$x, 3)
    fits <- list(fit, rotate_components(fit), rotate_components(fit, "varimax"))
    worst <- function(fit) min(apply(cor(coef(fit), study$sources), 2, max))
    # The best that these subjects allow is to regress on their true scores.
    known <- t(coef(lm(as.matrix(study$x) ~ study$scores))[-1, ])
    min(diag(cor(known, study$sources))) - vapply(fits, worst, 0)
  }))
  expect_gt(shortfall[1], 0.03)
  expect_lt(max(shortfall[2:3]), 0.01)
})

test_that("a rotation ends at a minimum of its criterion", {
  set.seed(2)
  fit <- acerl(block_study(40)$x, 3)
  turned <- rotate_components(fit)
  geomin <- function(q) sum(apply(q^2 / mean(q^2) + 0.1, 1, prod)^(1 / 3))
  others <- replicate(20, {
    nudge <- qr.Q(qr(diag(3) + rnorm(9, sd = 0.02)))
    geomin(coef(turned) %*% nudge)
  })
  expect_lt(geomin(coef(turned)), min(others))
})

test_that("components are matched by the names of nodes, one to one", {
  set.seed(3)
  x <- block_study(120)$x
  a <- rotate_components(acerl(x[1:60, ], 3))
  reordered <- as_networks(x[61:120, ], nodes = paste0("n", 24:1))
  b <- acerl(reordered, 4)
  found <- compare_components(a, b)
  r <- unname(cor(coef(a), coef(acerl(x[61:120, ], 4))))
  orders <- as.matrix(expand.grid(1:4, 1:4, 1:4))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  totals <- apply(orders, 1, function(k) sum(abs(r[cbind(1:3, k)])))
  expect_equal(found$match, unname(orders[which.max(totals), ]))
  expect_equal(
    found$sign * found$agreement, r[cbind(1:3, found$match)],
    tolerance = 1e-4
  )
  expect_equal(sum(is.na(compare_components(b, a)$match)), 1)
  fewer <- acerl(subset(x, nodes = -1), 3)
  expect_gt(min(compare_components(acerl(x, 3), fewer)$agreement), 0.9)
  other <- acerl(subset(x, nodes = -2), 3)
  expect_refusal(compare_components(fewer, other), "Neither fit.*n2")
  expect_legible(plot(found))
  expect_draws(plot(compare_components(b, a)))
})

test_that("true components replicate, and those of noise do not", {
  set.seed(4)
  x <- block_study(100)$x
  method <- function(x) rotate_components(acerl(x, 5))
  set.seed(1)
  found <- component_stability(x, method, 6)
  expect_gt(min(found$agreement[1:3]), 0.7)
  expect_lt(max(found$agreement[4:5]), 0.2)
  expect_true(all(found$low <= found$agreement & found$agreement <= found$high))
  expect_output(print(found), "3 of 5 components agree above 0.7.*cautious")
  expect_legible(plot(found))
  set.seed(1)
  expect_identical(component_stability(x, method, 6), found)
  expect_refusal(component_stability(x, function(x) 1), "the method's result")
})

test_that("the scans of a person do not vouch for each other", {
  set.seed(5)
  people <- matrix(rnorm(20 * 190), 20)
  x <- as_networks(people[rep(1:20, 4), ] + rnorm(80 * 190, sd = 0.3))
  subject_data(x) <- data.frame(person = rep(1:20, 4))
  found <- component_stability(x, function(x) acerl(x, 2), 6)
  expect_lt(max(found$agreement), 0.2)
  # A half that lacks a component counts against it.
  by_size <- function(x) acerl(x, if (nrow(x) == 80) 2 else 1)
  expect_true(any(component_stability(x, by_size, 1)$agreement == 0))
})

test_that("scores are tested as a linear model would test them", {
  set.seed(6)
  study <- block_study(80)
  x <- study$x
  subject_data(x) <- data.frame(
    y = study$scores[, 3] + rnorm(80), age = rnorm(80), site = rep(1:2, 40) > 1
  )
  fit <- rotate_components(acerl(x, 3))
  found <- test_scores(fit, x, "y", "age",
    permutations = 99, variance = "equal"
  )
  models <- summary(lm(predict(fit) ~ y + age, subject_data(x)))
  expected <- unname(sapply(models, function(model) coef(model)["y", ]))
  expect_equal(found$estimate, expected[1, ])
  expect_equal(found$p, expected[4, ])
  expect_equal(found$component[found$p_fwe < 0.05], 1)
  expect_output(print(found), "1 component is significant family-wise")
  expect_output(print(test_edges(x, "y", permutations = 9)), "clusters? ")

  adjusted <- adjust_for(x, "site")
  fit <- acerl(adjusted, 3)
  found <- test_scores(fit, x, "y", permutations = 0)
  expect_output(print(found), "given \"site\"")
  expect_refusal(test_scores(fit, x, "site"), "adjust_for")
  expect_refusal(test_edges(fit, "y"), "test_scores")
  expect_refusal(test_scores(fit, x, "y", threshold = 0.1), "threshold")
})

test_that("a fit is not tested against the outcome that guided it", {
  set.seed(7)
  x <- as_networks(matrix(rnorm(80 * 190), 80))
  score <- rnorm(80)
  subject_data(x) <- data.frame(score, high = score > 0, other = rnorm(80))
  train <- x[1:60, ]
  tested <- function(...) test_scores(..., permutations = 0)
  for (guide in list("score", score[1:60])) {
    fit <- acerl(train, 2, 20, guide = guide)
    for (rows in list(1:60, 60:1, 1:30, 1:80)) {
      expect_refusal(tested(fit, x[rows, ], "score"), "guided by")
    }
    turned <- rotate_components(fit)
    expect_refusal(tested(turned, train, -score[1:60]), "guided")
    expect_warning(tested(fit, train, "high"), class = "acerl_warning_guided")
    expect_silent(tested(fit, x[61:80, ], "score"))
  }
  expect_silent(tested(acerl(train, 2, 20, guide = "score"), train, "other"))
})

test_that("a component's edges, hubs and systems come with signs", {
  set.seed(8)
  x <- block_study(80)$x
  fit <- rotate_components(acerl(x, 3))
  q <- unname(coef(fit)[, 2])
  edges <- select_edges(fit, 40, component = 2)
  expect_equal(edges$edge, order(-abs(q))[1:40])
  expect_equal(edges$loading, q[edges$edge])
  expect_identical(select_edges(fit, 40, component = "z2"), edges)
  whole <- edge_matrix(fit, "z2")
  expect_equal(whole[upper.tri(whole)], q)
  hubs <- hub_nodes(fit, component = 2)
  expect_equal(hubs$negative, unname(rowSums(pmin(whole, 0))[hubs$node]))
  expect_equal(hubs$positive - hubs$negative, hubs$strength)

  means <- edge_matrix(fit, "z2", by = "system")
  expect_equal(means["A", "C"], mean(whole[1:8, 17:24]))
  expect_equal(means["B", "B"], sum(whole[9:16, 9:16]) / 56)
  drawn <- plot(fit, "systems", components = 2)$data
  expect_equal(drawn$value, means[cbind(drawn$row, drawn$column)])
  tests <- test_edges(x, rnorm(80), permutations = 0)
  drawn <- plot(tests, "systems", n_edges = 5)$data
  expect_equal(drawn$value, c(edge_matrix(tests, by = "system")))
  systems <- summary(fit)$systems
  expect_equal(systems$loading[systems$component == 2][1], max(means))
  expect_output(print(summary(fit)), "Leading pairs of systems")

  expect_refusal(select_edges(fit, component = 4), "component")
  expect_refusal(edge_matrix(fit, "z4"), "z3")
  expect_refusal(hub_nodes(tests, component = 1), "not of an edge table")
})

test_that("several components are drawn as panels", {
  set.seed(9)
  fit <- acerl(atlas_networks(100, 20), 8)
  for (type in c("adjacency", "systems", "network")) {
    panels <- plot(fit, type, panels = TRUE)
    expect_equal(nlevels(panels$data$panel), 8)
    expect_legible(panels)
  }
  some <- plot(fit, "systems", components = 2:3, panels = TRUE)$data
  expect_equal(
    some$value[startsWith(as.character(some$panel), "z3")],
    c(edge_matrix(fit, "z3", by = "system"))
  )
  expect_null(plot(fit, "systems", components = 2:3)$data$panel)
  bare <- acerl(patterned_networks(20, 9, directed = TRUE), 2, 20)
  for (type in c("adjacency", "network")) {
    expect_draws(plot(bare, type, panels = TRUE))
  }
  expect_draws(plot(fit, components = 1, panels = TRUE, n_edges = 30))
  expect_refusal(plot(fit, "scores", panels = TRUE), "serves the types")
})

test_that("merged nodes make networks that every function takes", {
  set.seed(10)
  study <- block_study(40)
  x <- study$x
  subject_data(x) <- data.frame(y = study$scores[, 1], site = rep(1:2, 20) > 1)
  merged <- merge_nodes(x, "system")
  whole <- as.array(x)
  between <- colMeans(whole[1:8, 17:24, ], dims = 2)
  expect_equal(as.array(merged)["A", "C", ], between)
  expect_equal(as.array(merged)["B", "B", 3], sum(whole[9:16, 9:16, 3]) / 56)
  expect_equal(node_data(merged)$system, c("A", "B", "C"))

  model <- fit_ridge(merged, "y")
  expect_equal(predict(model, x), predict(model, merged))
  expect_silent(assess_outcome(merged, "y", function(x) sparse_pca(x, 2, 4), 2))
  tests <- test_edges(adjust_for(merged, "site"), "y", permutations = 99)
  expect_equal(unlist(tests[which.min(tests$p), 2:3]), c(from = "A", to = "A"))
  adjusted <- merge_nodes(adjust_for(x, "site"), "system")
  expect_refusal(test_edges(adjusted, "site"), "adjust_for")
  expect_equal(nrow(c(merged, merged[0, ])), 40)
  expect_draws(plot(merged))
  expect_draws(plot(tests, "systems"))

  whole[1, 2, 1] <- whole[2, 1, 1] <- NA
  groups <- rep(c("pair", "lone", "rest"), c(2, 1, 21))
  gapped <- as.matrix(merge_nodes(whole, groups))
  expect_false("lone--lone" %in% colnames(gapped))
  expect_equal(which(is.na(gapped[, "pair--pair"])), 1, ignore_attr = TRUE)
  directed <- patterned_networks(3, 6, directed = TRUE)
  expect_equal(
    as.array(merge_nodes(directed, rep(1:2, each = 3)))[2, 1, 1],
    mean(as.array(directed)[4:6, 1:3, 1])
  )
  expect_refusal(merge_nodes(x, rep(1, 24)), "single group")
  expect_refusal(merge_nodes(as.matrix(x), "system"), "needs nodes")
  skip_if_not_installed("bigmemory")
  on_disk <- as_networks(x, backing = withr::local_tempfile())
  expect_equal(as.matrix(merge_nodes(on_disk, "system")), as.matrix(merged))
})
