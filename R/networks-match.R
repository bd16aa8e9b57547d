# Which column of one layout holds each edge of another.

# The column of `found` that holds each edge of `wanted`.
# `wanted`, `found` (layouts).
match_edges <- function(wanted, found) {
  if (identical(wanted, found)) {
    return(seq_len(wanted$edges))
  }
  if (has_mangled_names(wanted, found$labels)) {
    return(match_by_names(make.names(edge_names(wanted)), found$labels))
  }
  both_have_nodes <- !is.null(wanted$nodes) && !is.null(found$nodes)
  both_labelled <- !is.null(wanted$labels) && !is.null(found$labels)
  if (both_have_nodes && !both_labelled) {
    return(match_by_nodes(wanted, found))
  }
  if (!is.null(wanted$labels) || !is.null(found$labels)) {
    names <- edge_names(wanted)
    labels <- turned_like(edge_names(found), names)
    if (both_labelled || any(names %in% labels)) {
      return(match_by_names(names, labels))
    }
  }
  if (found$edges != wanted$edges) {
    fail("shape", "The new data have {found$edges} edge{?s}, but {wanted$edges}
                   {?is/are} needed.")
  }
  seq_len(wanted$edges)
}

# Are these our edge names after `read.csv()`, as `X1..2` is `1--2`?
has_mangled_names <- function(wanted, labels) {
  names <- if (!is.null(labels)) edge_names(wanted)
  !all(names %in% labels) && all(make.names(names) %in% labels)
}

# Edge names, with `B--A` as `A--B` where that is how `names` has it.
turned_like <- function(labels, names) {
  absent <- which(!labels %in% names)
  turned <- sub("^(.+)--(.+)$", "\\2--\\1", labels[absent])
  replace(labels, absent[turned %in% names], turned[turned %in% names])
}

# `wanted`, `found` (character): edge names.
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

match_by_nodes <- function(wanted, found) {
  if (wanted$directed != found$directed) {
    fail("edges", "Directed and undirected networks cannot be matched.")
  }
  position <- node_positions(wanted, found)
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

# The node of `found` that is each node of `wanted`.
node_positions <- function(wanted, found) {
  size <- length(found$nodes)
  # What was subset from nodes without names is called by its old positions.
  by_name <- if (found$named_nodes) {
    wanted$named_nodes
  } else {
    identical(wanted$numbered_from, size) && size != length(wanted$nodes)
  }
  if (by_name) {
    position <- match(wanted$nodes, found$nodes)
    if (anyNA(position)) {
      fail("nodes", "The new data lack the nodes
                     {listing(wanted$nodes[is.na(position)])}.")
    }
    return(position)
  }
  if (size != length(wanted$nodes)) {
    fail("nodes", "The new data have {size} nodes ({found$edges} edges), not
                   {length(wanted$nodes)} ({wanted$edges} edges).")
  }
  # Names that count the nodes are their positions, in whatever order they come.
  counted <- natural_order(found$nodes)
  if (is_row_count(found$nodes[counted])) counted else seq_len(size)
}
