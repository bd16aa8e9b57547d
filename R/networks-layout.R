# A layout says what each column of a subjects x edges matrix is, and how raw
# data become such a matrix. Networks and fits both hold one. Beside the fields
# of `bare_layout()` it may have `steps`, a `node_table` without the names, and
# `numbered_from`: the count of unnamed nodes that its own were taken from.

# `edges` (integer): the number of columns.
# `labels` (character or `NULL`): the user's own names for the columns.
bare_layout <- function(edges, labels = NULL) {
  list(
    edges = edges, labels = labels, nodes = NULL, named_nodes = FALSE,
    from = NULL, to = NULL, directed = FALSE, diagonal = FALSE,
    order = "upper", symmetrize = "error", transform = NULL
  )
}

# The layout of all edges among some nodes.
# `size` (integer): the number of nodes.
# `nodes` (character or `NULL`): their names.
complete_layout <- function(size, nodes, reading) {
  if (size < 2) fail("shape", "A network needs at least 2 nodes, not {size}.")
  ends <- edge_ends(size, reading$directed, reading$diagonal)
  layout <- bare_layout(length(ends$from))
  layout$nodes <- nodes %||% as.character(seq_len(size))
  layout$named_nodes <- !is.null(nodes)
  layout[c("from", "to")] <- ends
  kept <- c("directed", "diagonal", "order", "symmetrize")
  layout[kept] <- reading[kept]
  layout
}

# The row and column of each edge, column by column.
# `size` (integer): the number of nodes.
edge_ends <- function(size, directed, diagonal) {
  heights <- if (directed) rep(size, size) else seq_len(size)
  from <- sequence(heights)
  to <- rep(seq_len(size), heights)
  kept <- diagonal | from != to
  list(from = from[kept], to = to[kept])
}

# The number of nodes that have `edges` edges, or `NA`.
nodes_for <- function(edges, directed, diagonal) {
  near <- floor(sqrt(edges * (2 - directed))) + -1:1
  counts <- near * (near - 1) / (2 - directed) + diagonal * near
  near[counts == edges & near >= 2][1]
}

# One number for each pair of nodes.
# `layout` (a layout with nodes).
edge_keys <- function(from, to, layout) {
  size <- as.double(length(layout$nodes))
  if (layout$directed) {
    return(from + (to - 1) * size)
  }
  pmin(from, to) + (pmax(from, to) - 1) * size
}

# Where each edge of a layout stands in data whose edges run row by row.
# `layout` (a complete layout).
lower_positions <- function(layout) order(order(layout$from, layout$to))

# `edges` (integer): positions.
# Returns character, or `NULL` for a bare matrix without column names.
edge_names <- function(layout, edges = seq_len(layout$edges)) {
  if (!is.null(layout$labels) || is.null(layout$nodes)) {
    return(layout$labels[edges])
  }
  paste(
    layout$nodes[layout$from[edges]], layout$nodes[layout$to[edges]],
    sep = if (layout$directed) "->" else "--"
  )
}

subset_layout <- function(layout, edges) {
  for (field in c("labels", "from", "to")) {
    layout[field] <- list(layout[[field]][edges])
  }
  layout$edges <- length(edges)
  layout
}

# A nodes x nodes matrix of one value an edge.
# `layout` (a layout with nodes), `values` (numeric, one an edge).
# `fill`: number for the cells of no edge.
node_matrix <- function(layout, values, fill = 0) {
  size <- length(layout$nodes)
  result <- matrix(fill, size, size, dimnames = rep(list(layout$nodes), 2))
  result[cbind(layout$from, layout$to)] <- values
  if (!layout$directed) result[cbind(layout$to, layout$from)] <- values
  result
}

# `purpose` (string): the subject of the message.
require_nodes <- function(layout, purpose) {
  if (is.null(layout$nodes)) {
    fail("nodes", c(
      "{purpose} needs nodes, and a bare matrix has none.",
      i = "Pass the data through {.fn as_networks} first, which says which
           nodes each edge joins."
    ))
  }
}

# `nodes` (atomic vector of node names).
# `where` (string): whose they are.
check_node_names <- function(nodes, where) {
  nodes <- enc2utf8(as.character(nodes))
  if (anyNA(nodes) || !all(nzchar(nodes))) {
    fail("nodes", "{where}: node {which(is.na(nodes) | nodes == '')[1]} has no
                   name.")
  }
  if (anyDuplicated(nodes)) {
    fail("nodes", "{where}: node names must differ, but
                   {listing(unique(nodes[duplicated(nodes)]))} repeat.")
  }
  nodes
}

# The sum of `values` over the edges at each node; a loop counts once.
# `layout` (a layout with nodes), `values` (numeric, one an edge).
sum_by_node <- function(layout, values) {
  nodes <- seq_along(layout$nodes)
  totals <- rowsum(
    c(values, values * (layout$from != layout$to), 0 * nodes),
    c(layout$from, layout$to, nodes)
  )
  unname(totals[, 1])
}

# The node names to use: those asked for, else those found.
# `found` (character or `NULL`): the names in the data.
# `size` (integer): the number of nodes in the data.
settle_nodes <- function(found, size, reading) {
  if (!is.null(reading$size) && reading$size != size) {
    fail("nodes", "{.arg nodes} gives {reading$size} nodes, but the data have
                   {size}.")
  }
  shared <- reading$nodes %in% found
  # Numbers that overlap, such as 0:3 and 1:4, are a plain renaming.
  if (any(shared) && !all(shared) && !all(grepl("^[0-9]+$", found))) {
    moved <- shared & reading$nodes != found
    if (any(moved)) {
      fail("nodes", c(
        "{.arg nodes} neither reorders nor renames the nodes of the data.",
        i = "{listing(reading$nodes[!shared])} would be new, and
             {listing(reading$nodes[moved])} would move."
      ))
    }
  }
  reading$nodes %||% found
}

# A layout on some of its nodes, in a given order.
# `layout`: a layout whose edges all lie among those nodes.
# `kept` (integer): their positions.
take_nodes <- function(layout, kept) {
  if (!layout$named_nodes && !identical(kept, seq_along(layout$nodes))) {
    layout$numbered_from <- length(layout$nodes)
    layout$named_nodes <- TRUE
  }
  layout$nodes <- layout$nodes[kept]
  layout$from <- match(layout$from, kept)
  layout$to <- match(layout$to, kept)
  if (!is.null(layout$node_table)) {
    layout$node_table <- take_rows(layout$node_table, kept)
  }
  layout
}

# The names of the nodes that some edges join.
#
# A bare table has no nodes, but its columns may be named like `A--B`.
# Returns a list of `from` and `to`, which are `NA` where nothing tells.
edge_nodes <- function(layout, edges = seq_len(layout$edges)) {
  if (!is.null(layout$nodes)) {
    return(lapply(layout[c("from", "to")], function(ends) {
      layout$nodes[ends[edges]]
    }))
  }
  labels <- layout$labels[edges] %||% rep("", length(edges))
  parts <- strsplit(labels, "--|->")
  parts[lengths(parts) != 2] <- list(c(NA_character_, NA))
  ends <- list(from = vapply(parts, `[`, "", 1), to = vapply(parts, `[`, "", 2))
  # Names that are no pairs of nodes are given as they are.
  if (!all(grepl("^.+(--|->).+$", layout$labels))) ends$name <- labels
  ends
}
