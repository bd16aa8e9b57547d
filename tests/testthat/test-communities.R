test_that("the coordinates are those of the normalised similarity", {
  set.seed(1)
  for (nodes in c(12, 90)) {
    sim <- simulate_communities(80, nodes, 3, 1)
    fit <- acerl(sim$x, 3)
    for (squared in c(FALSE, TRUE)) {
      s <- matrix(0, nodes, nodes)
      s[upper.tri(s)] <- edge_norms(fit)^(1 + squared)
      s <- s + t(s)
      top <- eigen(s / sqrt(tcrossprod(rowSums(s))))
      vectors <- top$vectors[, order(-abs(top$values))[1:3]]
      found <- find_communities(fit, 3, squared = squared)
      expect_lt(embedding_error(found$coordinates, vectors), 1e-6)
      expect_equal(
        rand_index(found, kmeans(vectors, 3, nstart = 50)$cluster), 1
      )
      expect_equal(rand_index(found, sim$membership), 1)
    }
  }
  unit <- find_communities(fit, 3, normalize = TRUE)$coordinates
  expect_equal(unname(rowSums(unit^2)), rep(1, 90))
})

test_that("negative eigenvalues count, and directions are averaged", {
  set.seed(2)
  side <- rep(1:2, each = 4)
  forward <- outer(side, side, "<")
  stack <- replicate(40, forward * rnorm(1) + rnorm(64, sd = 0.01))
  found <- find_communities(acerl(as_networks(stack, directed = TRUE), 1), 2)
  expect_equal(rand_index(found, side), 1)
  expect_true(isSymmetric(found$similarity))
})

test_that("nodes without a kept edge get NA, and bad requests an error", {
  set.seed(3)
  sim <- simulate_networks(60, 30, 2, 1)
  fit <- acerl(sim$x, 2, 10)
  expect_warning(
    expect_message(found <- find_communities(fit, 2), "no kept edge"), "pieces"
  )
  hubs <- hub_nodes(fit)
  expect_setequal(
    names(which(is.na(found$membership))), hubs$node[hubs$degree == 0]
  )
  expect_output(print(found), "none")
  expect_refusal(find_communities(fit, 31), "above the number of nodes, 30")
  expect_refusal(find_communities(fit, 25), "with a kept edge")
  bare <- acerl(sim$x$weights, 2)
  expect_refusal(find_communities(bare, 2), "as_networks")
  expect_refusal(hub_nodes(bare), "as_networks")
  expect_true(all(is.na(select_edges(bare, 3)$from)))
})

test_that("the Rand indices and misclustering match their definitions", {
  set.seed(4)
  relabellings <- as.matrix(expand.grid(1:4, 1:4, 1:4, 1:4))
  relabellings <- relabellings[!apply(relabellings, 1, anyDuplicated), ]
  for (trial in 1:20) {
    truth <- sample(rep_len(1:3, 14))
    estimate <- ifelse(runif(14) < 0.5, truth, sample(4, 14, TRUE))
    same <- cbind(dist(truth) == 0, dist(estimate) == 0)
    expect_equal(rand_index(estimate, truth), mean(same[, 1] == same[, 2]))
    # The adjusted index is Cohen's kappa over pairs.
    chance <- prod(colMeans(same)) + prod(colMeans(!same))
    kappa <- (mean(same[, 1] == same[, 2]) - chance) / (1 - chance)
    expect_equal(rand_index(estimate, truth, adjusted = TRUE), kappa)
    rates <- apply(relabellings, 1, function(labels) {
      wrong <- rowSums(diag(4)[labels[estimate], ] != diag(4)[truth, ])
      c(overall = mean(wrong), worst = max(tapply(wrong, truth, mean)))
    })
    expect_equal(misclustering(estimate, truth), apply(rates, 1, min))
  }
  expect_equal(rand_index(c(a = 1, b = 1, c = 2), c(c = 5, a = 7, b = 7)), 1)
  expect_equal(rand_index(c(NA, NA, 1, 1), c(1, 1, 2, 2)), 5 / 6)
  expect_equal(
    misclustering(c(NA, 1, 2, 2), c(1, 1, 2, 2)), c(overall = 0.5, worst = 1)
  )
  expect_equal(rand_index(c(1, 1), c(2, 2), adjusted = TRUE), 1)
  expect_refusal(rand_index(1:3, 1:4), "length 3")
})

test_that("communities meet their targets", {
  skip_on_cran()
  set.seed(5)
  # One replication has a standard deviation of about 12 points.
  index <- rowMeans(replicate(150, {
    sim <- simulate_communities(250, 21, 10, 6)
    sapply(c("none", "noise"), function(weighting) {
      fit <- acerl(sim$x, 10, weighting = weighting)
      rand_index(find_communities(fit, 3), sim$membership)
    })
  }))
  expect_gte(index[["none"]], 0.89)
  expect_gte(index[["noise"]], 0.95)
})

