# From bytes to lines of UTF-8 text.

# The encoding that a byte-order mark, or the pattern of zero bytes, shows.
# Returns a string, or `NULL`.
marked_encoding <- function(bytes) {
  marks <- list(
    "UTF-32LE" = c(255, 254, 0, 0), "UTF-32BE" = c(0, 0, 254, 255),
    "UTF-16LE" = c(255, 254), "UTF-16BE" = c(254, 255),
    "UTF-8" = c(239, 187, 191)
  )
  zero <- bytes[seq_len(min(length(bytes), 400))] == 0
  if (bytes[1] < 239 && !any(zero)) {
    return(NULL)
  }
  marked <- vapply(marks, begins_with, NA, bytes = bytes)
  halves <- c(mean(zero[c(FALSE, TRUE)]), mean(zero[c(TRUE, FALSE)]))
  found <- c(
    names(marks)[marked], names(marks)[3:4][which(halves - rev(halves) > 0.7)]
  )
  if (length(found) > 0) found[1]
}

# UTF-8 if the text is valid as that, else Windows-1252 if it looks Western.
# `text` (string of undecoded bytes).
unmarked_encoding <- function(text, where) {
  if (validUTF8(text)) {
    return("UTF-8")
  }
  # A whole word beyond ASCII, or an accent in UTF-8 beside a byte that is not.
  foreign <- "[\\x80-\\xff]{4}|\\xc3[\\x80-\\xbf]"
  if (grepl(foreign, text, perl = TRUE, useBytes = TRUE)) {
    lines <- strsplit(text, "\r\n?|\n", useBytes = TRUE)[[1]]
    fail("encoding", c(
      "{where}: line {which(!validUTF8(lines))[1]} is not UTF-8, and the file
       does not look like Windows-1252.",
      i = "Set {.arg encoding}, such as \"CP1251\" or \"GBK\"."
    ))
  }
  "Windows-1252"
}

# `encoding` (string, or `NULL` to detect it).
# Returns a list of the `lines` in UTF-8, and the `encoding`.
decode_lines <- function(bytes, encoding, where) {
  binary <- function() {
    fail("file", c(
      "{where} is binary, not text, and in no format that is read.",
      i = reader_advice
    ))
  }
  if (length(bytes) > .Machine$integer.max) {
    fail("limit", "{where} is over the limit of 2 GB for one text file.")
  }
  encoding <- marked_encoding(bytes) %||% encoding
  if (!isTRUE(grepl("^UTF-?(16|32)|^UCS", toupper(encoding)))) {
    if (has_zero_byte(bytes)) binary()
    text <- rawToChar(bytes)
    encoding <- encoding %||% unmarked_encoding(text, where)
  }
  if (encoding != "UTF-8") {
    text <- tryCatch(
      iconv(list(bytes), encoding, "UTF-8"),
      error = function(e) NA
    )
  }
  if (length(grepRaw("[\001-\010\016-\031]", utils::head(bytes, 500))) > 0 &&
    (is.na(text) || grepl("[\001-\010\016-\031]", text, useBytes = TRUE))) {
    binary()
  }
  if (is.na(text) || !validUTF8(text)) {
    fail("encoding", "{where} is not valid {encoding} text. If it is not
                      truncated or binary, set {.arg encoding}.")
  }
  if (length(grepRaw("\r", bytes, fixed = TRUE)) > 0) {
    text <- gsub("\r+\n?", "\n", text, perl = TRUE, useBytes = TRUE)
  }
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  Encoding(lines) <- "UTF-8"
  if (isTRUE(startsWith(lines[1], "\ufeff"))) {
    lines[1] <- substring(lines[1], 2, 1e9)
  }
  # The fence around text that was copied from Markdown.
  lines[startsWith(lines, "```")] <- ""
  # The end-of-file mark of DOS.
  list(lines = lines[lines != "\032"], encoding = encoding)
}
