# Delimited text, in any encoding and with any separator.

open_text <- function(path, where, settings) {
  bytes <- read_bytes(path, where)
  text <- decode_lines(bytes, settings$encoding, where)
  table <- parse_table(text$lines, settings, where)
  file <- file_content(
    table = table, notes = c(text$encoding, separator_name(table$sep))
  )
  if (text$encoding == "UTF-8" && length(bytes) == file.size(path)) {
    settings$memory$template <- file_template(file, path, bytes)
  }
  file
}

# The lines of a text file, in UTF-8.
# `encoding` (string, or `NULL` to detect it).
text_lines <- function(path, where, encoding = NULL) {
  decode_lines(read_bytes(path, where), encoding, where)$lines
}

separator_name <- function(sep) {
  names <- c("\t" = "tabs", " " = "spaces", "," = "commas", ";" = "semicolons")
  if (sep %in% names(names)) names[[sep]] else paste("separator", sep)
}
