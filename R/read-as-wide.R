# Wide tables: one row a subject, one column an edge.

wide_source <- function(table, settings, name) {
  table <- promote_header(table, settings, has_numbered_header)
  used <- used_columns(table)
  # An index without a name may stand before the ids.
  index <- if (identical(table$header[used[1]], "")) used[1]
  stated <- id_column(table, used, index, settings$row_names)
  rest <- setdiff(used, c(stated, index))
  edges <- edge_columns(table, rest, settings$reading)
  scans <- scan_columns(table$header, which(is_id_name(table$header, TRUE)))
  names_by <- function(j, cells = filled_cells(table, j)) {
    scan_names(cells, table, scans[scans != j], settings$several)
  }
  id <- stated
  # A few rows of one file may differ in anything.
  if (is.null(settings$row_names) && !settings$several &&
    length(table$lines) > 2) {
    own <- if (!is.null(id)) names_by(id, id_text(table$columns[[id]]))
    id <- better_ids(table, id, own, setdiff(used, c(id, index, edges)))
  }
  weights <- table_numbers(table, edges)
  colnames(weights) <- table$header[edges]
  if (is.null(id) && ncol(weights) == 1) weights <- t(unname(weights))
  if (!is.null(id)) rownames(weights) <- names_by(id)
  repeated <- anyDuplicated(rownames(weights))
  if (repeated > 0) {
    fail("subjects", "{table$where}, line {table$lines[repeated]}, repeats the
                      subject {listing(rownames(weights)[repeated])}.")
  }
  check_summary_rows(weights, table)
  source <- wide_matrix_source(weights, settings, name, table$where)
  warn_not_edges(weights, layout_of(source$data), settings, table$where)
  rest <- setdiff(used, c(intersect(id, stated), index, edges))
  source$columns <- subject_columns(table, rest)
  if (!is.null(source$columns)) {
    source$notes <- c(source$notes, paste(
      listing(names(source$columns), 3), "put in the subject table"
    ))
  }
  rows <- natural_order(rownames(weights) %||% character())
  if (is.unsorted(rows) && identical(id, stated)) {
    source$data <- take_networks(source$data, rows)
    source$notes <- c(source$notes, "rows put in natural order")
  }
  source
}

# Warn where only their number says that the columns are edges.
#
# Their names are then no count, or it is the rows that are named for pairs.
warn_not_edges <- function(weights, layout, settings, where) {
  if (layout$named_nodes || !is.null(settings$form)) {
    return(invisible())
  }
  stems <- unique(gsub("[0-9]+", "", colnames(weights)))
  rows <- rownames(weights)
  turned <- length(rows) > 5 && !is.null(paired_names(rows, settings$reading))
  if (turned || length(stems) >= 10) {
    caution("roles", c(
      "{where}: the columns {listing(colnames(weights), 3)} were read as edges,
       though they name no pairs of nodes.",
      i = if (turned) "Its rows do: if they are the edges, transpose it.",
      i = "If the columns are the edges, {.code format = \"wide\"} says so."
    ))
  }
}

# Refuse a row whose values are a summary, and warn if its name suggests one.
#
# A name does if it says so, or if it is unlike `s1`, `s2` and so on.
check_summary_rows <- function(weights, table) {
  total <- summary_row(weights)
  if (!is.null(total)) {
    fail("subjects", "{table$where}, line {table$lines[total]}, is a summary and
      not a subject: the sum or the mean of the other rows. Remove it.")
  }
  names <- rownames(weights)
  named <- has_name(names, "^(total|sum|mean|average|median)s?( |$)")
  odd <- named & !all(named) | odd_names(as.character(names))
  if (any(odd)) {
    caution("summary", c(
      "{table$where}, line {listing(table$lines[odd])}: {listing(names[odd])}
       may be a summary, but was read as a subject.",
      i = "Remove it. If it is a subject, name it like the others."
    ))
  }
}

# The first row that is the sum or the mean of the subjects, or `NULL`.
#
# Such rows stand first or last, and have no digit in their names.
summary_row <- function(weights) {
  rows <- seq_len(nrow(weights))
  words <- grep("[0-9]", rownames(weights), invert = TRUE)
  Find(x = words[words == 1 | words > nrow(weights) - 6], function(row) {
    others <- if (row == 1) rows[-1] else rows[rows < row]
    if (length(words) < length(rows)) others <- setdiff(others, words)
    rest <- weights[others, , drop = FALSE]
    means <- colMeans(rest, na.rm = TRUE)
    gap <- function(values) mean(abs(values - weights[row, ]), na.rm = TRUE)
    # It may be rounded, but lies far closer than any subject does.
    nearest <- min(gap(means), gap(colSums(rest, na.rm = TRUE)))
    isTRUE(nearest < 0.1 * mean(abs(t(rest) - means), na.rm = TRUE))
  })
}

# The column that names the subjects by its name or its place, or `NULL`.
# `index` (integer or `NULL`): a first column without a name.
# `row_names` (flag or `NULL`): what the user said.
id_column <- function(table, used, index, row_names) {
  if (!is.null(row_names)) {
    return(if (row_names) used[1])
  }
  labels <- if (is_label_column(table$columns[[used[1]]])) used[1]
  found <- c(used[is_id_name(table$header[used], TRUE)], index, labels)
  if (length(found) > 0) found[1]
}

# That column, or else one of distinct ids where it repeats or is an index.
# `own` (character or `NULL`): the names that it gives.
# `others` (integer): the other columns that are no edges.
better_ids <- function(table, id, own, others) {
  better <- Find(function(j) {
    cells <- id_text(table$columns[[j]])
    named <- hints_at_id(table$header[j]) & has_name(table$header[j], "id$")
    !anyDuplicated(c(NA, "", cells)) &&
      (named || is_id_name(table$header[j]) || are_coded(cells))
  }, others)
  if (is.null(better) || length(own) > 0 && !anyDuplicated(own) &&
    !is_row_count(own)) {
    return(id)
  }
  if (!is_row_count(own) || table$header[id] == "") {
    return(better)
  }
  caution("order", c(
    "{table$where}: the subjects are named by {listing(table$header[id])}, which
     may only count the rows.",
    i = "If {listing(table$header[better])} holds their ids, remove the count
         from the file, or set {.fn rownames} to that column of
         {.fn subject_data}."
  ))
  id
}

# The columns of edges, among others such as `group` and `age`.
# `columns` (integer): all but the ids.
edge_columns <- function(table, columns, reading) {
  names <- table$header[columns]
  if (is.null(names)) {
    return(columns)
  }
  paired <- paired_names(names, reading)
  if (!is.null(paired)) {
    return(columns[paired])
  }
  # `e1, e2, ...` or `V1, V2, ...`
  stems <- gsub("[0-9]+", "0", names)
  counted <- stems == names(which.max(table(stems))) & grepl("0", stems)
  if (mean(counted) > 0.5 && holds_edges(sum(counted), reading) &&
    !any(grepl("0.*0", stems[counted]))) {
    # Sorted as text, they stand as `e1, e10, e11, e2`.
    numbers <- as.numeric(gsub("[^0-9]", "", names[counted]))
    gapless <- all(diff(sort(numbers)) == 1)
    return(columns[counted][if (gapless) order(numbers) else TRUE])
  }
  other <- hints_at_id(names) | is_variable_name(names)
  other[scan_columns(names, NULL)] <- TRUE
  text <- vapply(table$columns[columns], is_label_column, NA)
  # Where most columns are text, it is the numbers that are spoilt.
  columns[!other & !(text & mean(text) < 0.5)]
}

# Is it one vector of edges in each of several files, as from the UK Biobank, or
# a symmetric matrix in each row, as in the HCP's netmats?
# `values` (double matrix).
are_edge_rows <- function(values, settings) {
  vector <- min(dim(values)) == 1 && settings$several &&
    holds_edges(length(values), settings$reading)
  vector || are_whole_matrices(values)
}

# A source from a subjects x edges matrix.
wide_matrix_source <- function(weights, settings, name, where) {
  reading <- settings$reading
  reading["backing"] <- list(NULL)
  hidden <- hidden_diagonal(weights, reading)
  reading$size <- reading$size %||% hidden$size
  reading$order <- hidden$order %||% reading$order
  x <- tryCatch(
    networks_from_table(weights, reading, keep_dimnames = FALSE),
    acerl_error_shape = function(error) {
      fail("shape", "{where} is no table of subjects x edges.", parent = error)
    }
  )
  if (is.null(subject_names(x)) && nrow(x) == 1) {
    x <- with_subject_names(x, name)
  }
  layout <- layout_of(x)
  notes <- if (ncol(weights) == length(layout$nodes)^2) {
    "a matrix in each row"
  } else if (!layout$named_nodes || is.null(colnames(weights))) {
    c(
      if (ncol(weights) > ncol(x)) "diagonal dropped",
      paste0("edges taken in `order = \"", reading$order, "\"`")
    )
  }
  new_source("wide table", x, subject_names(x), notes = notes, count = nrow(x))
}
