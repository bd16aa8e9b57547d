# Edge lists: from, to, a weight and perhaps a subject.

#' Which column is which
#' @inheritParams table_source
#' @return A list of column numbers: `from`, `to`, and maybe `subject` and
#'   `weight`.
#' @noRd
edgelist_roles <- function(table, settings) {
  left <- used_columns(table)
  if (length(left) < 2) {
    fail("shape", "{table$where} needs two columns of nodes.")
  }
  header <- tolower(table$header)
  left <- setdiff(left, which(header == ""))
  subject <- which(is_id_name(header) & !header %in% c("label", "name"))
  if (names_edge_ends(header)) {
    ends <- vapply(end_patterns, grep, 0L, header)
    # Gephi numbers the edges themselves in a column called Id.
    if (length(subject) == 1 && header[subject] == "id" &&
      !anyDuplicated(table$columns[[subject]])) {
      left <- setdiff(left, subject)
      subject <- NULL
    }
  } else {
    if (length(subject) == 0 && length(left) == 4) {
      subject <- left[if (is_label_column(table$columns[[left[4]]])) 4 else 1]
    }
    ends <- setdiff(left, subject)[1:2]
  }
  rest <- setdiff(left, c(ends, subject))
  if (length(subject) > 1 || anyNA(ends)) {
    fail("ambiguous", "{table$where} must have two columns of nodes and at most
                       one of subjects: call them from, to and subject.")
  }
  list(
    from = ends[[1]], to = ends[[2]], subject = subject,
    weight = weight_column(table, rest, settings$variable)
  )
}

#' @inheritParams table_source
#' @param rest Integer: the columns without another role.
#' @param variable String or `NULL`.
#' @noRd
weight_column <- function(table, rest, variable) {
  if (length(rest) <= 1 && is.null(variable)) {
    return(rest)
  }
  names <- table$header[rest] %||% as.character(rest)
  if (is.null(variable) && sum(tolower(names) == "weight") == 1) {
    return(rest[tolower(names) == "weight"])
  }
  rest[match(choose_variable(names, variable, table$where), names)]
}

#' @inheritParams table_source
#' @noRd
edgelist_source <- function(table, settings, name) {
  roles <- edgelist_roles(table, settings)
  from <- node_labels(table, roles$from)
  to <- node_labels(table, roles$to)
  if (xor(is_label_column(from), is_label_column(to)) && !any(from %in% to)) {
    fail("nodes", "{table$where}: columns {roles$from} and {roles$to} should
      both hold nodes, but only one has numbers. Head the columns from, to,
      weight and subject.")
  }
  nodes <- unique(c(from, to))
  edges <- list(
    from = match(from, nodes), to = match(to, nodes), line = table$lines,
    weight = rep(1, length(from))
  )
  if (length(roles$weight) > 0) {
    edges$weight <- table_numbers(table, roles$weight)[, 1]
  }
  subjects <- if (length(roles$subject)) {
    filled_cells(table, roles$subject)
  } else {
    name
  }
  rows <- split(seq_along(from), factor(subjects, unique(subjects)))
  lists <- Map(function(rows, name) {
    c(
      lapply(edges, `[`, rows),
      list(nodes = nodes, name = name, where = table$where)
    )
  }, rows, names(rows))
  list(
    kind = "edge list", lists = unname(lists),
    notes = if (!is.null(table$header)) "header"
  )
}

#' A column as text, in which no cell may be empty
#' @inheritParams table_source
#' @param column Integer.
#' @noRd
filled_cells <- function(table, column) {
  cells <- as.character(table$columns[[column]])
  empty <- which(is.na(cells) | cells == "")[1]
  if (!is.na(empty)) {
    fail("ragged", "{table$where}, line {table$lines[empty]}, has nothing in
                    column {column}.")
  }
  cells
}

#' Node names, with numbers in one spelling
#' @inheritParams filled_cells
#' @noRd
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

#' Stack edge lists on the union of their nodes
#' @param lists List of the `lists` of `edgelist_source()`.
#' @param reading List from `reading_options()`.
#' @noRd
stack_edge_lists <- function(lists, reading) {
  found <- unique(unlist(lapply(lists, `[[`, "nodes")))
  found <- found[natural_order(found)]
  nodes <- edgelist_nodes(found, reading)
  size <- length(nodes)
  if (size > limits$nodes || length(lists) * size^2 / 2 > limits$values) {
    fail("limit", "{lists[[1]]$where} and its like give {size} nodes for
      {length(lists)} subject{?s}. The limits are {limits$nodes} nodes and
      {limits$values} weights in all.")
  }
  warn_mixed_base(lists, found)
  names <- vapply(lists, `[[`, "", "name")
  if (anyDuplicated(names)) {
    fail("subjects", "Subject {listing(names[anyDuplicated(names)])} is in more
                      than one file.")
  }
  lists <- lists[natural_order(names)]
  stack_matrices(length(lists), reading, function(i) {
    edges <- lists[[i]]
    value <- edgelist_matrix(edges, nodes, reading$directed)
    list(list(value = value, name = edges$name, where = edges$where))
  })
}

#' The nodes found, or more if `nodes` includes some without any edge
#' @param found Character.
#' @inheritParams stack_edge_lists
#' @noRd
edgelist_nodes <- function(found, reading) {
  if (all(found %in% reading$nodes)) {
    return(reading$nodes)
  }
  if (isTRUE(reading$size > length(found))) {
    counts <- lapply(0:1, function(base) {
      as.character(seq_len(reading$size) - base)
    })
    possible <- Filter(function(count) all(found %in% count), counts)
    if (length(possible) == 1) {
      return(possible[[1]])
    }
    fail("ambiguous", "The edge lists use {length(found)} of the {reading$size}
      nodes, and it is unclear which. Give {.arg nodes} as the files write them,
      such as {.code 0:{reading$size - 1}}.")
  }
  found
}

#' @inheritParams stack_edge_lists
#' @param found Character: the union of the nodes, in natural order.
#' @noRd
warn_mixed_base <- function(lists, found) {
  if (!is_row_count(found) || found[1] != "0") {
    return(invisible())
  }
  lacking <- lapply(lists, function(edges) setdiff(found, edges$nodes))
  from_one <- vapply(lacking, identical, NA, "0")
  from_zero <- vapply(lacking, identical, NA, found[length(found)])
  if (any(from_one) && any(from_zero) && all(from_one | from_zero)) {
    caution("nodes", "{lists[[which(from_zero)[1]]]$where} seems to count nodes
      from 0, and {lower_first(lists[[which(from_one)[1]]]$where)} from 1. They
      were aligned by number all the same.")
  }
}

#' @param edges One subject's list.
#' @param nodes Character.
#' @param directed Flag.
#' @noRd
edgelist_matrix <- function(edges, nodes, directed) {
  size <- length(nodes)
  position <- match(edges$nodes, nodes)
  from <- position[edges$from]
  to <- position[edges$to]
  cells <- from + (to - 1L) * size
  twice <- anyDuplicated(cells)
  if (twice > 0) {
    fail("edges", "{edges$where}, line {edges$line[twice]}, repeats the edge
      {listing(nodes[c(from[twice], to[twice])])} of line
      {edges$line[match(cells[twice], cells)]}.")
  }
  value <- matrix(0, size, size, dimnames = list(nodes, NULL))
  value[cells] <- edges$weight
  # A list with each pair once stands for both directions.
  reverse <- to + (from - 1L) * size
  if (!directed && !any(reverse %in% cells & from != to)) {
    value[reverse] <- edges$weight
  }
  value
}
