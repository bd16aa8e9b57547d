# What a text table is: a matrix, an edge list or a wide table.

# A table's content, as a `new_source()`.
# `table`: list from `parse_table()`.
# `name` (string): the subject that the file stands for.
table_source <- function(table, settings, name) {
  form <- settings$form %||% detect_form(table, settings)
  switch(form,
    matrix = matrix_source(table, settings, name),
    edgelist = edgelist_source(table, settings, name),
    wide = wide_source(table, settings, name)
  )
}

detect_form <- function(table, settings) {
  used <- used_columns(table)
  header <- table$header[used]
  first <- table$columns[[used[1]]]
  if (names_edge_ends(header)) {
    return("edgelist")
  }
  # Rows named after the columns, or rows and columns counted alike.
  if (!is.null(header) &&
    mean(first %in% header | make.names(first) %in% header) > 0.5) {
    return("matrix")
  }
  if (!is.null(later_node_column(table, used))) {
    return("matrix")
  }
  if (is_wide(table, used, settings$reading) ||
    is_bare_wide(table, used, settings)) {
    return("wide")
  }
  listed <- length(used) %in% 2:20 && is_edgelist(table, used)
  if (listed) "edgelist" else "matrix"
}

is_wide <- function(table, used, reading) {
  header <- table$header[used]
  rows <- length(table$lines)
  size <- function(edges) nodes_for(edges, reading$directed, reading$diagonal)
  names_pairs <- function(labels) {
    !is.na(size(length(labels))) &&
      !is.null(parse_edge_names(labels, size(length(labels)), reading))
  }
  if (length(header) < 3) {
    return(FALSE)
  }
  if (names_pairs(header) || names_pairs(header[-1])) {
    return(TRUE)
  }
  headed <- any(heads_subjects(header))
  if (rows == length(header) - 1) {
    return(headed && tolower(header[1]) != "id")
  }
  length(header) > 4 && (headed || has_ids_and_edges(table, used, reading) ||
    rows != length(header) && !is.null(paired_names(header, reading)))
}

# Beside a column of ids, are there as many as a network has edges?
has_ids_and_edges <- function(table, used, reading) {
  hinted <- used[hints_at_id(table$header[used])]
  text <- used[vapply(table$columns[used], is.character, NA)]
  labels <- text[vapply(table$columns[text], is_label_column, NA)]
  # A plain matrix has neither, and is spared the search for its edges.
  if (length(c(hinted, labels)) == 0) {
    return(FALSE)
  }
  index <- used[1][table$header[used[1]] == ""]
  edges <- edge_columns(table, setdiff(used, index), reading)
  # A square may be a matrix, with its nodes' names in a later column.
  later <- vapply(table$columns[labels], anyDuplicated, 0L) == 0 &
    length(table$lines) != length(edges)
  leading <- labels <= used[1 + length(index)]
  ids <- setdiff(c(hinted, labels[leading | later]), edges)
  length(ids) > 0 && holds_edges(length(edges), reading)
}

# Is a table without a header plainly rows of edges?
# `used` (integer): its columns.
is_bare_wide <- function(table, used, settings) {
  size <- c(length(table$lines), length(used))
  if (!is.null(table$header) || size[1] == size[2] || max(size) < 6 ||
    is_label_column(table$columns[[used[1]]])) {
    return(FALSE)
  }
  if (min(size) > 1 && sqrt(size[2]) %% 1 != 0 || size[2] %in% 2:4) {
    return(FALSE)
  }
  are_edge_rows(table_numbers(table, used), settings)
}

# Is a table of few columns, without a telling header, an edge list?
# `used` (integer): its columns.
is_edgelist <- function(table, used) {
  columns <- table$columns[used]
  text <- vapply(columns, is_label_column, NA)
  if (length(used) > 4) {
    sets <- lapply(columns[text], unique)
    return(any(lengths(Map(intersect, sets[-1], sets[-length(sets)])) > 2))
  }
  whole <- vapply(columns, function(a) {
    mean(is_whole(utils::head(a, 200))) > 0.5
  }, NA)
  rows <- length(table$lines)
  if (sum(text) >= 2) {
    return(TRUE)
  }
  if (length(used) == 4) {
    return(
      rows > 4 && any(all(text[1], whole[2:3]), all(text[4], whole[1:2]))
    )
  }
  if (!all(whole[1:2])) {
    return(FALSE)
  }
  if (rows != length(used)) {
    return(TRUE)
  }
  values <- table_numbers(table, used)
  if (!is_symmetric(values) && !is_triangular(values)) {
    fail("ambiguous", c(
      "{table$where} could be an edge list or a {rows} x {rows} matrix.",
      i = "Set {.arg format} to \"edgelist\" or \"matrix\"."
    ))
  }
  FALSE
}
