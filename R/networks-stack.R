# Subjects' matrices, written one by one into networks.

# `x`: numeric array with three dimensions.
networks_from_array <- function(x, reading) {
  axis <- subject_axis(x) %||% 3
  subjects <- dimnames(x)[[axis]]
  stack_matrices(dim(x)[axis], reading, function(i) {
    list(subject_item(array_slice(x, axis, i), subjects[i], i))
  })$networks
}

# `x` (list of matrices or graphs).
networks_from_list <- function(x, reading) {
  if (length(x) == 0) fail("shape", "The list holds no networks.")
  stack_matrices(length(x), reading, function(i) {
    list(subject_item(x[[i]], names(x)[i], i, variable = reading$variable))
  })$networks
}

# Stack matrices one at a time, so that only the result is held in memory.
# `count` (integer): the number of sources.
# `fetch`: function from a source's position to a list of `subject_item()`s, or
#   of functions that give one.
# Returns a list of the `networks` and the triangles that were `mirrored`.
stack_matrices <- function(count, reading, fetch) {
  if (!is.null(reading$merge)) {
    fetch <- on_same_nodes(count, reading$merge, fetch)
  }
  first <- NULL
  mirrored <- subjects <- character()
  used <- 0
  for (i in seq_len(count)) {
    items <- fetch(i)
    if (is.null(first)) {
      first <- if (is.function(items[[1]])) items[[1]]() else items[[1]]
      size <- nrow(first$value)
      layout <- complete_layout(
        size, settle_nodes(rownames(first$value), size, reading), reading
      )
      cells <- edge_cells(layout)
      # Names given by the user may reorder the nodes.
      if (setequal(layout$nodes, rownames(first$value))) {
        rownames(first$value) <- layout$nodes
      }
      expected <- count - 1 + length(items)
      writer <- weights_writer(expected, layout$edges, reading$backing)
    }
    for (item in items) {
      if (is.function(item)) item <- item()
      used <- used + 1
      item$value <- align_nodes(item, first)
      edges <- matrix_edges(item, cells, layout)
      writer$put(edges$weights, used)
      mirrored <- union(mirrored, edges$mirrored)
      subjects[used] <- item$name %||% NA
    }
  }
  weights <- writer$finish(used)
  if (all(is.na(subjects))) subjects <- NULL
  list(networks = new_networks(weights, subjects, layout), mirrored = mirrored)
}

# One subject's matrix in the node order of the first.
# `item`, `first`: lists from `subject_item()`.
align_nodes <- function(item, first) {
  nodes <- rownames(item$value)
  wanted <- rownames(first$value)
  if (identical(nodes, wanted) && nrow(item$value) == nrow(first$value)) {
    return(item$value)
  }
  position <- match_labels(wanted, nodes)
  if (!is.null(position)) {
    return(item$value[position, position])
  }
  lacks <- setdiff(wanted, nodes)
  adds <- setdiff(nodes, wanted)
  named <- !is.null(nodes) && !is.null(wanted)
  # Then it is one atlas, and the remedy is not to choose among the files.
  overlap <- named && length(lacks) < length(wanted) / 2
  fail(c("nodes", if (overlap) "atlas"), c(
    "{item$where} has other nodes than {lower_first(first$where)}.",
    x = if (nrow(item$value) != nrow(first$value)) {
      "It has {nrow(item$value)} nodes, not {nrow(first$value)}."
    },
    x = if (named && length(lacks) > 0) "It lacks {listing(lacks)}.",
    x = if (named && length(adds) > 0) "It adds {listing(adds)}.",
    x = if (is.null(nodes) != is.null(wanted)) {
      "Only one of the two names its nodes, so they cannot be aligned."
    },
    i = if (overlap) {
      "{.code nodes = \"common\"} keeps the nodes that all subjects have, and
       {.code nodes = \"all\"} keeps every one, with NA where it is absent."
    }
  ))
}

# A `fetch` whose matrices have the "common" nodes of another's, or "all".
on_same_nodes <- function(count, merge, fetch) {
  force(fetch)
  made <- function(item) if (is.function(item)) item() else item
  each <- unlist(recursive = FALSE, lapply(seq_len(count), function(i) {
    lapply(fetch(i), function(item) {
      rownames(made(item)$value) %||% fail("nodes", "{made(item)$where} does not
        name its nodes, which {.code nodes = \"{merge}\"} needs.")
    })
  }))
  # The fullest matrix gives the order.
  labels <- unlist(each[order(-lengths(each))])
  spelling <- folded_labels(labels)
  holders <- tabulate(match(spelling, spelling), length(spelling))
  nodes <- labels[holders >= if (merge == "all") 1 else length(each)]
  if (length(nodes) < 2) fail("nodes", "No two nodes are common to all.")
  check_network_size(length(nodes), "The union of the nodes")
  function(i) {
    lapply(fetch(i), function(item) {
      function() {
        item <- made(item)
        at <- match(folded_labels(nodes), folded_labels(rownames(item$value)))
        item$value <- `dimnames<-`(item$value[at, at], list(nodes, NULL))
        item
      }
    })
  }
}
