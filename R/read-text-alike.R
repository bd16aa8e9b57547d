# A study's files are usually written alike. What was detected in one then holds
# for the next, which can go straight to fread() and takes half the time.

#' What the next file must share with this one, or `NULL` if it is not plain
#' @param file `file_content()` of uncompressed UTF-8 text.
#' @param path String.
#' @param bytes Raw: its content.
#' @noRd
file_template <- function(file, path, bytes) {
  table <- file$table
  ends <- line_ends(bytes)
  lines <- table$lines
  plain <- table$sep != ";" && is.null(table$dec) && all(diff(lines) == 1) &&
    length(ends) == lines[length(lines)] && length(table$columns) > 5 &&
    !any(vapply(table$columns[-1], is.character, NA))
  if (plain) {
    top <- bytes[seq_len(c(0, ends)[lines[1]])]
    list(
      file = file, top = top, count = length(ends),
      ending = sub("^.*?([.][[:alpha:]]+)?$", "\\1", path, perl = TRUE)
    )
  }
}

#' @param bytes Raw.
#' @noRd
line_ends <- function(bytes) grepRaw("\n", bytes, fixed = TRUE, all = TRUE)

#' Open a file that has the template's top, shape and row names; else `NULL`
#' @inheritParams read_bytes
#' @param settings List from `file_settings()`, which remembers the template.
#' @noRd
open_alike <- function(path, where, settings) {
  template <- settings$memory$template
  if (is.null(template) || !endsWith(path, template$ending)) {
    return(NULL)
  }
  bytes <- attempt(readBin(path, "raw", file.size(path)), where, "a file")
  ends <- line_ends(bytes)
  if (length(ends) != template$count || ends[length(ends)] != length(bytes) ||
    !begins_with(bytes, template$top) || has_zero_byte(bytes)) {
    return(NULL)
  }
  file <- template$file
  table <- file$table
  start <- table$lines[1]
  columns <- read_delimited(table$sep, 1, file = path, skip = start - 1)
  if (!is_alike(columns, table$columns)) {
    return(NULL)
  }
  first <- rawToChar(bytes[(length(template$top) + 1):(ends[start] - 1)])
  first <- gsub("\r", "", first, fixed = TRUE, useBytes = TRUE)
  Encoding(first) <- "UTF-8"
  file$table$first <- split_line(first, table$sep)
  file$table$columns <- c(list(tidy_cells(columns[[1]])), columns[-1])
  file$table$where <- where
  file
}

#' @param columns,model Lists of columns: those found, and the template's.
#' @noRd
is_alike <- function(columns, model) {
  if (!identical(lengths(columns), lengths(model))) {
    return(FALSE)
  }
  first <- columns[[1]]
  all(vapply(columns[-1], is_numeric_like, NA)) &&
    (identical(first, model[[1]]) ||
      are_plain_numbers(first[!first %in% c(NA, missing_marks)]))
}
