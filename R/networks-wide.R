# Subjects x edges tables as networks.

# Is a square table one network, rather than as many subjects as edges?
# `reading`: list from `reading_options()`, or `NULL` for a bare matrix.
is_one_network <- function(x, reading = NULL) {
  if (!is_table(x) || nrow(x) != ncol(x) || nrow(x) < 2) {
    return(FALSE)
  }
  x <- numeric_table(x)
  same_names <- !is.null(rownames(x)) && identical(rownames(x), colnames(x))
  if (is_symmetric(x)) {
    return(length(unique(x[upper.tri(x)])) > 1 || !is.null(reading))
  }
  !is.null(reading) && (same_names || fits_nodes_only(nrow(x), reading))
}

# Can `size` columns be nodes but not edges?
fits_nodes_only <- function(size, reading) {
  as_edges <- nodes_for(size, reading$directed, reading$diagonal)
  is.na(as_edges) || (isTRUE(reading$size == size) && as_edges != size)
}

# `weights`: double matrix, subjects x edges.
# `keep_dimnames` (flag): leave them on `weights`? That saves a copy, and
#   dropping them saves their memory.
networks_from_table <- function(weights, reading, keep_dimnames = TRUE) {
  if (holds_whole_matrices(weights, reading)) {
    return(networks_from_rows(weights, reading))
  }
  if (has_spare_diagonal(ncol(weights), reading)) {
    reading$diagonal <- TRUE
    return(without_loops(networks_from_table(weights, reading, FALSE)))
  }
  warn_hidden_diagonal(weights, reading)
  size <- nodes_for(ncol(weights), reading$directed, reading$diagonal)
  if (is.na(size)) {
    kind <- if (reading$directed) "directed" else "undirected"
    fail("shape", c(
      "{ncol(weights)} column{?s} cannot be all the edges of {kind} networks.",
      i = "Check {.arg directed} and {.arg diagonal}, and drop other columns.",
      i = "A bare matrix of any width can go straight into {.fn acerl}."
    ))
  }
  pairs <- parse_edge_names(colnames(weights), size, reading)
  nodes <- settle_nodes(pairs$nodes, size, reading)
  layout <- complete_layout(size, nodes, reading)
  columns <- seq_len(layout$edges)
  if (!is.null(pairs)) {
    known <- if (setequal(nodes, pairs$nodes)) nodes else pairs$nodes
    columns <- match(
      edge_keys(layout$from, layout$to, layout),
      edge_keys(match(pairs$from, known), match(pairs$to, known), layout)
    )
  } else {
    if (reading$order == "lower") columns <- lower_positions(layout)
    layout["labels"] <- list(colnames(weights)[columns])
  }
  if (is.unsorted(columns)) weights <- weights[, columns, drop = FALSE]
  subjects <- rownames(weights)
  if (!keep_dimnames) dimnames(weights) <- NULL
  new_networks(weights, subjects, layout)
}

# Join networks one at a time, so that only the result is held.
# `fetch`: function from a position to networks.
stack_networks <- function(count, reading, fetch) {
  first <- fetch(1)
  if (count == 1) {
    return(first)
  }
  layout <- first$layout
  writer <- weights_writer(count * nrow(first), layout$edges, reading$backing)
  parts <- vector("list", count)
  used <- 0
  for (i in seq_len(count)) {
    part <- if (i == 1) first else fetch(i)
    check_joinable(part$layout, layout)
    columns <- match_edges(layout, part$layout)
    if (ncol(part) != layout$edges) match_edges(part$layout, layout)
    rows <- used + seq_len(nrow(part))
    writer$put(edge_weights(part, edges = columns), rows)
    used <- used + nrow(part)
    # Its subjects and their table, with one edge in place of all.
    parts[[i]] <- with_fields(part,
      weights = matrix(0, nrow(part), 1), layout = bare_layout(1)
    )
  }
  with_fields(do.call(c, parts), weights = writer$finish(used), layout = layout)
}
