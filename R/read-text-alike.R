# A study's files are usually written alike. What was detected in one then holds
# for the next, which can go straight to fread() without detection.

#' What the next file must share with this one, or `NULL` if it is not plain
#' @param file `file_content()` of uncompressed UTF-8 text.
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
      file = file, top = top, size = length(bytes),
      ending = sub("^.*?([.][[:alpha:]]+)?$", "\\1", path, perl = TRUE)
    )
  }
}

line_ends <- function(bytes) grepRaw("\n", bytes, fixed = TRUE, all = TRUE)

# fread() parses the first 100 lines twice, so small files go to it together.
batch_bytes <- 2^22

#' Open a file that has the template's top, shape and row names; else `NULL`
#' @param settings List from `file_settings()`. Its `memory` has the `template`,
#'   the `queue` of all paths, and the tables that are `ready`.
#' @noRd
open_alike <- function(path, where, settings) {
  memory <- settings$memory
  if (is.null(memory$template)) {
    return(NULL)
  }
  if (!path %in% names(memory$ready)) {
    later <- memory$queue[-seq_len(match(path, memory$queue, 0))]
    batch <- c(path, utils::head(later, batch_bytes %/% memory$template$size))
    memory$ready <- alike_tables(batch, memory$template)
    if (is.null(memory$ready) && length(batch) > 1) {
      # One file has spoilt the batch, and others may.
      memory$queue <- NULL
      memory$ready <- alike_tables(path, memory$template)
    }
  }
  file <- memory$template$file
  file$table <- memory$ready[[path]]
  if (is.null(file$table)) {
    return(NULL)
  }
  file$table$where <- where
  file
}

#' The tables of the first files that are like the template, named by path
#' @return A list, or `NULL` if their cells are not alike.
#' @noRd
alike_tables <- function(paths, template) {
  bodies <- list()
  for (path in paths) {
    body <- alike_body(path, template)
    if (is.null(body)) break
    bodies[[path]] <- body
  }
  if (length(bodies) == 0) {
    return(list())
  }
  joined <- withr::local_tempfile()
  connection <- file(joined, "wb")
  for (body in bodies) writeBin(body, connection)
  close(connection)
  table <- template$file$table
  height <- length(table$lines)
  columns <- read_delimited(table$sep, 1, file = joined, skip = 0)
  if (!is_alike(columns, table$columns, length(bodies))) {
    return(NULL)
  }
  columns[[1]] <- tidy_cells(columns[[1]])
  Map(function(body, k) {
    first <- rawToChar(body[seq_len(grepRaw("\n", body, fixed = TRUE) - 1)])
    first <- gsub("\r", "", first, fixed = TRUE, useBytes = TRUE)
    Encoding(first) <- "UTF-8"
    table$first <- split_line(first, table$sep)
    table$columns <- lapply(columns, `[`, ((k - 1) * height + 1):(k * height))
    # Alone, a column of nothing would have been logical.
    for (j in setdiff(which(table$first %in% c("", "NA", "n/a")), 1)) {
      cells <- table$columns[j][[1]]
      if (all(is.na(cells) & !is.nan(cells))) table$columns[[j]] <- cells > 0
    }
    table
  }, bodies, seq_along(bodies))
}

#' A file's rows as bytes, if it has the template's top and lines; else `NULL`
#' @noRd
alike_body <- function(path, template) {
  size <- file.size(path)
  if (!endsWith(path, template$ending) || file.access(path, 4) != 0 ||
    size > 2 * template$size) {
    return(NULL)
  }
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  top <- readBin(connection, "raw", length(template$top))
  body <- readBin(connection, "raw", size - length(top))
  ends <- line_ends(body)
  # fread() would take a spreadsheet's `#DIV/0!` for NaN.
  plain <- !has_zero_byte(body) && length(grepRaw("#", body, fixed = TRUE)) == 0
  alike <- plain && identical(top, template$top) &&
    length(ends) == length(template$file$table$lines) &&
    ends[length(ends)] == length(body)
  if (alike) body
}

#' @param columns,model Lists of columns: those found, and the template's.
#' @param count Integer: the number of files that they come from.
#' @noRd
is_alike <- function(columns, model, count) {
  if (!identical(lengths(columns), lengths(model) * count)) {
    return(FALSE)
  }
  first <- columns[[1]]
  other <- rapply(columns[-1], length, c("character", "Date", "POSIXct"))
  length(other) == 0 &&
    (identical(first, rep(model[[1]], count)) ||
      are_plain_numbers(first[!first %in% c(NA, missing_numbers)]))
}
