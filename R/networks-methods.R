#' Work with networks
#'
#' Networks behave like a subjects x edges matrix whose edges know their nodes.
#'
#' @param x,object Networks, from [as_networks()] or [read_networks()].
#' @param i,j Numbers, names or logical vectors: subjects and edges. `x[i]`
#'   selects subjects.
#' @param drop Flag, ignored: the result is always networks.
#' @param remove String: whether to remove the subjects, the edges or the nodes
#'   with missing values. `"nodes"` removes the worst node until none is left.
#' @param ... For `c()`, more networks with the same edges and transform; their
#'   nodes are aligned by name. Otherwise unused.
#' @return `as.matrix()` gives the subjects x edges matrix. `as.array()` gives
#'   the nodes x nodes x subjects array, with a zero diagonal unless it was kept
#'   and `NA` for edges that were removed. `[`, `c()` and `na.omit()` give
#'   networks.
#' @seealso [summary.networks()] for a quality report.
#' @examples
#' x <- simulate_networks(20, nodes = 12, rank = 2, noise = 1)$x
#' dim(x)
#' c(x[1:5, ], x[16:20, ])
#' as.array(x)[1:3, 1:3, 1]
#' @name networks
NULL

#' @rdname networks
#' @export
print.networks <- function(x, ...) {
  layout <- x$layout
  kind <- if (layout$directed) "directed" else "undirected"
  if (is.null(layout$nodes)) {
    say("<networks> {nrow(x)} subject{?s}, {ncol(x)} edge{?s}, no nodes")
  } else {
    say(paste(
      "<networks> {nrow(x)} subject{?s}, {length(layout$nodes)} nodes,",
      "{ncol(x)} {kind} {cli::qty(ncol(x))}edge{?s}"
    ))
  }
  say(
    if (!is.null(x$subjects)) "Subjects: {listing(x$subjects, 3)}",
    if (layout$named_nodes) "Nodes: {listing(layout$nodes, 3)}",
    if (!is.null(layout$transform)) {
      "Transform: {transform_label(layout$transform)}"
    }
  )
  invisible(x)
}

#' @rdname networks
#' @export
dim.networks <- function(x) dim(x$weights)

#' @rdname networks
#' @export
dimnames.networks <- function(x) list(x$subjects, edge_names(x$layout))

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
  new_networks(
    x$weights[rows, columns, drop = FALSE], x$subjects[rows],
    if (missing(j)) x$layout else subset_layout(x$layout, columns)
  )
}

#' Positions from any kind of index, with no `NA` and no recycling
#' @param index Numbers, names or a logical vector.
#' @param positions Integer: all positions.
#' @param names Character or `NULL`.
#' @param what String: what is indexed.
#' @noRd
resolve_subscript <- function(index, positions, names, what) {
  if (is.factor(index)) index <- as.character(index)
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

#' @rdname networks
#' @export
c.networks <- function(...) {
  parts <- Filter(Negate(is.null), list(...))
  layout <- parts[[1]]$layout
  for (part in parts) {
    check_object(part, "networks", "networks", "...")
    if (!same_transform(part$layout$transform, layout$transform)) {
      fail("transform", "Networks with different transforms cannot be joined.")
    }
  }
  weights <- lapply(parts, function(part) {
    columns <- match_edges(layout, part$layout)
    if (ncol(part) != layout$edges) match_edges(part$layout, layout)
    part$weights[, columns, drop = FALSE]
  })
  subjects <- lapply(unname(parts), function(part) {
    part$subjects %||% rep(NA_character_, nrow(part))
  })
  subjects <- unlist(subjects)
  new_networks(
    unname(do.call(rbind, weights)), if (!all(is.na(subjects))) subjects, layout
  )
}

#' @rdname networks
#' @export
as.matrix.networks <- function(x, ...) {
  labels <- dimnames(x)
  structure(x$weights, dimnames = if (any(lengths(labels) > 0)) labels)
}

#' @rdname networks
#' @export
as.array.networks <- function(x, ...) {
  layout <- x$layout
  require_nodes(layout, "An array")
  size <- length(layout$nodes)
  result <- vapply(seq_len(nrow(x)), function(i) {
    value <- node_matrix(layout, x$weights[i, ], fill = NA_real_)
    if (!layout$diagonal) diag(value) <- 0
    value
  }, matrix(0, size, size))
  nodes <- if (layout$named_nodes) layout$nodes
  named <- !is.null(nodes) || !is.null(x$subjects)
  dimnames(result) <- if (named) list(nodes, nodes, x$subjects)
  result
}

#' @rdname networks
#' @export
na.omit.networks <- function(object, remove = c("subjects", "edges", "nodes"),
                             ...) {
  check_no_dots(...)
  remove <- check_choice(remove)
  gaps <- is.na(object$weights)
  result <- switch(remove,
    subjects = object[rowSums(gaps) == 0, ],
    edges = object[, colSums(gaps) == 0],
    nodes = omit_nodes(object, colSums(gaps) > 0)
  )
  if (any(dim(result) == 0) && all(dim(object) > 0)) {
    fail("missing", c(
      "Removing the {remove} with missing values leaves nothing.",
      i = "Try another {.arg remove}, or {.code missing = \"mean\"} in the fit."
    ))
  }
  result
}

#' @param x Networks.
#' @param incomplete Logical, one an edge.
#' @noRd
omit_nodes <- function(x, incomplete) {
  layout <- x$layout
  require_nodes(layout, "Removing nodes")
  kept <- rep(TRUE, length(layout$nodes))
  while (any(incomplete)) {
    ends <- c(layout$from[incomplete], layout$to[incomplete])
    kept[which.max(tabulate(ends))] <- FALSE
    incomplete <- incomplete & kept[layout$from] & kept[layout$to]
  }
  x <- x[, kept[layout$from] & kept[layout$to]]
  x$layout$nodes <- layout$nodes[kept]
  x$layout$named_nodes <- layout$named_nodes || !all(kept)
  x$layout$from <- cumsum(kept)[x$layout$from]
  x$layout$to <- cumsum(kept)[x$layout$to]
  x
}
