# Rows that hold more than the edges: the diagonal too, or a whole matrix.

# Could so many columns be the edges of networks, with or without more?
holds_edges <- function(count, reading) {
  !is.na(nodes_for(count, reading$directed, reading$diagonal)) ||
    isTRUE(reading$size^2 == count)
}

# Is each row a whole matrix, as in the HCP's `netmats1.txt`?
# `weights`: double matrix, one row a subject.
are_whole_matrices <- function(weights) {
  size <- sqrt(ncol(weights))
  rows <- seq_len(min(nrow(weights), 5))
  symmetric <- function(i) {
    value <- matrix(weights[i, ], size)
    # MNE fills one triangle. In a sparse row that could be chance.
    is_symmetric(value) || size > 3 && is_triangular(value) &&
      sum(value != 0, na.rm = TRUE) >= 0.9 * choose(size, 2)
  }
  size >= 3 && size %% 1 == 0 && all(vapply(rows, symmetric, NA)) &&
    length(unique(c(weights[rows, -seq(1, size^2, size + 1)]))) > 2
}

holds_whole_matrices <- function(weights, reading) {
  if (reading$directed && reading$diagonal) {
    return(FALSE)
  }
  if (is.null(reading$size)) {
    return(are_whole_matrices(weights))
  }
  reading$size^2 == ncol(weights)
}

networks_from_rows <- function(weights, reading) {
  size <- sqrt(ncol(weights))
  looped <- list(directed = TRUE, diagonal = TRUE)
  pairs <- parse_edge_names(colnames(weights), size, looped)
  stack_matrices(nrow(weights), reading, function(i) {
    value <- matrix(weights[i, ], size, byrow = reading$order == "lower")
    if (!is.null(pairs)) {
      dimnames(value) <- list(pairs$nodes, pairs$nodes)
      value[cbind(pairs$from, pairs$to)] <- weights[i, ]
    }
    list(subject_item(value, rownames(weights)[i], i))
  })$networks
}

# Do so many columns fit the nodes asked for only with their diagonal?
has_spare_diagonal <- function(count, reading) {
  !reading$diagonal && !reading$directed &&
    isTRUE(reading$size * (reading$size + 1) / 2 == count)
}

# `x` (networks with their diagonal).
without_loops <- function(x) {
  x <- take_networks(x, edges = which(x$layout$from != x$layout$to))
  with_fields(x, layout = replace(x$layout, "diagonal", FALSE))
}

# A diagonal shows, in the first `subjects`, by one value that is `elsewhere` in
# a smaller share of the cells, or by lying `above` a larger share of the edges.
diagonal_signs <- list(subjects = 20, elsewhere = 0.1, above = 0.9)

first_subjects <- function(weights) {
  weights[seq_len(min(nrow(weights), diagonal_signs$subjects)), , drop = FALSE]
}

# The `size` and `order` of networks whose diagonal is among the columns.
#
# nilearn keeps it by default. The 15 columns of 5 nodes then pass for 6 nodes,
# but columns 1, 3, 6, 10 and 15 are all 0.7071.
# Returns a list, or `NULL` if nothing shows that.
hidden_diagonal <- function(weights, reading) {
  looped <- looped_size(weights, reading)
  if (is.na(looped)) {
    return(NULL)
  }
  labelled <- list(directed = FALSE, diagonal = TRUE)
  if (!is.null(parse_edge_names(colnames(weights), looped, labelled))) {
    return(list(size = looped, order = reading$order))
  }
  some <- first_subjects(weights)
  for (order in union(reading$order, c("upper", "lower"))) {
    loops <- loop_columns(looped, order)
    value <- unique(signif(c(some[, loops]), 6))
    # A sparse or binary network has the same value in most other columns.
    elsewhere <- mean(signif(some[, -loops], 6) %in% value)
    if (length(value) == 1 && elsewhere < diagonal_signs$elsewhere) {
      return(list(size = looped, order = order))
    }
  }
}

# The nodes that the columns would have with a diagonal, where that is open.
looped_size <- function(weights, reading) {
  size <- nodes_for(ncol(weights), FALSE, TRUE)
  settled <- reading$directed || reading$diagonal || !is.null(reading$size) ||
    is.na(size) || size < 4 || nrow(weights) == 0
  if (settled) {
    return(NA)
  }
  pairs <- parse_edge_names(colnames(weights), size + 1, reading)
  if (is.null(pairs)) size else NA
}

# `size` (integer): the number of nodes.
# `order`: string, as in `as_networks()`.
loop_columns <- function(size, order) {
  if (order == "upper") cumsum(seq_len(size)) else cumsum(c(1, size:2))
}

# Warn of a diagonal that is constant, or that stands out as variances do.
warn_hidden_diagonal <- function(weights, reading) {
  size <- looped_size(weights, reading)
  if (is.na(size)) {
    return(invisible())
  }
  order <- hidden_diagonal(weights, reading)$order
  loops <- loop_columns(size, order %||% reading$order)
  typical <- colMeans(first_subjects(weights))
  above <- mean(abs(typical[-loops]) < min(typical[loops]), na.rm = TRUE)
  variances <- isTRUE(above > diagonal_signs$above && size >= 5)
  if (!is.null(order) || variances) {
    caution("diagonal", c(
      "Columns {listing(loops)} look like the diagonal of {size} nodes, but were
       taken for edges of {size + 1}.",
      i = "To drop the diagonal, set {.code nodes = {size}, order =
           {listing(order %||% reading$order)}}. If they are edges, set
           {.code nodes = {size + 1}}."
    ))
  }
}
