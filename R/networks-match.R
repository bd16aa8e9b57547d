# Which column of one layout holds each edge of another.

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