# Networks whose edges share one factor, with the loadings of a nodes x nodes
# matrix.
planted_fit <- function(loadings, sparsity = NULL) {
  q <- loadings[upper.tri(loadings)]
  x <- outer(rnorm(60), q) + rnorm(60 * length(q), sd = 0.01)
  nodes <- paste0("n", seq_len(nrow(loadings)))
  acerl(as_networks(x, nodes = nodes), 1, sparsity)
}

test_that("the largest eigenvalues give groups that are joined", {
  set.seed(6)
  for (size in c(16, 96)) {
    module <- rep(1:2, each = size / 2)
    side <- rep(1:2, size / 2)
    # Eigenvalues near 1, -0.8 for the sides and 0.5 for the modules.
    fit <- planted_fit(
      (1 + 2 * outer(module, module, "==")) * (1 + 8 * outer(side, side, "!="))
    )
    paper <- find_communities(fit, 2)
    joined <- find_communities(fit, 2, eigenvalues = "largest")
    expect_equal(rand_index(paper, side), 1)
    expect_equal(rand_index(joined, module), 1)
    s <- joined$similarity
    vectors <- eigen(s / sqrt(tcrossprod(rowSums(s))))$vectors[, 1:2]
    expect_lt(embedding_error(joined$coordinates, vectors), 1e-6)
    expect_output(print(paper), "run between")
    expect_false(any(grepl("run between", capture.output(joined))))
  }
  expect_refusal(find_communities(fit, 2, eigenvalues = "no"), "\"largest\"")
})

test_that("arbitrary communities come with a warning", {
  set.seed(7)
  piece <- rep(1:4, each = 4)
  fit <- planted_fit(1 * outer(piece, piece, "=="), 24)
  for (eigenvalues in c("absolute", "largest")) {
    expect_warning(
      find_communities(fit, 3, eigenvalues = eigenvalues), "4 unconnected",
      class = "acerl_warning_communities"
    )
    found <- expect_silent(find_communities(fit, 4, eigenvalues = eigenvalues))
    expect_equal(rand_index(found, piece), 1)
  }
  # Each of two stars has the eigenvalues 1 and -1.
  stars <- matrix(0, 8, 8)
  stars[1, 2:4] <- stars[5, 6:8] <- 1
  fit <- planted_fit(stars, 6)
  expect_warning(find_communities(fit, 2), "tie")
  found <- expect_silent(find_communities(fit, 2, eigenvalues = "largest"))
  expect_equal(rand_index(found, rep(1:2, each = 4)), 1)
})

test_that("summaries hold the mean similarities of pairs of nodes", {
  set.seed(8)
  group <- c(1, 1, 1, 1, 1, 2, 2, 2, NA)
  loadings <- (1 + 4 * outer(group, group, "==")) * runif(81, 1, 1.5)
  fit <- planted_fit(replace(loadings, is.na(loadings), 0), 28)
  expect_message(found <- find_communities(fit, 2), "no kept edge")
  expect_equal(unname(found$membership), group)
  s <- found$similarity
  diag(s) <- NA
  block <- function(a, b) mean(s[a, b], na.rm = TRUE)
  same <- outer(group, group, "==")
  about <- summary(found)
  expect_equal(about$within, mean(s[which(same)], na.rm = TRUE))
  expect_equal(about$between, mean(s[which(!same)]))
  expect_equal(about$communities$size, c(5, 3))
  expect_equal(about$communities$within, c(block(1:5, 1:5), block(6:8, 6:8)))
  expect_equal(about$communities$between, rep(block(1:5, 6:8), 2))
  expect_equal(about$blocks["1", "2"], block(1:5, 6:8))
  expect_equal(
    about$communities$hub[1],
    names(which.max(rowSums(s[1:5, 1:5], na.rm = TRUE)))
  )
  nodes <- as.data.frame(found)
  expect_equal(nodes$community, group)
  expect_equal(nodes$within[c(7, 9)], c(block(7, 6:8), NA))
  expect_equal(nodes$outside[c(7, 9)], c(block(7, 1:5), NA))
  expect_snapshot(found)
  expect_snapshot(about)
  # As saved by version 0.1.0.
  found[c("eigenvalues", "nodes")] <- NULL
  expect_identical(summary(found), about)
  expect_identical(as.data.frame(found), nodes)
})

test_that("on hcp68 only the largest eigenvalues give joined groups", {
  set.seed(9)
  fit <- acerl(as_networks(real_data("hcp68.rds")$networks), 5)
  paper <- summary(suppressMessages(find_communities(fit, 2)))
  joined <- summary(suppressMessages(
    find_communities(fit, 2, eigenvalues = "largest")
  ))
  expect_lt(paper$within, paper$between)
  expect_gt(joined$within, joined$between)
})
