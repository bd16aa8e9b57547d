#' Work with networks
#'
#' Networks behave like a subjects x edges matrix whose edges know their nodes,
#' and also like a vector with one element per subject. A subset keeps its rows
#' of the subject and node tables, and remembers the transform and [steps].
#'
#' @section Base functions:
#' * By subject: `length()`, `names()`, `x[i]`, `head()`, `tail()`, `rev()`,
#'   `rep()`, `sample()`, `split()`, `unique()`, `duplicated()`, `c()` and
#'   `rbind()`. `x[[i]]`, `as.list()` and so `lapply()` give each subject's
#'   nodes x nodes matrix. `with()` sees the subject table.
#' * As the matrix: `dim()`, `dimnames()`, `is.na()`, `anyNA()`, `range()`,
#'   `min()`, `max()`, `mean()`, `median()`, `quantile()`, `t()`, `as.numeric()`
#'   and `as.data.frame()`.
#' * Arithmetic, `cbind()`, sorting and assignment to weights are refused: a fit
#'   could not repeat them on new data. Use `transform` in [as_networks()].
#'
#' @param x,object Networks, from [as_networks()] or [read_networks()].
#' @param i,j Numbers, names or logical vectors: subjects and edges. `x[i]`
#'   selects subjects.
#' @param drop Flag, ignored: the result is always networks.
#' @param subset,nodes Expressions in the columns of [subject_data()] and of
#'   [node_data()], which choose the subjects and the nodes. Each gives a
#'   logical vector (`NA` counts as `FALSE`), names or positions.
#' @param remove String: whether to remove the subjects, the edges or the nodes
#'   with missing values. `"nodes"` repeatedly removes the node with the most
#'   incomplete edges, until no value is missing.
#' @param ... For `c()`, more networks with the same edges, transform and steps;
#'   their nodes are aligned by name. Otherwise unused.
#' @return `as.matrix()` gives the subjects x edges matrix. `as.array()` gives
#'   the nodes x nodes x subjects array, with a zero diagonal unless it was kept
#'   and `NA` for edges that were removed. `[`, `subset()`, `c()` and
#'   `na.omit()` give networks.
#' @family data
#' @examples
#' x <- simulate_networks(20, nodes = 12, rank = 2, noise = 1)$x
#' dim(x)
#' c(x[1:5, ], x[16:20, ])
#' subset(x, nodes = node != "12")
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
    if (!is.null(x$subject_table)) {
      "Subject data: {listing(names(x$subject_table), 8)}"
    },
    if (!is.null(layout$node_table)) {
      "Node data: {listing(names(layout$node_table), 8)}"
    }
  )
  describe_processing(layout)
  describe_store(x$weights)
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
c.networks <- function(...) {
  parts <- unname(Filter(Negate(is.null), list(...)))
  for (part in parts) check_networks(part, "...")
  layout <- parts[[1]]$layout
  weights <- lapply(parts, function(part) {
    check_joinable(part$layout, layout)
    columns <- match_edges(layout, part$layout)
    if (ncol(part) != layout$edges) match_edges(part$layout, layout)
    take_networks(part, edges = columns)$weights
  })
  subjects <- unlist(lapply(parts, function(part) {
    part$subjects %||% rep(NA_character_, nrow(part))
  }))
  with_fields(parts[[1]],
    weights = store_bind(weights),
    subjects = if (!all(is.na(subjects))) subjects,
    subject_table = bind_subject_tables(parts),
    sorted = if (any(vapply(parts, is_sorted, NA))) TRUE
  )
}

# `a`, `b` (layouts).
check_joinable <- function(a, b) {
  if (!same_transform(a$transform, b$transform)) {
    fail("transform", "Networks with different transforms cannot be joined.")
  }
  if (!same_steps(a, b)) {
    fail("steps", c(
      "Networks whose steps differ, or were learned apart, cannot be joined.",
      i = "Join the networks first, and take the steps once."
    ))
  }
}

#' @rdname networks
#' @export
as.matrix.networks <- function(x, ...) {
  labels <- dimnames(x)
  structure(
    store_matrix(x$weights),
    dimnames = if (any(lengths(labels) > 0)) labels
  )
}

#' @rdname networks
#' @export
as.array.networks <- function(x, ...) {
  layout <- x$layout
  require_nodes(layout, "An array")
  size <- length(layout$nodes)
  result <- vapply(seq_len(nrow(x)), function(i) {
    value <- node_matrix(layout, edge_weights(x, i), fill = NA_real_)
    if (!layout$diagonal) diag(value) <- 0
    value
  }, matrix(0, size, size))
  nodes <- if (layout$named_nodes) layout$nodes
  named <- !is.null(nodes) || !is.null(x$subjects)
  dimnames(result) <- if (named) list(nodes, nodes, x$subjects)
  result
}
