# Which row of a user's table describes each node.

node_nouns <- "node|region|roi|parcel|area"

is_node_name <- function(names) {
  pattern <- "^(%s|label|name)s?([ ._-]?(name|label))?$"
  has_name(names, sprintf(pattern, node_nouns))
}

# A node table in the order of the nodes, with `node` first.
# `nodes`: character, or `NULL` if they have no names.
# `count` (integer): the number of nodes.
# `by` (string or `NULL`): the column of their names, or `"position"`.
match_node_table <- function(table, nodes, count = length(nodes), by = NULL) {
  tidy <- tidy_table(table)
  ids <- id_candidates(table, is_node_name, by)
  if (is.null(by) && has_background(ids, nodes, count)) {
    kept <- which(zero_based(ids) != "0")
    return(match_node_table(table[kept, , drop = FALSE], NULL, count))
  }
  key <- node_key(ids, nodes)
  found <- if (is.null(key)) {
    nodes_by_position(ids, tidy, nodes, count, is.null(by))
  } else {
    rows <- unlist(check_key(key, nodes, "node")$rows)
    # The column stays, unless it just repeats the nodes' names.
    same <- identical(folded_labels(key$ids[rows]), folded_labels(nodes)) &&
      (!is_row_count(nodes) || key$column %in% names(ids)[keys_nodes(ids)])
    list(column = if (same) key$column, rows = rows)
  }
  columns <- take_rows(tidy[!names(tidy) %in% found$column], found$rows)
  nodes <- nodes %||% found$ids %||% as.character(seq_len(count))
  join_columns(list(node = nodes), columns)
}

# As `find_key()`, with a row of its own for each node.
#
# Numbers from 0 or 1, as in `ROI1`, are positions. Any column of ranks would
# match them, and one of names need not.
# `ids`: list from `id_candidates()`.
node_key <- function(ids, nodes) {
  numbers <- drop_zeros(gsub("[^0-9]", "", nodes))
  counted <- is_numbering(numbers)
  declared <- attr(ids, "declared")
  hinted <- may_number_nodes(ids)
  suits <- vapply(seq_along(ids), function(k) {
    id <- drop_zeros(ids[[k]])
    if (anyNA(text_numbers(id[!is.na(id)]))) {
      return(!is_row_count(nodes))
    }
    if (counted) {
      return(hinted[k] && all(numbers %in% id))
    }
    any(numbers %in% id) || !is_numbering(id)
  }, NA)
  pair <- function(nodes, id) {
    found <- match_scans(nodes, id)
    shared <- found$rows %in% found$rows[duplicated(found$rows)]
    found$rows[shared | lengths(found$rows) > 1] <- list(NULL)
    found
  }
  ids <- structure(ids[suits], declared = declared[suits])
  key <- if (length(nodes) > 0) find_key(ids, nodes, pair, hinted[suits])
  # Where only some names match, each in its place, the rows are in order.
  found <- which(lengths(key$rows) > 0)
  in_order <- length(key$ids) == length(nodes) && all(unlist(key$rows) == found)
  if (!in_order || length(found) %in% c(0, length(nodes))) key
}

# Which columns say by their names that they identify the nodes.
keys_nodes <- function(ids) {
  attr(ids, "declared") | has_name(names(ids), "^(index|id|number)$")
}

may_number_nodes <- function(ids) {
  keys_nodes(ids) | attr(ids, "first") & vapply(ids, is_numbering, NA)
}

is_numbering <- function(id) is_row_count(id[natural_order(id)])

# The column of the nodes' numbers, if one of them is 0.
zero_based <- function(ids) {
  numbers <- ids[may_number_nodes(ids) | vapply(ids, is_numbering, NA)]
  Find(function(id) "0" %in% id && !anyDuplicated(id), numbers)
}

# Is the one row too many an atlas's row 0? If so, the user is told.
has_background <- function(ids, nodes, count) {
  spare <- length(zero_based(ids)) == count + 1 &&
    (is.null(nodes) || "0" %in% nodes && is_numbering(nodes))
  if (spare && is.null(nodes)) {
    notify("Left out row 0 of the table, as the atlas's background.")
  } else if (spare) {
    caution("order", c(
      "The nodes count from 0, and the table has one row too many. Its row 0 was
       left out, as the atlas's background.",
      i = "If node 0 is that row, name the column of numbers as {.arg by}."
    ))
  }
  spare
}

# `ids`: list from `id_candidates()`.
# `guessed` (flag): was it not the user who chose how to match?
# Returns a list of the `rows`; for nodes without names, their `ids` and the
# `column` of those.
nodes_by_position <- function(ids, table, nodes, count, guessed) {
  # A table that numbers its rows may have been sorted by something else.
  numbering <- vapply(ids, is_numbering, NA)
  numbered <- ids[numbering & may_number_nodes(ids)]
  distinct <- !vapply(ids, function(id) anyNA(id) || anyDuplicated(id) > 0, NA)
  worded <- vapply(ids, function(id) anyNA(text_numbers(id)), NA)
  # A few numbers may be a permutation by chance.
  shuffled <- numbering & count >= 10 & vapply(ids, function(id) {
    any(abs(diff(text_numbers(id))) != 1)
  }, NA)
  unused <- shuffled & length(numbered) == 0 |
    distinct & worded & length(nodes) > 0 & !is_row_count(nodes)
  rows <- rows_in_turn(table, count, "node", if (guessed && any(unused)) {
    paste("its column", listing(names(ids)[unused][1]), "could not be matched")
  })
  if (length(numbered) > 0) rows <- natural_order(numbered[[1]])
  # Words name a node better than numbers do.
  usable <- distinct & attr(ids, "declared")
  key <- c(ids[usable & worded], ids[usable])
  if (!is.null(nodes) || length(key) == 0) {
    return(list(rows = rows))
  }
  own <- check_node_names(key[[1]][rows], "The table")
  list(column = names(key)[1], rows = rows, ids = own)
}
