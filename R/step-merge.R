#' Merge nodes into systems
#'
#' Makes small networks whose nodes are groups of nodes, such as brain systems.
#' The weight between two groups is the mean of the edges between their nodes,
#' and the diagonal holds the mean within each. Missing values are left out of a
#' mean. A pair of groups without an edge, such as a group of one node with
#' itself, has no edge in the result.
#'
#' This is one of the [steps], though it learns nothing from the subjects. So a
#' fit or model of the merged networks takes new ones either merged or as they
#' were. Transform the weights, and apply [to_tangent()], before merging.
#'
#' @param x Networks, or anything that [as_networks()] takes.
#' @param by The groups: the names of one or more columns of [node_data()], a
#'   vector with one value per node, or the result of [find_communities()].
#'   Nodes without a group form the group `(none)`.
#' @return Networks with a diagonal. Their [node_data()] has those columns that
#'   are constant within each group.
#' @family steps
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' systems <- merge_nodes(x, "system")
#' systems
#' test_edges(systems, "motion", permutations = 1000)
#' @export
merge_nodes <- function(x, by) {
  check_given()
  x <- as_edge_data(x)
  layout <- layout_of(x)
  require_nodes(layout, "Merging nodes")
  groups <- node_groups(layout, by, Inf)$group
  if (nlevels(groups) < 2) {
    fail("nodes", "{.arg by} makes a single group, and a network needs two.")
  }
  label <- paste0("merge_nodes(), into ", nlevels(groups), " groups")
  step <- new_step("merge_nodes", label, x, list(groups = groups))
  step$subjects <- 0L
  merged <- take_step(step, x)
  nodes <- layout_nodes(layout)[-1]
  shared <- Filter(function(column) {
    isTRUE(all(is_constant_within(column, groups)))
  }, nodes)
  firsts <- match(levels(groups), groups)
  with_node_table(merged, list2DF(c(
    list(node = levels(groups)), lapply(shared, `[`, firsts)
  )))
}

#' @export
apply_step.merge_nodes_step <- function(step, x, backing) {
  groups <- step$learned$groups
  from <- step$input
  layout <- complete_layout(nlevels(groups), levels(groups), reading_options(
    directed = from$directed, diagonal = TRUE
  ))
  keys <- edge_keys(
    as.integer(groups)[from$from], as.integer(groups)[from$to], layout
  )
  all_keys <- edge_keys(layout$from, layout$to, layout)
  cell <- match(keys, intersect(all_keys, keys))
  sums <- counts <- matrix(0, max(cell), nrow(x))
  for (some in position_blocks(ncol(x), nrow(x))) {
    block <- t(edge_weights(x, edges = some))
    at <- sort(unique(cell[some]))
    sums[at, ] <- sums[at, ] + rowsum(block, cell[some], na.rm = TRUE)
    counts[at, ] <- counts[at, ] + rowsum(1 - is.na(block), cell[some])
  }
  means <- t(replace(sums / counts, counts == 0, NA))
  with_columns(x, means, subset_layout(layout, which(all_keys %in% keys)))
}
