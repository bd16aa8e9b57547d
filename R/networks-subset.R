# Choosing subjects, edges and nodes.

#' @rdname networks
#' @export
`[.networks` <- function(x, i, j, ..., drop = FALSE) {
  check_no_dots(...)
  rows <- seq_len(nrow(x))
  columns <- seq_len(ncol(x))
  if (!missing(i)) rows <- resolve_subscript(i, rows, x$subjects, "subjects")
  if (!missing(j)) {
    columns <- resolve_subscript(j, columns, edge_names(x$layout), "edges")
    if (anyDuplicated(columns)) fail("index", "An edge cannot be taken twice.")
  }
  take_networks(x, rows, if (!missing(j)) columns)
}

#' @rdname networks
#' @export
subset.networks <- function(x, subset, nodes, ...) {
  check_no_dots(...)
  if (!missing(subset)) {
    rows <- choose_rows(rlang::enquo(subset), subject_data(x), "subjects")
    x <- take_networks(x, rows)
  }
  if (!missing(nodes)) {
    kept <- choose_rows(rlang::enquo(nodes), node_data(x), "nodes")
    x <- keep_nodes(x, sort(unique(kept)))
  }
  x
}

# `condition` (quosure).
# `table`: data frame with the names first.
# `what` (string): what its rows are.
choose_rows <- function(condition, table, what) {
  chosen <- tryCatch(rlang::eval_tidy(condition, table), error = function(e) {
    fail("column", c(
      "The condition on the {what} cannot be evaluated.",
      i = "Their columns are {listing(names(table), 12)}."
    ), parent = e)
  })
  if (is.logical(chosen)) chosen <- chosen & !is.na(chosen)
  rows <- resolve_subscript(chosen, seq_len(nrow(table)), table[[1]], what)
  if (length(rows) == 0) fail("index", "The condition leaves no {what}.")
  rows
}

is_subscript <- function(index) {
  mixed <- is.numeric(index) && isTRUE(any(index < 0) && !all(index <= 0))
  (is.null(index) || is.atomic(index)) && length(dim(index)) <= 1 && !mixed
}

# Positions from any kind of index, with no `NA` and no recycling.
# `index`: numbers, names or a logical vector.
# `positions` (integer): all positions.
# `what` (string): what is indexed.
resolve_subscript <- function(index, positions, names, what) {
  if (is.factor(index)) index <- as.character(index)
  if (!is_subscript(index)) {
    refuse(index, what, "chosen by names, flags, or positions of one sign")
  }
  if (is.logical(index) && !length(index) %in% c(1, length(positions))) {
    fail("index", "A logical index of {what} needs {length(positions)} values,
                   not {length(index)}.")
  }
  found <- if (is.character(index)) match(index, names) else positions[index]
  if (anyNA(found)) {
    unknown <- if (is.logical(index)) NA else index[index != 0][is.na(found)]
    fail("index", "There are no such {what}: {listing(unknown)}.")
  }
  found
}

# `x` (networks with nodes).
# `kept` (integer): the positions of the nodes to keep, increasing.
keep_nodes <- function(x, kept) {
  layout <- x$layout
  edges <- which(layout$from %in% kept & layout$to %in% kept)
  x <- take_networks(x, edges = edges)
  with_fields(x, layout = take_nodes(x$layout, kept))
}

#' @rdname networks
#' @export
na.omit.networks <- function(object, remove = c("subjects", "edges", "nodes"),
                             ...) {
  check_no_dots(...)
  remove <- check_choice(remove)
  gaps <- edge_moments(object)$missing > 0
  result <- switch(remove,
    subjects = object[!incomplete_subjects(object, which(gaps)), ],
    edges = object[, !gaps],
    nodes = omit_nodes(object, gaps)
  )
  if (any(dim(result) == 0) && all(dim(object) > 0)) {
    fail("missing", c(
      "Removing the {remove} with missing values leaves nothing.",
      i = "Try another {.arg remove}, or {.code missing = \"mean\"} in the fit."
    ))
  }
  result
}

# `incomplete` (logical, one an edge).
omit_nodes <- function(x, incomplete) {
  layout <- x$layout
  require_nodes(layout, "Removing nodes")
  kept <- rep(TRUE, length(layout$nodes))
  while (any(incomplete)) {
    ends <- c(layout$from[incomplete], layout$to[incomplete])
    kept[which.max(tabulate(ends))] <- FALSE
    incomplete <- incomplete & kept[layout$from] & kept[layout$to]
  }
  keep_nodes(x, which(kept))
}
