# Figures of 7 x 5 inches, for atlases whose names have 40 characters.

set.seed(1)
small <- atlas_networks(16)
small_fit <- acerl(small, 2, 40)
large <- atlas_networks(1000, subjects = 6)
large_fit <- acerl(large, 2, 150)
systems <- unique(node_data(large)$system)

test_that("the measure of layout finds faults", {
  labelled <- function(x, ...) {
    ggplot2::ggplot() +
      ggplot2::annotate("text", x, 0, label = strrep("name", 10), ...) +
      ggplot2::coord_cartesian(xlim = 0:1, clip = "off")
  }
  faults <- function(...) names(Filter(length, text_faults(drawn_text(...))))
  expect_length(faults(labelled(0.5)), 0)
  expect_identical(faults(labelled(1)), "outside")
  expect_identical(faults(labelled(c(0.4, 0.5))), "touching")
  expect_identical(faults(labelled(0.5, size = 1)), "small")
})

test_that("a connectogram is large, and names its hubs and systems", {
  for (fit in list(small_fit, large_fit)) {
    shown <- plot(fit, by = "system", n_edges = 40)
    text <- expect_legible(shown)
    expect_names(text, c(systems, hub_nodes(fit, 40)$node[1:10]))
    expect_gt(drawn_length(shown, c(-1, 1) * band_radii[2]), 3.4)
    # The two legends have no more than 8 keys between them.
    expect_lte(sum(grepl("^[0-9.]+$", text$label)), 8)
  }
  text <- expect_legible(plot(small_fit, "network"))
  expect_names(text, node_data(small)$node)
  expect_legible(plot(large_fit, "network", hubs = 60), points = 5)
  set.seed(1)
  shown <- plot(acerl(atlas_networks(40), 2), by = "system")
  expect_names(expect_legible(shown), sprintf("_%04d", 1:40))
})

test_that("too many lines are cut to the strongest, and the plot says so", {
  set.seed(1)
  shown <- plot(atlas_networks(100), "network", n_edges = Inf, hubs = Inf)
  expect_length(unique(shown$layers[[1]]$data$line), 3000)
  expect_match(shown$labels$caption, "4,950 edges\nLines .* strongest 3,000")
  expect_true(all(shown$data$named & shown$data$degree == 99))
})

test_that("groups keep together, and hemispheres mirror each other", {
  nodes <- plot(small_fit, by = c("hemisphere", "system"))$data
  expect_true(all(nodes$x[1:8] < 0))
  expect_equal(nodes$x[1:8], -nodes$x[9:16])
  expect_equal(nodes$y[1:8], nodes$y[9:16])
  nodes <- plot(large_fit, by = "system")$data
  around <- node_data(large)$system[order(nodes$angle)]
  expect_length(rle(around)$values, length(systems))
})

test_that("anatomical views project the coordinates, and name the hubs", {
  shown <- plot(large_fit, "anatomy", by = "system")
  hubs <- hub_nodes(large_fit, 100)$node[1:10]
  expect_names(expect_legible(shown), c(systems, hubs, "sagittal", "axial"))
  places <- node_data(large)[c("y", "z", "x", "z", "x", "y")]
  views <- do.call(cbind, split(shown$data[c("x", "y")], shown$data$view))
  expect_equal(c(scale(views, scale = FALSE)), c(scale(places, scale = FALSE)))
  map <- plot(small_fit, "network", coordinates = node_data(small)[16:1, ])
  expect_equal(map$data$x, node_data(small)$x)
  expect_names(expect_legible(map), node_data(small)$node)
})

test_that("only human coordinates get the outline of a human brain", {
  places <- as.matrix(node_data(small)[c("x", "y", "z")])
  text <- drawn_text(plot(small_fit, "anatomy", coordinates = places / 20))
  expect_false("sagittal" %in% text$label)
  expect_names(text, "y, z")
})

test_that("a matrix names every node, or its systems, or its hubs", {
  text <- expect_legible(plot(small_fit, "adjacency", by = "system"))
  expect_names(text, c(systems, sprintf("_%04d", 1:16)))
  text <- expect_legible(plot(large_fit, "adjacency", by = "system"))
  expect_names(text, systems)
  text <- expect_legible(plot(large_fit, "adjacency"))
  expect_names(text, hub_nodes(large_fit, 100)$node[1:10])
  expect_names(expect_legible(plot(large_fit, "systems")), systems)
  expect_names(expect_legible(plot(small, by = "system"), 5), systems)
  expect_legible(plot(find_communities(acerl(small, 2), 3)))
})

test_that("short names stay distinct, and moved labels stay in order", {
  names <- node_data(large)$node
  short <- short_names(names, 20)
  expect_lte(max(nchar(short)), 20)
  expect_identical(anyDuplicated(short), 0L)
  set.seed(1)
  at <- runif(30)
  moved <- move_apart(at, 0.05, 0:1)
  expect_identical(order(moved$at), order(at))
  expect_equal(sort(moved$at), (1:30 - 0.5) / 30)
})
