# A study's files are usually written alike. What was detected in one then holds
# for the next, which can go straight to fread() without detection.

# What the next file must share with this one, or `NULL` if it is not plain.
# `file`: `file_content()` of uncompressed UTF-8 text.
# `bytes` (raw): its content.
file_template <- function(file, path, bytes) {
  table <- file$table
  ends <- grepRaw("\n", bytes, fixed = TRUE, all = TRUE)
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

# fread() parses the first 100 lines twice, so small files go to it together.
batch_bytes <- 2^22

# Open a file that has the template's top, shape and row names; else `NULL`.
# `settings`: list from `file_settings()`. Its `memory` has the `template`, the
#   `queue` of all paths, and the tables that are `ready`.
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

# The tables of the first files that are like the template, named by path.
# Returns a list, or `NULL` if their cells are not alike.
alike_tables <- function(paths, template) {
  paths <- paths[cumprod(endsWith(paths, template$ending)) == 1]
  table <- template$file$table
  height <- length(table$lines)
  joined <- withr::local_tempfile()
  firsts <- cpp_join_files(
    enc2native(path.expand(paths)), 2 * template$size, template$top, height,
    enc2native(joined)
  )
  if (length(firsts) == 0) {
    return(list())
  }
  columns <- read_delimited(table$sep, 1, file = joined, skip = 0)
  if (!is_alike(columns, table$columns, length(firsts))) {
    return(NULL)
  }
  columns[[1]] <- tidy_cells(columns[[1]])
  firsts <- gsub("\r", "", firsts, fixed = TRUE, useBytes = TRUE)
  Encoding(firsts) <- "UTF-8"
  names(firsts) <- paths[seq_along(firsts)]
  Map(function(first, k) {
    table$first <- split_line(first, table$sep)
    table$columns <- lapply(columns, `[`, ((k - 1) * height + 1):(k * height))
    # Alone, a column of nothing would have been logical.
    for (j in setdiff(which(table$first %in% c("", "NA", "n/a")), 1)) {
      cells <- table$columns[j][[1]]
      if (all(is.na(cells) & !is.nan(cells))) table$columns[[j]] <- cells > 0
    }
    table
  }, firsts, seq_along(firsts))
}

# `columns`, `model` (lists of columns): those found, and the template's.
# `count` (integer): the number of files that they come from.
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
