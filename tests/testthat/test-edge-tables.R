set.seed(1)
x <- as_networks(matrix(rnorm(30 * 190), 30), nodes = letters[1:20])
x <- with_node_table(
  x, data.frame(node = letters[1:20], name = LETTERS[1:20], side = 1:2)
)
made <- function(class, ..., layout = layout_of(x)) {
  new_edge_table(layout, list(...), class, "Made up.", signed = TRUE)
}
values <- replace(round(rnorm(190), 4), 7, NA)
importance <- made("edge_importance", importance = values, kept = values > 0)
tests <- made("edge_tests", statistic = values, p_fdr = 2 * pnorm(-abs(values)))
stability <- made("edge_stability", stability = rep(0:9 / 10, 19))

test_that("a table lists every edge, and survives subsetting and saving", {
  expect_equal(names(tests)[1:3], c("edge", "from", "to"))
  expect_equal(paste0(tests$from, "--", tests$to), colnames(x))
  file <- withr::local_tempfile()
  saveRDS(tests, file)
  expect_identical(readRDS(file), tests)
  parts <- list(
    tests[tests$statistic > 1, ], subset(tests, statistic > 1),
    tests[rev(which(values > 1)), 1:5], split(tests, values > 1)[["TRUE"]],
    rbind(subset(tests, statistic > 2), subset(tests, statistic > 1))
  )
  for (part in parts) {
    expect_setequal(chosen_edges(part, Inf)$rows$edge, which(values > 1))
    expect_identical(layout_nodes(edges_layout(part)), node_data(x))
  }
  expect_identical(class(tests[c("from", "p_fdr")]), "data.frame")
  expect_identical(tests[, "statistic"], values)
  expect_setequal(
    names(attributes(as.data.frame(tests))), c("names", "row.names", "class")
  )
})

test_that("each table has its rule, and n_edges overrides it", {
  chosen <- function(...) chosen_edges(...)$rows$edge
  strongest <- order(-abs(values))
  expect_equal(chosen(importance), strongest[1:100])
  expect_equal(chosen(importance[1:6, ]), order(-abs(values[1:6])))
  expect_setequal(chosen(tests), which(abs(values) > qnorm(0.975)))
  expect_equal(chosen(stability), seq(10, 190, 10))
  expect_equal(chosen(tests, 50), strongest[1:50])
  expect_warning(all <- chosen(tests, 190), "only\\s+189")
  expect_equal(all, chosen(tests, Inf))
  long <- made("edge_importance", importance = c(values, -1.5 * values))
  expect_equal(chosen_edges(long, 5)$value, -1.5 * values[strongest[1:5]])
})

test_that("hubs, graphs and matrices agree with the rows", {
  rows <- as.data.frame(tests)[which(tests$p_fdr < 0.05), ]
  expected <- matrix(0, 20, 20, dimnames = rep(list(letters[1:20]), 2))
  expected[cbind(rows$from, rows$to)] <- rows$statistic
  expected <- expected + t(expected)
  expect_equal(edge_matrix(tests), expected)
  expect_equal(
    edge_matrix(tests, "p_fdr"), 2 * pnorm(-abs(expected))
  )
  expect_equal(is.na(edge_matrix(tests, fill = NA)), expected == 0)
  hubs <- hub_nodes(tests)
  expect_equal(hubs$degree, unname(rowSums(expected != 0)[hubs$node]))
  expect_equal(hubs$strength, unname(rowSums(abs(expected))[hubs$node]))
  fit <- acerl(x, 2, 15)
  norms <- edge_matrix(fit)
  expect_equal(norms[upper.tri(norms)], unname(edge_norms(fit)))
  skip_if_not_installed("igraph")
  graph <- igraph::as.igraph(tests)
  expect_equal(igraph::strength(graph), rowSums(abs(expected)))
  expect_setequal(igraph::E(graph)$statistic, rows$statistic)
  expect_equal(igraph::V(graph)$side, rep(1:2, 10))
})

test_that("a directed edge runs from its row to its column", {
  stack <- array(rnorm(90), c(3, 3, 10))
  directed <- as_networks(stack, directed = TRUE)
  table <- made(
    "edge_importance",
    importance = as.matrix(directed)[1, ], layout = layout_of(directed)
  )
  expect_equal(unname(edge_matrix(table)), stack[, , 1] * (1 - diag(3)))
})

test_that("a table without findings gives empty views, and says so", {
  none <- tests[which(tests$p_fdr > 0.5), ]
  expect_message(hubs <- hub_nodes(none), "No edge is significant")
  expect_equal(hubs$degree, integer(20))
  expect_true(all(suppressMessages(edge_matrix(none)) == 0))
  skip_if_not_installed("igraph")
  expect_equal(igraph::ecount(suppressMessages(as_igraph(none))), 0)
})

test_that("damaged tables and bad requests are refused", {
  renamed <- tests
  renamed$from <- toupper(renamed$from)
  expect_refusal(hub_nodes(renamed), "not the nodes")
  cut <- tests
  cut$p_fdr <- NULL
  expect_refusal(hub_nodes(cut), "has lost columns")
  expect_refusal(hub_nodes(as.data.frame(tests)), "or an edge table")
  expect_refusal(edge_matrix(tests, "from"), "\"statistic\"")
  expect_refusal(edge_matrix(tests, fill = "a"), "number or NA")
  expect_refusal(hub_nodes(tests, 0), "n_edges")
  bare <- made("edge_importance", importance = 1:3, layout = bare_layout(3))
  expect_refusal(edge_matrix(bare), "as_networks")
})

test_that("tables print briefly", {
  expect_snapshot({
    tests
    print(stability, n = 2)
    importance[6:8, ]
    importance[0, ]
  })
})
