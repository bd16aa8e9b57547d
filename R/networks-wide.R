# Subjects x edges tables as networks.

#' Is a square table one network, rather than as many subjects as edges?
#' @param x Any value.
#' @param reading List from `reading_options()`, or `NULL` for a bare matrix.
#' @noRd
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

#' Can `size` columns be nodes but not edges?
#' @param size Integer.
#' @param reading List from `reading_options()`.
#' @noRd
fits_nodes_only <- function(size, reading) {
  as_edges <- nodes_for(size, reading$directed, reading$diagonal)
  is.na(as_edges) || (isTRUE(reading$size == size) && as_edges != size)
}

#' @param weights Double matrix, subjects x edges.
#' @param reading List from `reading_options()`.
#' @param keep_dimnames Flag: leave them on `weights`? That saves a copy, and
#'   dropping them saves their memory.
#' @noRd
networks_from_table <- function(weights, reading, keep_dimnames = TRUE) {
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

#' Read column names as pairs of nodes, if they spell out every edge once
#' @param labels Character or `NULL`.
#' @param size Integer: the number of nodes.
#' @param reading List with the flags `directed` and `diagonal`.
#' @return `NULL`, or a list of `nodes`, `from` and `to`.
#' @noRd
parse_edge_names <- function(labels, size, reading) {
  if (length(labels) < 2 || anyNA(labels)) {
    return(NULL)
  }
  for (mark in c("--", "->", "__", "..", "|", "~", ":", "-", "_", ".", " ")) {
    if (!grepl(mark, labels[1], fixed = TRUE)) next
    parts <- strsplit(labels, mark, fixed = TRUE)
    count <- unique(lengths(parts))
    if (length(count) != 1) next
    pairs <- pair_up(matrix(trimws(unlist(parts)), count), mark)
    if (is_complete(pairs, size, reading)) {
      return(pairs)
    }
  }
}

#' Split names in half, less a prefix that they all share, as in `edge_1_2`
#' @param parts Character matrix with one column a name.
#' @param mark String that stood between the parts.
#' @noRd
pair_up <- function(parts, mark) {
  if (nrow(parts) %% 2 == 1 && all(parts[1, ] == parts[1])) {
    parts <- parts[-1, , drop = FALSE]
  }
  if (nrow(parts) %% 2 == 1 || nrow(parts) == 0) {
    return(NULL)
  }
  half <- seq_len(nrow(parts) / 2)
  join <- function(rows) {
    do.call(paste, c(lapply(rows, function(i) parts[i, ]), sep = mark))
  }
  ends <- rbind(join(half), join(half + length(half)))
  # The first name is either the first edge of the upper or the lower triangle.
  if (isTRUE(ends[2, 1] == ends[2, 2] && ends[1, 1] != ends[2, 1])) {
    nodes <- unique(c(ends[2:1, ]))
  } else {
    nodes <- unique(c(ends))
  }
  list(nodes = nodes, from = ends[1, ], to = ends[2, ])
}

#' @param pairs List from `pair_up()`, or `NULL`.
#' @inheritParams parse_edge_names
#' @noRd
is_complete <- function(pairs, size, reading) {
  if (length(pairs$nodes) != size || !all(nzchar(pairs$nodes))) {
    return(FALSE)
  }
  from <- match(pairs$from, pairs$nodes)
  to <- match(pairs$to, pairs$nodes)
  keys <- edge_keys(from, to, c(pairs["nodes"], reading["directed"]))
  !anyDuplicated(keys) && (reading$diagonal || all(from != to))
}
