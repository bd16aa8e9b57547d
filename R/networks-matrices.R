# One nodes x nodes matrix a subject, stacked into networks.

#' @param x Numeric array with three dimensions.
#' @param reading List from `reading_options()`.
#' @noRd
networks_from_array <- function(x, reading) {
  axis <- subject_axis(x) %||% 3
  subjects <- dimnames(x)[[axis]]
  stack_matrices(dim(x)[axis], reading, function(i) {
    list(subject_item(array_slice(x, axis, i), subjects[i], i))
  })$networks
}

#' Which dimension of a stack holds the subjects
#' @param x Array with three dimensions.
#' @param where String: whose it is.
#' @return 1, 3, or `NULL` if nothing tells.
#' @noRd
subject_axis <- function(x, where = "The array") {
  size <- dim(x)
  possible <- c(size[2] == size[3], size[1] == size[2])
  if (!any(possible) || any(size == 0)) {
    fail("shape", "{where} must be nodes x nodes x subjects, but is
                   {paste(size, collapse = ' x ')}.")
  }
  if (all(possible)) {
    possible <- vapply(c(1, 3), function(axis) {
      all(vapply(seq_len(min(size[1], 5)), function(i) {
        slice <- array_slice(x, axis, i)
        is_symmetric(slice) || is_triangular(slice)
      }, NA))
    }, NA)
  }
  if (sum(possible) == 1) c(1, 3)[possible]
}

#' @param x Array with three dimensions.
#' @param axis 1 or 3.
#' @param i Integer.
#' @noRd
array_slice <- function(x, axis, i) {
  slice <- if (axis == 1) x[i, , , drop = FALSE] else x[, , i, drop = FALSE]
  dim(slice) <- dim(x)[-axis]
  dimnames(slice) <- dimnames(x)[-axis]
  slice
}

#' @param x List of matrices or graphs.
#' @inheritParams networks_from_array
#' @noRd
networks_from_list <- function(x, reading) {
  if (length(x) == 0) fail("shape", "The list holds no networks.")
  stack_matrices(length(x), reading, function(i) {
    list(subject_item(x[[i]], names(x)[i], i))
  })$networks
}

#' One subject's matrix, with its name and how messages should call it
#' @param value A matrix, data frame, `dist` object or graph.
#' @param name String or `NULL`.
#' @param i Integer: the subject's position.
#' @param where String.
#' @noRd
subject_item <- function(value, name, i = 1,
                         where = paste("Subject", listing(name %||% i))) {
  if (inherits(value, "igraph")) value <- graph_matrix(value, where)
  if (inherits(value, "dist")) {
    value <- as.matrix(value)[, , drop = FALSE]
  }
  if (!is_table(value)) {
    fail("type", "{where} must be a matrix or an igraph graph, not
                  {.cls {class(value)[1]}}.")
  }
  value <- numeric_table(value, where)
  if (nrow(value) != ncol(value)) {
    fail("shape", "{where} must be square, but is {nrow(value)} x
                   {ncol(value)}.")
  }
  list(value = label_nodes(value, where), name = name, where = where)
}

#' @param graph An igraph graph.
#' @inheritParams subject_item
#' @noRd
graph_matrix <- function(graph, where) {
  require_package("igraph", "Reading graphs")
  weights <- igraph::edge_attr(graph, "weight") %||% 1
  if (!is.numeric(weights)) {
    fail("type", "{where} has edge weights that are not numbers.")
  }
  graph <- igraph::set_edge_attr(graph, "weight", value = weights)
  # Parallel edges add up.
  graph <- igraph::simplify(
    graph,
    remove.loops = FALSE, edge.attr.comb = list(weight = "sum", "ignore")
  )
  value <- unname(graph[sparse = FALSE])
  rownames(value) <- igraph::vertex_attr(graph, "name")
  value
}

#' Leave a square matrix's node names in its row names, columns in step
#' @param value Square matrix.
#' @inheritParams subject_item
#' @noRd
label_nodes <- function(value, where) {
  rows <- rownames(value)
  columns <- colnames(value)
  positions <- seq_len(nrow(value))
  # R's own stand-ins for column names.
  if (identical(columns, paste0("V", positions)) && !identical(rows, columns)) {
    columns <- NULL
    if (identical(rows, as.character(positions))) rows <- NULL
  }
  if (is.null(rows) || is.null(columns)) {
    rows <- rows %||% columns
  } else if (!identical(rows, columns)) {
    if (setequal(rows, columns)) {
      value <- value[, match(check_node_names(rows, where), columns)]
    } else if (is_row_count(rows) && !all(grepl("^X?[0-9]+$", columns))) {
      rows <- columns
    } else if (!identical(make.names(rows), columns)) {
      fail("nodes", "{where} has row names ({listing(rows, 3)}) that differ
                     from its column names ({listing(columns, 3)}).")
    }
  }
  dimnames(value) <- if (!is.null(rows)) {
    list(check_node_names(rows, where), NULL)
  }
  value
}

#' Stack matrices one at a time, so that only the result is held in memory
#' @param count Integer: the number of sources.
#' @inheritParams networks_from_array
#' @param fetch Function from a source's position to a list of
#'   `subject_item()`s.
#' @return A list of the `networks` and the triangles that were `mirrored`.
#' @noRd
stack_matrices <- function(count, reading, fetch) {
  first <- NULL
  mirrored <- subjects <- character()
  used <- 0
  for (i in seq_len(count)) {
    items <- fetch(i)
    if (is.null(first)) {
      first <- items[[1]]
      size <- nrow(first$value)
      layout <- complete_layout(
        size, settle_nodes(rownames(first$value), size, reading), reading
      )
      cells <- edge_cells(layout)
      # Names given by the user may reorder the nodes.
      if (setequal(layout$nodes, rownames(first$value))) {
        rownames(first$value) <- layout$nodes
      }
      weights <- matrix(0, count - 1 + length(items), layout$edges)
    }
    needed <- used + length(items) + count - i
    if (needed > nrow(weights)) {
      weights <- rbind(weights, matrix(0, needed, layout$edges))
    }
    for (item in items) {
      used <- used + 1
      edges <- matrix_edges(align_nodes(item, first), cells, layout, item$where)
      weights[used, ] <- edges$weights
      mirrored <- union(mirrored, edges$mirrored)
      subjects[used] <- item$name %||% NA
    }
  }
  if (used < nrow(weights)) weights <- weights[seq_len(used), , drop = FALSE]
  if (all(is.na(subjects))) subjects <- NULL
  list(networks = new_networks(weights, subjects, layout), mirrored = mirrored)
}

#' One subject's matrix in the node order of the first
#' @param item,first Lists from `subject_item()`.
#' @noRd
align_nodes <- function(item, first) {
  nodes <- rownames(item$value)
  wanted <- rownames(first$value)
  if (identical(nodes, wanted) && nrow(item$value) == nrow(first$value)) {
    return(item$value)
  }
  if (!is.null(nodes) && setequal(nodes, wanted)) {
    position <- match(wanted, nodes)
    return(item$value[position, position])
  }
  lacks <- setdiff(wanted, nodes)
  adds <- setdiff(nodes, wanted)
  named <- !is.null(nodes) && !is.null(wanted)
  fail("nodes", c(
    "{item$where} has other nodes than {lower_first(first$where)}.",
    x = if (nrow(item$value) != nrow(first$value)) {
      "It has {nrow(item$value)} nodes, not {nrow(first$value)}."
    },
    x = if (named && length(lacks) > 0) "It lacks {listing(lacks)}.",
    x = if (named && length(adds) > 0) "It adds {listing(adds)}.",
    x = if (is.null(nodes) != is.null(wanted)) {
      "Only one of the two names its nodes, so they cannot be aligned."
    }
  ))
}
