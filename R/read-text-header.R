# The top of a text table: titles, and the header in its many forms.

# Find where titles and the header end.
# `rows` (integer): the lines with content.
# `width` (integer): the cells in a row of data.
# `header` (flag or `NULL`): what the user said.
# Returns a list of the `header` or `NULL`, and the `last` line above the data.
split_top <- function(lines, rows, width, sep, header) {
  top <- list(last = 0)
  for (row in utils::head(rows[-length(rows)], 20)) {
    cells <- split_line(lines[row], sep)
    text <- is_text(cells)
    first <- is.null(top$header)
    worded <- sum(text) >= max(1, sum(nzchar(cells)) / 2)
    if (all(first, worded, width > 1) && is_title(cells, width)) {
      top$last <- row
      next
    }
    # R writes a header one cell short.
    expected <- first && (header %||% (length(cells) == width - 1))
    evident <- !isFALSE(header) && any(text) &&
      is_header(cells, text, lines[rows[rows > row]], sep, top$header)
    if (!expected && !evident) break
    top <- list(header = cells, last = row)
  }
  top
}

# Does a line have text where the data have numbers?
# `below` (character): the lines under it.
# `above` (character or `NULL`): a header found above it.
is_header <- function(cells, text, below, sep, above) {
  # pandas heads a stacked matrix `level_0,level_1,0`.
  stacked <- "level_1" %in% cells && cells[length(cells)] == "0"
  if (stacked || names_edge_ends(cells) ||
    identical(cells[1:2], connectogram_corner)) {
    return(TRUE)
  }
  labels <- is_text(split_line(below[length(below)], sep))[seq_along(cells)]
  numeric <- which(!labels & nzchar(cells))
  if (sum(text[numeric]) <= length(numeric) / 2) {
    return(FALSE)
  }
  # A row of data whose numbers are spoilt must not vanish as a header. It shows
  # by following the header, or by naming nodes that other rows name too.
  if (!is.null(above)) {
    if (names_edge_ends(above) || anyDuplicated(cells[numeric])) {
      return(FALSE)
    }
  }
  ends <- which(labels)
  length(ends) < 2 || length(cells) > 5 || !any(cells[ends] %in% unlist(
    lapply(utils::head(below, 2000), function(line) split_line(line, sep)[ends])
  ))
}

# DSI Studio's connectogram has a number and a name before each row and column.
connectogram_corner <- c("data", "data")

# A header that looks like a comment, as in `#2001 #2002`, or `NULL`.
# `comments` (character): the comment lines above the data.
# `table`: list from `parse_table()`, or its beginning.
comment_header <- function(comments, table) {
  if (length(comments) == 0) {
    return(NULL)
  }
  line <- trimws(comments[length(comments)], whitespace = " ")
  cells <- split_line(line, table$sep)
  # Among spaces, the words of a comment could pass for names.
  sure <- table$sep != " " || all(startsWith(cells, "#"))
  if (length(cells) == length(table$columns) && length(cells) > 1 && sure) {
    trimws(sub("^#", "", cells))
  }
}

# A header with one name a column.
# `line` (integer): the header's line.
fit_header <- function(header, table, line) {
  width <- length(table$columns)
  fits <- length(header) >= width && !any(nzchar(header[-seq_len(width)]))
  if (is.null(header) || fits) {
    return(header[seq_len(width)])
  }
  # A short line of numbers is a header only if they name the rows too.
  is_names <- any(is_text(header)) || identical(header, table$columns[[1]])
  if (length(header) != width - 1 || !is_names) {
    refuse_ragged(table, line, length(header), width)
  }
  if (is_empty_column(table$columns[[width]])) c(header, "") else c("", header)
}

# Make a first row of numbers the header, if the form says that it is one.
# `test`: function from the table to a flag.
promote_header <- function(table, settings, test) {
  if (!is.null(table$header) || !is.null(settings$header) || !test(table)) {
    return(table)
  }
  table$header <- table$first
  table$columns <- lapply(table$columns, `[`, -1)
  table$blank <- table$blank[table$blank > table$lines[1]]
  table$lines <- table$lines[-1]
  table
}
