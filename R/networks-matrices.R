# One nodes x nodes matrix a subject, and the names of its nodes.

# Which dimension of a stack holds the subjects.
# `x` (array with three dimensions).
# `where` (string): whose it is.
# Returns 1, 3, or `NULL` if nothing tells.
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

# `x` (array with three dimensions), `axis` (1 or 3).
array_slice <- function(x, axis, i) {
  slice <- if (axis == 1) x[i, , , drop = FALSE] else x[, , i, drop = FALSE]
  dim(slice) <- dim(x)[-axis]
  dimnames(slice) <- dimnames(x)[-axis]
  slice
}

# One subject's matrix, with its name and how messages should call it.
# `value`: a matrix, data frame, `dist` object or graph.
# `i` (integer): the subject's position.
# `variable` (string or `NULL`): a graph's attribute with the weights.
subject_item <- function(value, name, i = 1,
                         where = paste("Subject", listing(name %||% i)),
                         variable = NULL) {
  if (is_graph(value)) value <- graph_matrix(value, variable, where)
  if (inherits(value, "dist")) {
    value <- as.matrix(value)[, , drop = FALSE]
  }
  if (!is_table(value)) {
    fail("type", "{where} must be a matrix or an igraph graph, not
                  {.cls {class(value)[1]}}.")
  }
  check_network_size(min(dim(value)), where)
  value <- numeric_table(value, where)
  if (nrow(value) != ncol(value)) {
    fail("shape", "{where} must be square, but is {nrow(value)} x
                   {ncol(value)}.")
  }
  list(value = label_nodes(value, where), name = name, where = where)
}

# Leave a square matrix's node names in its row names, columns in step.
# `value` (square matrix).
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
    position <- match_labels(rows, columns)
    if (setequal(rows, columns) || !is.null(position)) {
      check_node_names(rows, where)
      value <- value[, position]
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

# Where each label is among as many others, but for case or spacing.
# `wanted`, `found` (character or `NULL`).
# Returns integer, or `NULL` unless each has a place of its own.
match_labels <- function(wanted, found) {
  if (is.null(found) || length(found) != length(wanted)) {
    return(NULL)
  }
  position <- match(wanted, found)
  if (anyNA(position)) {
    position <- match(folded_labels(wanted), folded_labels(found))
  }
  if (!anyNA(position) && !anyDuplicated(position)) position
}
