# Column names that spell out pairs of nodes.

pair_marks <- c("--", "->", "__", "..", "|", "~", ":", "-", "_", ".", " ")

# Read column names as pairs of nodes, if they spell out every edge once.
# `size` (integer): the number of nodes.
# `reading`: list with the flags `directed` and `diagonal`.
# Returns `NULL`, or a list of `nodes`, `from` and `to`.
parse_edge_names <- function(labels, size, reading) {
  if (length(labels) < 2 || anyNA(labels)) {
    return(NULL)
  }
  for (mark in pair_marks) {
    if (!grepl(mark, labels[1], fixed = TRUE)) next
    parts <- strsplit(labels, mark, fixed = TRUE)
    count <- unique(lengths(parts))
    if (length(count) != 1) next
    pairs <- pair_up(matrix(trimws(unlist(parts)), count), mark)
    if (is_complete(pairs, size, reading)) {
      return(pairs)
    }
  }
}

# Split names in half, less a prefix that they all share, as in `edge_1_2`.
# `parts`: character matrix with one column a name.
# `mark`: string that stood between the parts.
pair_up <- function(parts, mark) {
  if (nrow(parts) %% 2 == 1 && all(parts[1, ] == parts[1])) {
    parts <- parts[-1, , drop = FALSE]
  }
  if (nrow(parts) %% 2 == 1 || nrow(parts) == 0) {
    return(NULL)
  }
  half <- seq_len(nrow(parts) / 2)
  join <- function(rows) {
    do.call(paste, c(lapply(rows, function(i) parts[i, ]), sep = mark))
  }
  ends <- rbind(join(half), join(half + length(half)))
  # The first name is either the first edge of the upper or the lower triangle.
  if (isTRUE(ends[2, 1] == ends[2, 2] && ends[1, 1] != ends[2, 1])) {
    nodes <- unique(c(ends[2:1, ]))
  } else {
    nodes <- unique(c(ends))
  }
  list(nodes = nodes, from = ends[1, ], to = ends[2, ])
}

# `pairs`: list from `pair_up()`, or `NULL`.
is_complete <- function(pairs, size, reading) {
  if (length(pairs$nodes) != size || !all(nzchar(pairs$nodes))) {
    return(FALSE)
  }
  from <- match(pairs$from, pairs$nodes)
  to <- match(pairs$to, pairs$nodes)
  keys <- edge_keys(from, to, c(pairs["nodes"], reading["directed"]))
  !anyDuplicated(keys) && (reading$diagonal || all(from != to))
}

# Which names spell out every edge, among others that do not; else `NULL`.
#
# In `age, mean.fd, A.B, A.C, B.C, ...` the edges have the commonest number of
# points, and parts that recur.
paired_names <- function(labels, reading) {
  spell_all <- function(kept) {
    size <- nodes_for(sum(kept), reading$directed, reading$diagonal)
    looped <- nodes_for(sum(kept), reading$directed, TRUE)
    with_loops <- replace(reading, "diagonal", TRUE)
    !is.na(size) && !is.null(parse_edge_names(labels[kept], size, reading)) ||
      !is.na(looped) &&
        !is.null(parse_edge_names(labels[kept], looped, with_loops))
  }
  if (spell_all(rep(TRUE, length(labels)))) {
    return(rep(TRUE, length(labels)))
  }
  for (mark in pair_marks) {
    if (sum(grepl(mark, labels, fixed = TRUE)) < 3) next
    parts <- strsplit(labels, mark, fixed = TRUE)
    counts <- lengths(parts)
    kept <- counts == which.max(tabulate(counts[counts > 1]))
    words <- matrix(unlist(parts[kept]), ncol = sum(kept))
    times <- tabulate(match(words, words), length(words))[match(words, words)]
    # Each of n nodes is in n - 1 names.
    recurring <- times >= floor(sqrt(sum(kept)))
    kept[kept] <- colSums(matrix(recurring, ncol = sum(kept))) > 0
    # With names such as `Insula_L_Cuneus`, some edges would be left over.
    nodes <- unique(words[recurring])
    left <- vapply(parts[!kept], function(own) sum(own %in% nodes), 0)
    if (all(left < 2) && spell_all(kept)) {
      return(kept)
    }
  }
}
