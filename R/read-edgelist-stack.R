# Edge lists as matrices on the union of their nodes.

# `count` (integer): the number of files.
# `fetch`: function from a file's position to its subjects' lists.
# Returns as `stack_matrices()`.
stack_edge_lists <- function(count, reading, fetch) {
  if (identical(reading$merge, "common")) {
    fail("nodes", "An edge list does not show which nodes its subject lacks.
                   Read all, and choose with {.code subset(x, nodes = )}.")
  }
  # For a cohort that does not fit in memory, each file is read twice.
  again <- !is.null(reading$backing) && count > 1
  lists <- unlist(lapply(seq_len(count), function(i) {
    own <- fetch(i)
    lapply(seq_along(own), function(k) {
      kept <- if (again) c("nodes", "name", "where") else names(own[[k]])
      c(own[[k]][kept], file = i, position = k)
    })
  }), recursive = FALSE)
  spelling <- one_spelling(lists)
  found <- unique(spelling)
  found <- found[natural_order(found)]
  nodes <- edgelist_nodes(found, reading)
  size <- length(nodes)
  held <- if (is.null(reading$backing)) length(lists) * size^2 / 2 else 0
  if (size > limits$nodes || held > limits$values) {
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
  open <- list(file = 0)
  stack_matrices(length(lists), reading, function(i) {
    edges <- lists[[i]]
    if (again) {
      if (open$file != edges$file) {
        open <<- list(file = edges$file, lists = fetch(edges$file))
      }
      edges <- open$lists[[edges$position]]
    }
    edges$nodes <- spelling[match(edges$nodes, names(spelling))]
    value <- edgelist_matrix(edges, nodes, reading$directed)
    list(list(value = value, name = edges$name, where = edges$where))
  })
}

# Each node's name, as it is first spelt, named by all its spellings.
#
# `Thalamus` in one file and `THALAMUS` in another are one node. If a subject
# has both, they are two.
# `lists` (list, one element a subject).
one_spelling <- function(lists) {
  sets <- unique(lapply(lists, `[[`, "nodes"))
  names <- unique(unlist(sets))
  keys <- folded_labels(names)
  apart <- keys %in% unlist(lapply(sets, function(own) {
    own <- keys[match(own, names)]
    own[duplicated(own)]
  }))
  first <- ifelse(apart, names, names[match(keys, keys)])
  if (any(first != names)) {
    notify("Nodes that differ only in case, spacing or accents were joined:
      {listing(names[first != names])} to {listing(first[first != names])}.")
  }
  if (any(apart)) {
    caution("nodes", "The nodes {listing(names[apart])} differ only in case,
      spacing or accents. They were kept apart, since one subject has both.")
  }
  stats::setNames(first, names)
}

# The nodes found, or more if `nodes` includes some without any edge.
# `found` (character).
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

# `found` (character): the union of the nodes, in natural order.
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

# `edges` (one subject's list).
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
