#' Turn connectivity data into networks
#'
#' A `networks` object is a subjects x edges matrix together with the two nodes
#' that each edge joins. Every function that takes data calls `as_networks()`
#' for you; call it yourself to give nodes to a bare matrix, or to set options.
#'
#' @section Edge order:
#' Edges are in the order of `A[upper.tri(A)]` for a connectivity matrix `A`,
#' which is also the order of the Python package nilearn. Directed networks keep
#' both directions, column by column, and `A[i, j]` runs from `i` to `j`. If the
#' column names give every pair of nodes, such as `"A--B"` or `"A_B"`, the order
#' is taken from them.
#'
#' @section Matrices:
#' Unless `diagonal = TRUE`, the diagonal is dropped before any check, so it may
#' hold anything. If the matrices have names, their nodes are aligned by name. A
#' node that some lack is an error, unless `nodes` says what to do. `NA` is
#' kept, and `Inf` is an error.
#'
#' For undirected networks, a matrix with one triangle empty (zero or `NA`) is
#' mirrored. The two triangles are averaged if they differ only by rounding: by
#' up to one part in \eqn{10^5}, or by one unit in the last of two or more
#' decimal places.
#'
#' @param x One of: a numeric subjects x edges matrix or data frame; a nodes x
#'   nodes x subjects array; a subjects x nodes x nodes array, where its shape
#'   or symmetry leaves no doubt; a list of matrices (base or Matrix) or igraph
#'   graphs; one such matrix or graph; or networks.
#' @param nodes Character vector of node names, a single number of nodes, or
#'   `NULL` to take them from `x`. If `x` has the same names in another order,
#'   the nodes are reordered; other names replace those of `x`. Where matrices
#'   differ in their named nodes, `"common"` keeps those that all have, and
#'   `"all"` keeps every one, with `NA` edges where it is absent.
#' @param directed Flag: keep both directions of each edge?
#' @param order String: the order of the columns of a subjects x edges `x`.
#'   `"lower"` is that of [dist()] and `numpy.triu_indices`, and for directed
#'   networks row by row.
#' @param diagonal Flag: keep the edges from a node to itself?
#' @param symmetrize String: what to do with an asymmetric matrix when
#'   `directed = FALSE`: give an error, or take the mean, the larger or the sum
#'   of the two directions.
#' @param transform `NULL`, a function from one subject's edge weights to as
#'   many numbers, or a string: `"fisher_z"` (`atanh(a)`), `"log1p"`, `"square"`
#'   or `"reciprocal"` (`1 / (1 + a)`). A fit remembers it, and applies it once
#'   to raw new data.
#' @param variable String or `NULL`: the edge attribute of graphs that holds the
#'   weights.
#' @param backing String or `NULL`: a new file that holds the weights, for data
#'   that do not fit in memory; see [backing].
#' @return An object of class `networks`; see [networks] for its methods. A
#'   double matrix in the default order is not copied.
#' @family data
#' @examples
#' stack <- replicate(6, cor(matrix(rnorm(100), 20, 5)))
#' x <- as_networks(stack, nodes = LETTERS[1:5], transform = "fisher_z")
#' x
#' as.matrix(x)[1:2, 1:4]
#' @export
as_networks <- function(x, nodes = NULL, directed = FALSE,
                        order = c("upper", "lower"), diagonal = FALSE,
                        symmetrize = c("error", "mean", "max", "sum"),
                        transform = NULL, variable = NULL, backing = NULL) {
  check_given()
  reading <- reading_options(
    nodes, directed, order, diagonal, symmetrize, transform, variable, backing
  )
  reading$backing <- local_backing(reading$backing)
  finish_networks(convert_networks(x, reading), reading)
}

# Check the arguments of `as_networks()`.
reading_options <- function(nodes = NULL, directed = FALSE,
                            order = c("upper", "lower"), diagonal = FALSE,
                            symmetrize = c("error", "mean", "max", "sum"),
                            transform = NULL, variable = NULL, backing = NULL,
                            ...) {
  check_no_dots(...)
  size <- merge <- NULL
  if (is_string(nodes) && nodes %in% c("common", "all")) {
    merge <- nodes
    nodes <- NULL
  } else if (is.numeric(nodes) && length(nodes) == 1) {
    size <- check_count(nodes, min = 2)
    nodes <- NULL
  } else if (!is.null(nodes)) {
    if (!is.atomic(nodes)) refuse(nodes, "nodes", "names or a number of nodes")
    nodes <- check_node_names(nodes, "`nodes`")
    size <- length(nodes)
  }
  list(
    nodes = nodes, size = size, merge = merge, directed = check_flag(directed),
    order = check_choice(order), diagonal = check_flag(diagonal),
    symmetrize = check_choice(symmetrize),
    transform = check_transform(transform),
    variable = optional(variable, check_string),
    backing = optional(backing, check_string)
  )
}

