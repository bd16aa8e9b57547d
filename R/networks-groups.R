# Groups of nodes, such as brain systems, and edge values summed up by them.

# More groups than this can be neither named nor told apart in a picture.
most_node_groups <- 50

# The group of each node.
# `layout` (a layout with nodes).
# `by` (what the user gave): columns of the node table, or one value a node.
# Returns a data frame of factors without unused levels: the `group`, and the
# first and last of the columns that make it up, `outer` and `inner`.
node_groups <- function(layout, by, most = most_node_groups) {
  if (inherits(by, "node_communities")) by <- by$membership
  table <- layout_nodes(layout)
  if (is.character(by) && length(by) %in% seq_len(nrow(table) - 1) &&
    is.null(names(by))) {
    columns <- node_columns(table, by, "{.arg by}")
  } else {
    if (!is_plain_vector(by)) {
      refuse(by, "by", "a column of the node table, or one group a node")
    }
    columns <- list(match_by_name(by, layout$nodes, "by", "node"))
    if (length(columns[[1]]) != nrow(table)) {
      fail("nodes", "{.arg by} has length {length(by)}, but there are
                     {nrow(table)} nodes.")
    }
  }
  columns <- lapply(unname(columns), function(values) {
    values <- addNA(as_classes(replace(values, values %in% "", NA)), TRUE)
    levels(values)[is.na(levels(values))] <- "(none)"
    values
  })
  groups <- interaction(columns, drop = TRUE, sep = " ", lex.order = TRUE)
  if (nlevels(groups) > most) {
    fail("nodes", "{.arg by} makes {nlevels(groups)} groups of nodes, and at
                   most {most} can be shown.")
  }
  data.frame(
    group = groups, outer = columns[[1]], inner = columns[[length(columns)]]
  )
}

# Some columns of a node table.
# `table`: data frame from `layout_nodes()`.
# `columns` (character).
# `purpose` (string): a cli template for what needs them.
node_columns <- function(table, columns, purpose) {
  absent <- setdiff(columns, names(table))
  if (length(absent) > 0) {
    fail("nodes", c(
      paste(purpose, "needs {listing(absent)} in the node table, which has
                      {listing(names(table), 10)}."),
      i = "Attach a table with {.code node_data(x) <- table} before fitting or
           testing."
    ))
  }
  table[columns]
}

# The mean value of the edges between each two groups.
# `layout` (a layout with nodes), `groups` (factor, one a node).
# `values`: numeric, one an edge. `NA` is left out.
# `chosen` (integer): the positions of the edges to count.
# Returns a data frame of `row` and `column` (the groups' numbers), `value` and
# `count`, for the pairs that have a value. Undirected pairs come twice.
group_means <- function(layout, groups, values, chosen = NULL) {
  size <- nlevels(groups)
  from <- as.integer(groups)[layout$from]
  to <- as.integer(groups)[layout$to]
  known <- is.finite(values)
  sums <- cbind(replace(values, !known, 0), known, seq_along(from) %in% chosen)
  cell <- from + size * (to - 1L)
  if (!layout$directed) {
    sums <- rbind(sums, sums[from != to, , drop = FALSE])
    cell <- c(cell, (to + size * (from - 1L))[from != to])
  }
  sums <- unname(rowsum(sums, cell))
  cell <- sort(unique(cell)) - 1L
  means <- data.frame(
    row = cell %% size + 1L, column = cell %/% size + 1L,
    value = sums[, 1] / sums[, 2], count = sums[, 3]
  )
  means[sums[, 2] > 0, ]
}

# The same means as a groups x groups matrix, with `NA` where there is no value.
group_matrix <- function(layout, groups, values) {
  means <- group_means(layout, groups, values)
  size <- nlevels(groups)
  result <- matrix(NA_real_, size, size)
  dimnames(result) <- rep(list(levels(groups)), 2)
  replace(result, cbind(means$row, means$column), means$value)
}

# Does the node table have systems, and few enough to show?
has_systems <- function(layout) {
  length(unique(layout$node_table[["system"]])) %in% 2:most_node_groups
}
