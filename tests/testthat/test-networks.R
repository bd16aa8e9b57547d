matrices <- lapply(c(a = 1, b = 2, c = 3), fixture_matrix, fixture_nodes)
stack <- simplify2array(matrices)
x <- as_networks(stack)

test_that("every in-memory form gives the edges of upper.tri()", {
  expected <- t(sapply(matrices, function(m) m[upper.tri(m)]))
  expect_equal(unname(as.matrix(x)), unname(expected))
  expect_equal(dim(x), c(3, 10))
  expect_equal(colnames(x)[3], "Insula L--Thalamus")
  expect_equal(as.array(x), stack)
  forms <- list(
    matrices, aperm(stack, c(3, 1, 2)), lapply(matrices, as.data.frame),
    lapply(matrices, as.dist), as.matrix(x), as.data.frame(as.matrix(x))
  )
  for (form in forms) expect_equal(as.array(as_networks(form)), stack)
  expect_equal(as.array(as_networks(expected, fixture_nodes)), stack)
  lower <- t(sapply(matrices, function(m) c(as.dist(m))))
  expect_equal(
    as.array(as_networks(lower, fixture_nodes, order = "lower")), stack
  )
})

test_that("Matrix objects and igraph graphs are taken", {
  skip_if_not_installed("Matrix")
  skip_if_not_installed("igraph")
  expect_equal(as_networks(lapply(matrices, Matrix::Matrix, sparse = TRUE)), x)
  graph <- function(m, mode) {
    igraph::graph_from_adjacency_matrix(m, mode, weighted = TRUE)
  }
  expect_equal(as_networks(lapply(matrices, graph, "undirected")), x)
  one_way <- matrices$a * upper.tri(matrices$a)
  found <- as_networks(list(graph(one_way, "directed")), directed = TRUE)
  expect_equal(as.array(found)[, , 1], one_way)
})

test_that("direction, asymmetry and the diagonal follow the arguments", {
  m <- matrix(1:16 + 0, 4)
  edges <- function(...) c(as.matrix(as_networks(list(m), ...)))
  upper <- upper.tri(m)
  expect_refusal(edges(), "symmetrize.*directed")
  expect_equal(edges(directed = TRUE), m[row(m) != col(m)])
  expect_equal(edges(directed = TRUE, diagonal = TRUE), c(m))
  expect_equal(edges(symmetrize = "mean"), ((m + t(m)) / 2)[upper])
  expect_equal(edges(symmetrize = "max"), pmax(m, t(m))[upper])
  expect_equal(edges(symmetrize = "sum"), (m + t(m))[upper])
})

test_that("transforms do what they are named for", {
  a <- as.matrix(x)
  transformed <- function(f) as.matrix(as_networks(stack, transform = f))
  expect_equal(transformed("fisher_z"), atanh(a))
  expect_equal(transformed("log1p"), log(1 + a))
  expect_equal(transformed("square"), a * a)
  expect_equal(transformed("reciprocal"), 1 / (1 + a))
  expect_equal(transformed(sqrt), sqrt(a))
  expect_refusal(
    as_networks(stack * 9, transform = "fisher_z"), "z values already"
  )
  expect_refusal(transformed(mean), "one number for each edge")
})

test_that("networks are subset and joined by name", {
  expect_equal(as.matrix(x[c("c", "a"), 2:4]), as.matrix(x)[c(3, 1), 2:4])
  expect_equal(c(x[1, ], as_networks(stack[5:1, 5:1, 2:3])), x)
  expect_refusal(x["{z}", ], "no such subjects: \"[{]z[}]\"")
  expect_refusal(c(x, as_networks(stack[-1, -1, ])), "lack the nodes")
  expect_refusal(c(x, as_networks(stack, transform = "square")), "transforms")
  expect_output(print(x), "3 subjects, 5 nodes, 10 undirected edges")
})

test_that("missing values are reported, and removed three ways", {
  holed <- stack[, , c(1, 2, 3, 1, 1)]
  dimnames(holed)[[3]] <- letters[1:5]
  holed[3, , "b"] <- holed[, 3, "b"] <- NA
  holed[, , "e"] <- 0
  y <- as_networks(holed)
  report <- summary(y)
  expect_equal(report$missing_by_subject, c(b = 4))
  expect_equal(report$missing_by_node[1], c(Thalamus = 4))
  expect_equal(report$empty_subjects, "e")
  expect_equal(
    report$duplicated_subjects, data.frame(subject = "d", copy_of = "a")
  )
  expect_equal(report$range, c(0, max(stack)))
  expect_output(print(report), "Thalamus [(]4[)]")
  expect_equal(summary(as_networks(cbind(1:4, 0, 4:1)))$constant_edges, 2)
  expect_equal(rownames(na.omit(y)), c("a", "c", "d", "e"))
  expect_equal(dim(na.omit(y, "edges")), c(5, 6))
  expect_equal(as.array(na.omit(y, "nodes")), holed[-3, -3, ])
})

test_that("bad shapes and names are refused", {
  expect_refusal(as_networks(matrix(rnorm(21), 3)), "7 columns")
  expect_refusal(as_networks(array(0, 2:4)), "2 x 3 x 4")
  expect_refusal(as_networks(list()), "no networks")
  expect_refusal(as_networks(list(`{a}` = "text")), "[{]a[}]")
  expect_refusal(as_networks(stack, nodes = 1:4), "4 nodes")
  expect_refusal(as_networks(stack, nodes = rep("a", 5)), "repeat")
  expect_refusal(as_networks(stack * Inf), "infinite")
})

test_that("a large subset is copied as R would copy it", {
  withr::local_seed(1)
  weights <- matrix(c(NA, rnorm(400 * 990 - 1)), 400)
  rows <- c(1, sample(400, 300, replace = TRUE))
  for (edges in list(1:990, c(1, sample(2:990, 500)))) {
    part <- as_networks(weights)[rows, edges]
    expect_identical(unname(as.matrix(part)), weights[rows, edges])
  }
})

test_that("a subject may be named like a field of the object", {
  weights <- matrix(1:6 / 10, 2, dimnames = list(c("layout", "b"), NULL))
  x <- as_networks(weights, nodes = 3)
  expect_equal(x[["layout"]], x[[1]])
  expect_equal(x[["layout"]][1, 2], 0.1)
})
