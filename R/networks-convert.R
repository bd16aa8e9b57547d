#' Turn connectivity data into networks
#'
#' A `networks` object is a subjects x edges matrix together with the two nodes
#' that each edge joins. Every function that takes data calls `as_networks()`
#' for you; call it yourself to give nodes to a bare matrix, or to set options.
#'
#' @section Edge order:
#' Edges run in the order of `A[upper.tri(A)]`, which nilearn shares. Directed
#' networks keep both directions, column by column, and `A[i, j]` runs from `i`
#' to `j`. Column names that spell out every pair of nodes, such as `"A--B"` or
#' `"A_B"`, settle the order by themselves.
#'
#' @section Matrices:
#' The diagonal is dropped before any check, so it may hold anything. Nodes are
#' aligned by name where the matrices have names, and are never padded. For
#' undirected networks, a matrix with one triangle empty (zero or `NA`) is
#' mirrored, and asymmetry at the level of printed rounding is averaged away:
#' up to one part in \eqn{10^5}, or one unit in the last of two or more decimal
#' places. `NA` is kept; `Inf` is an error.
#'
#' @param x One of: a numeric subjects x edges matrix or data frame; a nodes x
#'   nodes x subjects array; a subjects x nodes x nodes array, where its shape
#'   or symmetry leaves no doubt; a list of matrices (base or Matrix) or igraph
#'   graphs; one such matrix or graph; or networks.
#' @param nodes Character vector of node names, a single number of nodes, or
#'   `NULL` to take them from `x`. If `x` has the same names in another order,
#'   the nodes are reordered; other names replace those of `x`.
#' @param directed Flag: keep both directions of each edge?
#' @param order String: the order of the columns of a subjects x edges `x`.
#'   `"lower"` is that of [dist()] and `numpy.triu_indices`, and for directed
#'   networks row by row.
#' @param diagonal Flag: keep the edges from a node to itself?
#' @param symmetrize String: what to do with an asymmetric matrix when
#'   `directed = FALSE`. Stop, or take the mean, the larger or the sum of the
#'   two directions.
#' @param transform `NULL`, a function from one subject's edge weights to as
#'   many numbers, or a string: `"fisher_z"` (`atanh(a)`), `"log1p"`, `"square"`
#'   or `"reciprocal"` (`1 / (1 + a)`). A fit remembers it, and applies it once
#'   to raw new data.
#' @return An object of class `networks`; see [networks] for its methods. A
#'   double matrix in the default order is not copied.
#' @seealso [read_networks()] for files.
#' @examples
#' stack <- replicate(6, cor(matrix(rnorm(100), 20, 5)))
#' x <- as_networks(stack, nodes = LETTERS[1:5], transform = "fisher_z")
#' x
#' as.matrix(x)[1:2, 1:4]
#' @export
as_networks <- function(x, nodes = NULL, directed = FALSE,
                        order = c("upper", "lower"), diagonal = FALSE,
                        symmetrize = c("error", "mean", "max", "sum"),
                        transform = NULL) {
  reading <- reading_options(
    nodes, directed, order, diagonal, symmetrize, transform
  )
  finish_networks(convert_networks(x, reading), reading)
}

#' Check the arguments of `as_networks()`
#' @inheritParams as_networks
#' @param ... Must be empty.
#' @noRd
reading_options <- function(nodes = NULL, directed = FALSE,
                            order = c("upper", "lower"), diagonal = FALSE,
                            symmetrize = c("error", "mean", "max", "sum"),
                            transform = NULL, ...) {
  check_no_dots(...)
  size <- NULL
  if (is.numeric(nodes) && length(nodes) == 1) {
    size <- check_count(nodes, min = 2)
    nodes <- NULL
  } else if (!is.null(nodes)) {
    if (!is.atomic(nodes)) refuse(nodes, "nodes", "names or a number of nodes")
    nodes <- check_node_names(nodes, "`nodes`")
    size <- length(nodes)
  }
  list(
    nodes = nodes, size = size, directed = check_flag(directed),
    order = check_choice(order), diagonal = check_flag(diagonal),
    symmetrize = check_choice(symmetrize),
    transform = check_transform(transform)
  )
}

#' Any in-memory form as networks, not yet transformed
#' @inheritParams as_networks
#' @param reading List from `reading_options()`.
#' @noRd
convert_networks <- function(x, reading) {
  if (inherits(x, "networks")) {
    return(revise_networks(x, reading))
  }
  if (inherits(x, c("igraph", "dist")) || is_one_network(x, reading)) {
    x <- list(x)
  }
  if (is_table(x)) {
    return(networks_from_table(numeric_table(x), reading))
  }
  if (is.array(x) && length(dim(x)) == 3 && is_numeric_like(x)) {
    return(networks_from_array(x, reading))
  }
  if (!is.list(x)) {
    refuse(x, "x", "a numeric matrix, data frame, 3-d array or list")
  }
  networks_from_list(x, reading)
}

#' Apply `nodes` to what already is networks
#' @param x Networks.
#' @inheritParams convert_networks
#' @noRd
revise_networks <- function(x, reading) {
  layout <- check_object(x, "networks", "networks", "x")$layout
  if (is.null(layout$nodes)) {
    result <- networks_from_table(as.matrix(x), reading)
  } else if (reading$directed > layout$directed ||
    reading$diagonal > layout$diagonal) {
    fail("argument", "{.arg directed} and {.arg diagonal} cannot bring back
                      edges that {.arg x} has dropped. Use the raw data.")
  } else {
    nodes <- settle_nodes(layout$nodes, length(layout$nodes), reading)
    result <- x
    if (setequal(nodes, layout$nodes)) {
      position <- match(layout$nodes, nodes)
      result$layout$from <- position[layout$from]
      result$layout$to <- position[layout$to]
    }
    result$layout$nodes <- nodes
    result$layout$named_nodes <- layout$named_nodes || !is.null(reading$nodes)
    if (!identical(nodes, layout$nodes)) result <- sort_edges(result)
  }
  result$layout["transform"] <- list(layout$transform)
  result
}

#' Put edges back in the standard order after their nodes have moved
#' @param x Networks with nodes.
#' @noRd
sort_edges <- function(x) {
  ends <- x$layout[c("from", "to")]
  if (!x$layout$directed) {
    x$layout$from <- pmin(ends$from, ends$to)
    x$layout$to <- pmax(ends$from, ends$to)
  }
  edges <- order(x$layout$to, x$layout$from)
  if (is.unsorted(edges)) x[, edges] else x
}

#' Transform networks and refuse infinite weights
#' @param x Networks.
#' @inheritParams convert_networks
#' @noRd
finish_networks <- function(x, reading) {
  x <- transform_networks(x, reading$transform)
  scan_weights(x)
  x
}

#' The data argument of any function, where a bare matrix may have any width
#' @inheritParams as_networks
#' @noRd
as_edge_data <- function(x) {
  if (inherits(x, "networks")) {
    return(check_object(x, "networks", "networks", "x"))
  }
  if (!is_table(x) || is_one_network(x)) {
    return(convert_networks(x, reading_options()))
  }
  weights <- numeric_table(x)
  new_networks(
    weights, rownames(weights), bare_layout(ncol(weights), colnames(weights))
  )
}
