# Which row of a user's table describes each node.

is_node_name <- function(names) {
  has_name(
    names, "^(node|region|roi|parcel|area|label|name)s?([ ._-]?(name|label))?$"
  )
}

#' A node table in the order of the nodes, with `node` first
#' @param nodes Character, or `NULL` if they have no names.
#' @param count Integer: the number of nodes.
#' @noRd
match_node_table <- function(table, nodes, count = length(nodes)) {
  tidy <- tidy_table(table)
  table <- stats::setNames(table, names(tidy))
  ids <- if (ncol(tidy) > 0) id_candidates(table, is_node_name) else list()
  numbers <- grepl("^(index|id|number)$", names(tidy), ignore.case = TRUE)
  keys <- c(ids, lapply(table[numbers], id_text))
  key <- Position(function(id) {
    length(nodes) > 0 && all(nodes %in% id) && !anyDuplicated(id[id %in% nodes])
  }, keys)
  if (is.na(key)) {
    return(nodes_by_position(tidy, ids, keys, nodes, count))
  }
  rows <- match(nodes, keys[[key]])
  node_table(nodes, take_rows(tidy, rows), names(keys)[key])
}

#' @param ids,keys Lists: the columns of names, and those with the numbers too.
#' @noRd
nodes_by_position <- function(table, ids, keys, nodes, count) {
  declared <- ids[attr(ids, "declared")]
  # Numbers from 0 or 1 are positions rather than names.
  named <- !is.null(nodes) && !is_row_count(nodes)
  if (named && length(declared) > 0) {
    fail("names", c(
      "The table has no row, or no unique one, for node
       {listing(c(setdiff(nodes, declared[[1]]), nodes)[1])}.",
      i = "Its names are {listing(declared[[1]], 3)}. Without that column it is
           matched by position."
    ))
  }
  if (nrow(table) != count) {
    fail("names", "The table has {nrow(table)} row{?s}, but there are {count}
                   nodes.")
  }
  # A table that numbers its rows may have been sorted by something else.
  numbered <- Find(function(key) is_row_count(key[natural_order(key)]), keys)
  rows <- if (is.null(numbered)) seq_len(count) else natural_order(numbered)
  usable <- Filter(function(id) !anyNA(id) && !anyDuplicated(id), declared)
  table <- take_rows(table, rows)
  if (is.null(nodes) && length(usable) > 0) {
    nodes <- check_node_names(usable[[1]][rows], "The table")
    return(node_table(nodes, table, names(usable)[1]))
  }
  node_table(nodes %||% as.character(seq_len(count)), table, NULL)
}

#' @param table Data frame, one row a node.
#' @param key String or `NULL`: its column that `nodes` replaces.
#' @noRd
node_table <- function(nodes, table, key) {
  columns <- c(list(node = nodes), table[!names(table) %in% key])
  list2DF(stats::setNames(columns, make.unique(names(columns))))
}
