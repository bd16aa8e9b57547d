# From bytes to lines of UTF-8 text.

# Encodings by a file's first bytes in hexadecimal: a byte-order mark, or three
# letters that each have a zero byte.
encoding_marks <- c(
  "UTF-32LE" = "^fffe0000", "UTF-32BE" = "^0000feff", "UTF-16LE" = "^fffe",
  "UTF-16BE" = "^feff", "UTF-8" = "^efbbbf",
  "UTF-16LE" = "^(....)*((?!00)..00){3}", "UTF-16BE" = "^(....)*(00(?!00)..){3}"
)

marked_encoding <- function(bytes) {
  opening <- paste(utils::head(bytes, 64), collapse = "")
  marked <- vapply(encoding_marks, grepl, NA, opening, perl = TRUE)
  if (any(marked)) names(which.max(marked))
}

# Text that is not UTF-8 is Windows-1252, unless it has a whole word beyond
# ASCII, or an accent in UTF-8 beside a byte that is not.
# `text` (string of undecoded bytes).
western_encoding <- function(text, where) {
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

# `encoding` (string or `NULL`): of text without a mark.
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
    encoding <- encoding %||%
      if (validUTF8(text)) "UTF-8" else western_encoding(text, where)
  }
  # iconv() stops at a zero, where it gives NA for any other fault.
  if (encoding != "UTF-8") {
    text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = \(e) NA)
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
