set.seed(1)
x <- as_networks(simulate_networks(80, 12, 2, 2)$x, nodes = letters[1:12])
fit <- acerl(x, 2, 40)

test_that("the strongest edges and their hubs carry node names", {
  edges <- select_edges(fit, 15)
  expect_equal(edges$edge, order(-edge_norms(fit))[1:15])
  expect_equal(paste0(edges$from, "--", edges$to), colnames(x)[edges$edge])
  expect_equal(
    edges$signal_share, pmin(1, edges$norm^2 / diag(covariance(x))[edges$edge])
  )
  hubs <- hub_nodes(fit, 15)
  touches <- sapply(hubs$node, function(node) {
    edges$from == node | edges$to == node
  })
  expect_equal(hubs$degree, unname(colSums(touches)))
  expect_equal(hubs$strength, unname(colSums(touches * edges$norm)))
  expect_false(is.unsorted(-hubs$degree))
  expect_warning(all <- select_edges(fit, 60), "only\\s+40")
  expect_equal(all, select_edges(fit))
})

test_that("the edges go out as an igraph graph", {
  skip_if_not_installed("igraph")
  graph <- igraph::as.igraph(fit, 15)
  hubs <- hub_nodes(fit, 15)
  expect_equal(unname(igraph::strength(graph)[hubs$node]), hubs$strength)
})

test_that("columns named like A--B give their nodes, even in a bare table", {
  set.seed(20)
  x <- factor_data(30, edges = 4)$x
  colnames(x) <- c("A--B", "A--C-1", "C->B", "volume")
  ends <- list(from = c("A", "A", "C", NA), to = c("B", "C-1", "B", NA))
  edges <- select_edges(acerl(x, 1))
  expect_equal(as.list(edges[order(edges$edge), c("from", "to")]), ends)
  tests <- test_edges(x, rnorm(30), permutations = 0)
  expect_equal(as.list(tests[c("from", "to")]), ends)
})

test_that("exact copies of edges are found, and hubs say that they count", {
  set.seed(21)
  # Shuffled columns have the same mean and variance, and are no copies.
  base <- replicate(60, sample(rep(0:1, each = 8)))
  weights <- 1 * base[, sample(60, 190, replace = TRUE)]
  weights[3, 1:20] <- NA
  x <- as_networks(weights, nodes = 20)
  text <- apply(weights, 2, toString)
  copies <- copied_edges(x, 1:190, edge_moments(x))
  expect_equal(copies$edge, which(duplicated(text)))
  expect_equal(copies$original, match(text, text)[copies$edge])
  fit <- acerl(x, 2, 40, missing = "mean")
  expect_equal(distinct_edges(fit), length(unique(text[fit$support])))
  # Digits beyond the solver's tolerance differ between processors.
  expect_snapshot(print(head(hub_nodes(fit), 2), digits = 4))
  expect_silent(hub_nodes(acerl(simulate_networks(30, 20, 2, 1)$x, 2, 40)))
})

test_that("the kept edges of hcp68 are copies of a few columns", {
  x <- as_networks(real_data("hcp68.rds")$networks)
  fit <- acerl(x, 5, 150)
  distinct <- ncol(unique(as.matrix(x)[, fit$support], MARGIN = 2))
  expect_lt(distinct, 75)
  expect_message(hub_nodes(fit), paste("copies of", distinct))
})