# Any in-memory form as networks, not yet transformed.
convert_networks <- function(x, reading) {
  if (inherits(x, "networks")) {
    return(revise_networks(x, reading))
  }
  if (inherits(x, c("igraph", "dist")) || is_one_network(x, reading)) {
    x <- list(x)
  }
  if (is_table(x)) {
    warn_subject_columns(x)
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

# Apply `nodes` to what already is networks.
revise_networks <- function(x, reading) {
  layout <- check_networks(x)$layout
  if (is.null(layout$nodes)) {
    return(give_nodes(x, reading))
  }
  if (reading$directed > layout$directed ||
    reading$diagonal > layout$diagonal) {
    fail("argument", "{.arg directed} and {.arg diagonal} cannot bring back
                      edges that {.arg x} has dropped. Use the raw data.")
  }
  nodes <- settle_nodes(layout$nodes, length(layout$nodes), reading)
  if (is.null(reading$nodes)) {
    return(x)
  }
  if (!setequal(nodes, layout$nodes)) {
    return(with_fields(x, layout = rename_nodes(layout, nodes)))
  }
  moved <- take_nodes(layout, match(nodes, layout$nodes))
  moved$named_nodes <- TRUE
  x <- with_fields(x, layout = moved)
  if (identical(nodes, layout$nodes)) x else sort_edges(x)
}

# `x` (networks without nodes).
give_nodes <- function(x, reading) {
  if (length(labels_of_steps(x$layout)) > 0) {
    fail("steps", "Networks must get their nodes before they take a step.")
  }
  result <- networks_from_table(as.matrix(x), reading)
  layout <- result$layout
  layout["transform"] <- list(x$layout$transform)
  with_fields(x, weights = result$weights, layout = layout)
}

# Put edges back in the standard order after their nodes have moved.
# `x` (networks with nodes).
sort_edges <- function(x) {
  ends <- x$layout[c("from", "to")]
  if (!x$layout$directed) {
    x$layout$from <- pmin(ends$from, ends$to)
    x$layout$to <- pmax(ends$from, ends$to)
  }
  edges <- order(x$layout$to, x$layout$from)
  if (is.unsorted(edges)) x[, edges] else x
}

# Transform networks and refuse infinite weights.
finish_networks <- function(x, reading) {
  x <- transform_networks(x, reading$transform, reading$backing)
  x <- with_fields(x, weights = store_in(x$weights, reading$backing))
  scan_weights(x)
  x
}

# The data argument of any function, where a bare matrix may have any width.
as_edge_data <- function(x) {
  if (inherits(x, "networks")) {
    return(check_networks(x))
  }
  if (!is_table(x) || is_one_network(x)) {
    return(convert_networks(x, reading_options()))
  }
  warn_subject_columns(x)
  weights <- numeric_table(x)
  new_networks(
    weights, rownames(weights), bare_layout(ncol(weights), colnames(weights))
  )
}

# Whole numbers among fractions, with this many times their spread, are no edge.
variable_spread <- 10
# In a matrix they stand at an end, and to read every name would slow a fit.
variable_reach <- 200

# Ids or ages left among the edges would vary most, and so be chosen first.
# `x` (a table with one row a subject).
warn_subject_columns <- function(x) {
  names <- colnames(x)
  read <- seq_along(names)
  if (!is.data.frame(x)) {
    read <- read[pmin(read, rev(read)) <= variable_reach]
  }
  extra <- logical(length(names))
  extra[read] <- is_id_name(names[read]) | is_variable_name(names[read])
  if (is.data.frame(x) && nrow(x) > 2 && all(vapply(x, is.numeric, NA))) {
    whole <- vapply(x, function(a) all(a == round(a), na.rm = TRUE), NA)
    if (mean(whole) < 0.5 && any(whole)) {
      spread <- vapply(x, stats::sd, 0, na.rm = TRUE)
      usual <- max(spread[!whole], 0, na.rm = TRUE)
      extra[which(whole & spread > variable_spread * usual)] <- TRUE
    }
  }
  if (any(extra)) {
    caution("columns", c(
      "{cli::qty(sum(extra))}Column{?s} {listing(names[extra])}
       {cli::qty(sum(extra))}{?seems/seem} to describe the subjects, but would
       be taken for edges.",
      i = "Remove such columns, and put them in {.fn subject_data}."
    ))
  }
}
