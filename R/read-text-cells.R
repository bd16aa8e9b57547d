# The cells and columns of a text table.

split_line <- function(line, sep) {
  if (grepl("\"", line, fixed = TRUE)) {
    return(trimws(suppressWarnings(scan(
      text = line, what = "", sep = if (sep == " ") "" else sep, quote = "\"",
      na.strings = character(), quiet = TRUE, encoding = "UTF-8"
    ))))
  }
  cells <- strsplit(paste0(line, sep), sep, fixed = TRUE)[[1]]
  if (sep == " ") {
    return(cells[nzchar(cells)])
  }
  if (grepl(" ", line, fixed = TRUE)) trimws(cells) else cells
}

#' @param cells A column.
#' @noRd
is_empty_column <- function(cells) {
  if (is.character(cells)) {
    !any(nzchar(cells))
  } else {
    is.logical(cells) && all(is.na(cells))
  }
}

#' @param table List from `parse_table()`, or its beginning.
#' @noRd
refuse_ragged <- function(table, line, found, width) {
  fail("ragged", c(
    "{table$where} is ragged or truncated: line {line} has {found} cell{?s}, but
     the others have {width}.",
    i = "The separator is {listing(table$sep)}; if that is wrong, set
         {.arg sep}."
  ))
}

#' The columns that have a name or a cell
#' @param table List from `parse_table()`, or its beginning.
#' @noRd
used_columns <- function(table) {
  columns <- seq_along(table$columns)
  unnamed <- which(!nzchar(table$header %||% table$first))
  if (length(unnamed) == 0) {
    return(columns)
  }
  setdiff(columns, unnamed[vapply(table$columns[unnamed], is_empty_column, NA)])
}
