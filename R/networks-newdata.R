# Bringing new data into the layout of the training data.

#' @param newdata Anything that `as_networks()` takes, or one subject's edges.
#' @param layout The training layout.
#' @return Networks whose columns are those of `layout`.
#' @noRd
conform <- function(newdata, layout) {
  x <- raw_networks(newdata, layout)
  if (!is.null(x$layout$transform) && is.null(layout$transform) &&
    !is.null(layout$nodes)) {
    fail("transform", "The new data were transformed
      ({transform_label(x$layout$transform)}), but the training data were not.")
  }
  x <- transform_networks(x, layout$transform)
  columns <- match_edges(layout, x$layout)
  weights <- x$weights
  if (!identical(columns, seq_len(ncol(x)))) {
    weights <- weights[, columns, drop = FALSE]
  }
  new_networks(weights, x$subjects, layout)
}

#' Read new data with the options that the training data were read with
#' @inheritParams conform
#' @noRd
raw_networks <- function(newdata, layout) {
  if (inherits(newdata, "networks")) {
    return(check_object(newdata, "networks", "networks", "newdata"))
  }
  if (is_numeric_like(newdata) && is.null(dim(newdata)) &&
    !inherits(newdata, "dist")) {
    newdata <- t(newdata)
  }
  how <- do.call(
    reading_options, layout[c("directed", "order", "diagonal", "symmetrize")]
  )
  if (!is_table(newdata)) {
    return(convert_networks(newdata, how))
  }
  if (is_adjacency(newdata, layout)) {
    return(networks_from_list(list(newdata), how))
  }
  raw_table(numeric_table(newdata), layout, how)
}

#' Is a table one subject's matrix?
#' @param x A table.
#' @inheritParams conform
#' @noRd
is_adjacency <- function(x, layout) {
  if (nrow(x) != ncol(x) || nrow(x) < 2) {
    return(FALSE)
  }
  if (ncol(x) != layout$edges) {
    return(!any(colnames(x) %in% layout$labels))
  }
  ncol(x) == length(layout$nodes) && is_one_network(x)
}

#' @param weights Double matrix, subjects x edges.
#' @inheritParams conform
#' @param how List from `reading_options()`.
#' @noRd
raw_table <- function(weights, layout, how) {
  labels <- colnames(weights)
  size <- nodes_for(ncol(weights), how$directed, how$diagonal)
  if (!is.null(layout$nodes) && !is.na(size)) {
    # Names that match the training edges say more than any order.
    known <- !is.null(labels) && any(labels %in% edge_names(layout))
    if (!known || !is.null(parse_edge_names(labels, size, how))) {
      return(networks_from_table(weights, how))
    }
  }
  new_networks(weights, rownames(weights), bare_layout(ncol(weights), labels))
}

#' The column of `found` that holds each edge of `wanted`
#' @param wanted,found Layouts.
#' @noRd
match_edges <- function(wanted, found) {
  both_have_nodes <- !is.null(wanted$nodes) && !is.null(found$nodes)
  both_labelled <- !is.null(wanted$labels) && !is.null(found$labels)
  if (both_have_nodes && !both_labelled) {
    return(match_by_nodes(wanted, found))
  }
  if (both_labelled || share_names(wanted, found)) {
    return(match_by_names(edge_names(wanted), edge_names(found)))
  }
  if (found$edges != wanted$edges) {
    fail("shape", "The new data have {found$edges} edge{?s}, but {wanted$edges}
                   {?is/are} needed.")
  }
  seq_len(wanted$edges)
}

#' @inheritParams match_edges
#' @noRd
share_names <- function(wanted, found) {
  (!is.null(wanted$labels) || !is.null(found$labels)) &&
    any(edge_names(wanted) %in% edge_names(found))
}

#' @param wanted,found Character: edge names.
#' @noRd
match_by_names <- function(wanted, found) {
  if (identical(wanted, found)) {
    return(seq_along(wanted))
  }
  columns <- match(wanted, found)
  if (anyNA(columns)) {
    fail("edges", "The new data lack the edges
                   {listing(wanted[is.na(columns)])}.")
  }
  repeated <- c(wanted[duplicated(wanted)], found[duplicated(found)])
  if (any(repeated %in% wanted)) {
    fail("edges", "Edges cannot be matched by name, since {listing(repeated)}
                   repeat.")
  }
  columns
}

#' @inheritParams match_edges
#' @noRd
match_by_nodes <- function(wanted, found) {
  if (wanted$directed != found$directed) {
    fail("edges", "Directed and undirected networks cannot be matched.")
  }
  position <- seq_along(wanted$nodes)
  if (wanted$named_nodes && found$named_nodes) {
    position <- match(wanted$nodes, found$nodes)
    if (anyNA(position)) {
      fail("nodes", "The new data lack the nodes
                     {listing(wanted$nodes[is.na(position)])}.")
    }
  } else if (length(found$nodes) != length(position)) {
    fail("nodes", "The new data have {length(found$nodes)} nodes
      ({found$edges} edges), not {length(position)} ({wanted$edges} edges).")
  }
  from <- position[wanted$from]
  to <- position[wanted$to]
  if (identical(from, found$from) && identical(to, found$to)) {
    return(seq_along(from))
  }
  columns <- match(
    edge_keys(from, to, found), edge_keys(found$from, found$to, found)
  )
  if (anyNA(columns)) {
    fail("edges", "The new data lack the edges
                   {listing(edge_names(wanted, which(is.na(columns))))}.")
  }
  columns
}
