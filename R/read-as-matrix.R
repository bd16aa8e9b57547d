# A text table as one nodes x nodes matrix.

matrix_source <- function(table, settings, name) {
  used <- used_columns(table)
  if (identical(table$header[1:2], connectogram_corner)) used <- used[-1]
  used <- used[used >= (later_node_column(table, used) %||% 0)]
  table <- promote_header(table, settings, has_numbered_header)
  labelled <- settings$row_names %||% has_row_names(table, used)
  labels <- if (labelled) table$columns[[used[1]]]
  columns <- if (labelled) used[-1] else used
  values <- restore_gaps(table, columns, labelled)
  if (nrow(values) != ncol(values)) refuse_oblong(dim(values), table$where)
  dimnames(values) <- list(labels, table$header[columns])
  new_source(
    "matrix", list(subject_item(values, name, where = table$where)), name,
    notes = c(if (!is.null(table$header)) "header", if (labelled) "row names")
  )
}

# The column that names the rest, where others stand before it, or `NULL`.
later_node_column <- function(table, used) {
  lead <- length(used) - length(table$lines)
  nodes <- table$header[used[-seq_len(max(lead, 1))]]
  if (lead > 1 && setequal(table$columns[[used[lead]]], nodes)) used[lead]
}

# Is a first row of numbers a row of names?
has_numbered_header <- function(table) {
  used <- used_columns(table)
  row <- table$first[used]
  if (length(row) < 3 || length(table$lines) < 2 || !are_numbered(row[-1])) {
    return(FALSE)
  }
  numbers <- plain_numbers(row[-1])
  rising <- !is.unsorted(numbers)
  counting <- all(diff(numbers) == 1) && numbers[1] %in% 0:2
  column <- table$columns[[used[1]]]
  if (length(column) == length(row) && setequal(row[-1], column[-1])) {
    return(is_corner(table, used, rising, counting))
  }
  if (!looks_numeric(row[1])) {
    # A header that counts its columns, above names or above a table cut short.
    return(counting && (row[1] == "" || length(column) >= length(row)))
  }
  are_numbered(row) && is_spare_row(table, used, counting)
}

# Is the table a better matrix without its first row?
is_spare_row <- function(table, used, counting) {
  spare <- length(table$columns[[used[1]]]) - length(used)
  counting && spare != 0 ||
    spare == 1 && is_symmetric(table_numbers(table, used)[-1, ])
}

# Where the first row and column agree: are they names, or the first node?
# `rising`, `counting` (flags): do they rise, and by steps of one?
is_corner <- function(table, used, rising, counting) {
  corner <- table$first[used[1]]
  diagonal <- vapply(seq_along(used), function(i) {
    as.character(table$columns[[used[i]]][i])
  }, "")
  gaps <- all(is.na(diagonal) | diagonal %in% missing_numbers)
  # Few weights can rise by chance, and many cannot.
  many <- length(used) > 10
  numbers <- counting || rising && many
  # `#DIV/0!` and `ca. 0` may be a weight that is spoilt, and no heading.
  spoilt <- grepl("\\p{Nd}|^#.*[!?]$", corner, perl = TRUE)
  verdict <- if (is_text(corner) || corner == "" && !gaps) {
    if (numbers || !spoilt) TRUE else NA
  } else if (corner == "") {
    if (numbers) TRUE else if (rising) NA else FALSE
  } else {
    if (rising && many) NA else FALSE
  }
  if (is.na(verdict)) {
    fail("ambiguous", c(
      "{table$where}: the first row and column could be node numbers or
       weights.",
      i = "Set {.arg header} to TRUE or FALSE."
    ))
  }
  verdict
}

has_row_names <- function(table, used) {
  column <- table$columns[[used[1]]]
  if (is_label_column(column) || identical(table$header[used[1]], "")) {
    return(TRUE)
  }
  if (length(used) != length(column) + 1 || !are_numbered(column)) {
    return(FALSE)
  }
  # Otherwise it may be a matrix that has lost its last row.
  is_row_count(column) || setequal(column, table$header[used[-1]]) ||
    is_symmetric(table_numbers(table, used[-1]))
}

# The weights, with the empty rows and columns that belong to the matrix.
#
# Where `NA` is written as nothing, a missing node or the blank half of a
# triangle looks like an empty row.
# `columns` (integer): the columns that are not empty.
# `labelled` (flag): do the rows have names?
restore_gaps <- function(table, columns, labelled) {
  values <- table_numbers(table, columns)
  lines <- table$lines
  if (!labelled && length(table$blank) > 0) lines <- sort(c(lines, table$blank))
  rows <- match(table$lines, lines)
  places <- if (is.null(table$header)) {
    columns - labelled
  } else {
    seq_along(columns)
  }
  size <- max(rows, places, 0)
  if (size == length(rows) && size == length(places) || size > length(lines)) {
    return(values)
  }
  whole <- matrix(NA_real_, size, size)
  whole[rows, places] <- values
  gaps <- is.na(whole)
  fits <- identical(rowSums(!gaps) == 0, colSums(!gaps) == 0) ||
    all(gaps[upper.tri(gaps)]) || all(gaps[lower.tri(gaps)])
  wide_enough <- size <= length(table$columns) - labelled
  named <- is.null(table$header) || size == length(columns)
  if (all(fits, wide_enough, named)) whole else values
}

# `size` (integer): rows and columns.
refuse_oblong <- function(size, where) {
  fail("shape", c(
    "{where} is not square: it has {size[1]} row{?s} and {size[2]} column{?s} of
     numbers.",
    i = if (size[1] < size[2] && size[1] > 1) "It may be truncated.",
    i = if (size[2] == 0) "If its cells were not told apart, set {.arg sep}.",
    i = if (abs(diff(size)) == 1) {
      "If its first row or column holds names, set {.arg header} or
       {.arg row_names}."
    },
    i = "For time points x regions, use {.fn read_timeseries}. For subjects x
         edges or an edge list, set {.arg format} to \"wide\" or \"edgelist\"."
  ))
}
