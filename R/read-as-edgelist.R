# Edge lists: from, to, a weight and perhaps a subject.

edgelist_source <- function(table, settings, name) {
  roles <- edgelist_roles(table)
  from <- node_labels(table, roles$from)
  to <- node_labels(table, roles$to)
  if (xor(is_label_column(from), is_label_column(to)) && !any(from %in% to)) {
    refuse_roles(table, "nodes", "has numbers in only one column of nodes")
  }
  if (is.null(table$header %||% settings$header)) warn_header(table, from, to)
  long <- length(roles$subject) > 0
  ids <- if (long) filled_cells(table, roles$subject) else rep(name, length(to))
  subjects <- scan_names(ids, table, roles$scans, settings$several)
  described <- if (long) subject_level(table, roles$rest, subjects)
  described <- described[!table$header[described] %in% settings$variable]
  weight <- weight_column(
    table, setdiff(roles$rest, described), settings$variable
  )
  weights <- rep(1, length(from))
  if (length(weight) > 0) weights <- table_numbers(table, weight)[, 1]
  rows <- split(seq_along(from), factor(subjects, unique(subjects)))
  lists <- Map(function(rows, name) {
    nodes <- unique(c(from[rows], to[rows]))
    list(
      nodes = nodes, from = match(from[rows], nodes),
      to = match(to[rows], nodes), weight = weights[rows],
      line = table$lines[rows], name = name, where = table$where
    )
  }, rows, names(rows))
  new_source(
    "edge list", unname(lists), names(rows),
    subject_columns(table, c(roles$scans, described), !duplicated(subjects)),
    notes = c(
      if (!is.null(table$header)) "header",
      sprintf("subjects from %s", lapply(table$header[roles$subject], listing)),
      if (length(weight) == 0) "no weights"
    )
  )
}

# Warn of a first row of words that are the only nodes not to recur.
warn_header <- function(table, from, to) {
  if (length(from) < telling_rows || !all(is_text(table$first))) {
    return(invisible())
  }
  nodes <- c(from, to)
  if (identical(setdiff(nodes, nodes[duplicated(nodes)]), c(from[1], to[1]))) {
    caution("roles", c(
      "{table$where}: {listing(table$first)} was read as an edge, though it may
       be a header.",
      i = "Set {.arg header} to TRUE or FALSE."
    ))
  }
}

# Node names, with numbers in one spelling.
node_labels <- function(table, column) {
  cells <- filled_cells(table, column)
  distinct <- unique(cells)
  if (is_label_column(distinct)) {
    return(cells)
  }
  numbers <- plain_numbers(distinct)
  bad <- which(!is_whole(numbers) | numbers < 0 | numbers > limits$node_number)
  if (length(bad) > 0) {
    node <- distinct[bad[1]]
    fail("limit", "{table$where}, line {table$lines[match(node, cells)]}, has
      the node {listing(node)}. Node numbers must be whole, from 0 to the limit
      of {as.integer(limits$node_number)}.")
  }
  as.character(as.integer(numbers))[match(cells, distinct)]
}
