# The cells and columns of a text table.

# Rows of cells, named by their line. A quoted cell may hold line breaks.
# `sep`: string. A space stands for any run of spaces and tabs.
split_rows <- function(lines, sep) {
  mark <- paste0("\\Q", sep, "\\E")
  if (sep == " ") {
    lines <- trimws(lines)
    mark <- " \t"
  }
  cell <- sprintf(
    "(?: *\"(?:[^\"]++|\"\")*+\" *?|[^%s\n]*+)(?:[%s]%s|\n)",
    mark, mark, if (sep == " ") "+" else ""
  )
  text <- paste0(lines, "\n", collapse = "")
  cells <- regmatches(text, gregexpr(cell, text, perl = TRUE, useBytes = TRUE))
  cells <- cells[[1]]
  Encoding(cells) <- "UTF-8"
  before <- function(counts) cumsum(c(0, counts))[seq_along(counts)]
  row <- before(endsWith(cells, "\n"))
  line <- 1 + before(nchar(gsub("[^\n]+", "", cells)))
  cells <- trimws(substr(cells, 1, nchar(cells) - 1), whitespace = "\\h")
  quoted <- grepl("^\".*\"$", cells)
  inner <- substr(cells[quoted], 2, nchar(cells[quoted]) - 1)
  cells[quoted] <- trimws(gsub("\"\"", "\"", inner), whitespace = "\\h")
  stats::setNames(split(cells, row), line[!duplicated(row)])
}

# One row of `split_rows()`, and quickly where it has no quotes.
split_line <- function(line, sep) {
  if (grepl("\"", line, fixed = TRUE)) {
    return(split_rows(line, sep)[[1]])
  }
  cells <- strsplit(paste0(line, sep), sep, fixed = TRUE)[[1]]
  if (sep == " ") {
    return(cells[nzchar(cells)])
  }
  if (grepl(" ", line, fixed = TRUE)) trimws(cells) else cells
}

# `cells` (a column).
is_empty_column <- function(cells) {
  if (is.character(cells)) {
    !any(nzchar(cells))
  } else {
    is.logical(cells) && all(is.na(cells))
  }
}

# `table`: list from `parse_table()`, or its beginning.
refuse_ragged <- function(table, line, found, width) {
  fail("ragged", c(
    "{table$where} is ragged or truncated: line {line} has {found} cell{?s}, but
     the others have {width}.",
    i = "The separator is {listing(table$sep)}; if that is wrong, set
         {.arg sep}."
  ))
}

# The columns that have a name or a cell.
# `table`: list from `parse_table()`, or its beginning.
used_columns <- function(table) {
  columns <- seq_along(table$columns)
  unnamed <- which(!nzchar(table$header %||% table$first))
  if (length(unnamed) == 0) {
    return(columns)
  }
  setdiff(columns, unnamed[vapply(table$columns[unnamed], is_empty_column, NA)])
}
