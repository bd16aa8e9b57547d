# Which row of a user's table describes each node.

node_nouns <- "node|region|roi|parcel|area"

is_node_name <- function(names) {
  pattern <- "^(%s|label|name)s?([ ._-]?(name|label))?$"
  has_name(names, sprintf(pattern, node_nouns))
}

#' A node table in the order of the nodes, with `node` first
#' @param nodes Character, or `NULL` if they have no names.
#' @param count Integer: the number of nodes.
#' @param by String or `NULL`: the column of their names, or `"position"`.
#' @noRd
match_node_table <- function(table, nodes, count = length(nodes), by = NULL) {
  tidy <- tidy_table(table)
  ids <- id_candidates(table, is_node_name, by)
  if (is.null(by) && has_background(ids, nodes, count)) {
    kept <- which(Find(counts_from_zero, ids) != "0")
    return(match_node_table(table[kept, , drop = FALSE], NULL, count))
  }
  found <- node_key(ids, nodes) %||%
    nodes_by_position(ids, tidy, nodes, count, is.null(by))
  columns <- take_rows(tidy[!names(tidy) %in% found$column], found$rows)
  nodes <- nodes %||% found$ids %||% as.character(seq_len(count))
  join_columns(list(node = nodes), columns)
}

#' The `column` that holds every node's name, and their `rows`; or `NULL`
#' @param ids List from `id_candidates()`.
#' @noRd
node_key <- function(ids, nodes) {
  # Numbers from 0 or 1 are positions, which any column of ranks would match.
  if (length(nodes) > 0 && is_row_count(nodes)) {
    ids <- ids[may_number_nodes(ids)]
  }
  for (spell in if (length(nodes) > 0) list(identity, folded_labels)) {
    for (k in seq_along(ids)) {
      rows <- unique_match(nodes, ids[[k]], spell)
      if (!anyNA(rows)) {
        return(list(column = names(ids)[k], rows = rows))
      }
    }
  }
}

may_number_nodes <- function(ids) {
  attr(ids, "declared") | has_name(names(ids), "^(index|id|number)$")
}

is_numbering <- function(id) is_row_count(id[natural_order(id)])

counts_from_zero <- function(id) "0" %in% id && is_numbering(id)

#' Is the one row too many an atlas's row 0? If so, the user is told.
#' @noRd
has_background <- function(ids, nodes, count) {
  spare <- any(vapply(ids, counts_from_zero, NA)) &&
    length(ids[[1]]) == count + 1 && (is.null(nodes) || counts_from_zero(nodes))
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

#' @param ids List from `id_candidates()`.
#' @param guessed Flag: was it not the user who chose how to match?
#' @return As `node_key()`, with the `ids` for nodes that lack names.
#' @noRd
nodes_by_position <- function(ids, table, nodes, count, guessed) {
  declared <- ids[attr(ids, "declared")]
  named <- !is.null(nodes) && !is_row_count(nodes)
  if (named && length(declared) > 0) {
    fail("names", c(
      "The table has no row, or no unique one, for node
       {listing(c(setdiff(nodes, declared[[1]]), nodes)[1])}.",
      i = "Its names are {listing(declared[[1]], 3)}. If its rows are in the
           nodes' order, set {.code by = \"position\"}."
    ))
  }
  check_row_count(table, count, "node")
  # A table that numbers its rows may have been sorted by something else.
  first <- names(ids) %in% names(table)[1]
  keys <- ids[guessed & (may_number_nodes(ids) | first)]
  numbered <- Find(is_numbering, keys)
  rows <- if (is.null(numbered)) seq_len(count) else natural_order(numbered)
  usable <- Filter(function(id) !anyNA(id) && !anyDuplicated(id), declared)
  # Words name a node better than numbers do.
  key <- c(Filter(function(id) anyNA(text_numbers(id)), usable), usable)
  if (!is.null(nodes) || length(key) == 0) {
    return(list(rows = rows))
  }
  own <- check_node_names(key[[1]][rows], "The table")
  list(column = names(key)[1], rows = rows, ids = own)
}
