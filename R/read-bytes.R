# From a file to its bytes, its kind of container, and its lines of text.

#' A file's content, decompressed
#' @param path String.
#' @param where String: how messages call the file.
#' @noRd
read_bytes <- function(path, where) {
  size <- file.size(path)
  if (is.na(size) || size == 0) fail("file", "{where} is empty.")
  bytes <- attempt(readBin(path, "raw", size), where, "a file")
  gzip <- begins_with(bytes, c(0x1f, 0x8b))
  if (!gzip && !begins_with(bytes, "BZh9") && !begins_with(bytes, "\xfd7zXZ")) {
    return(bytes)
  }
  connection <- gzfile(path, "rb")
  on.exit(close(connection))
  pieces <- list()
  repeat {
    piece <- attempt(
      readBin(connection, "raw", min(8 * size, 2^26)), where, "compressed data"
    )
    if (length(piece) == 0) break
    pieces[[length(pieces) + 1]] <- piece
  }
  content <- unlist(pieces)
  # A gzip file ends with the length of its content; R does not check it.
  if (gzip && whole_number(utils::tail(bytes, 4)) > length(content)) {
    fail("file", "{where} is truncated: its compressed data end early.")
  }
  if (length(content) == 0) fail("file", "{where} is empty.")
  content
}

#' Evaluate another package's reader, for which a warning is a failure too
#' @param reading Expression.
#' @inheritParams read_bytes
#' @param kind String: what the file was taken for.
#' @noRd
attempt <- function(reading, where, kind) {
  result <- tryCatch(reading, error = identity, warning = identity)
  if (inherits(result, "condition")) {
    fail("file", c(
      "{where} cannot be read as {kind}: it may be truncated or damaged.",
      x = "{conditionMessage(result)}"
    ))
  }
  result
}

#' @param bytes Raw.
#' @param prefix String, or numeric byte values.
#' @noRd
begins_with <- function(bytes, prefix) {
  prefix <- if (is.character(prefix)) charToRaw(prefix) else as.raw(prefix)
  length(bytes) >= length(prefix) && identical(bytes[seq_along(prefix)], prefix)
}

#' @param bytes Raw.
#' @noRd
has_zero_byte <- function(bytes) {
  length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0
}

#' An unsigned number
#' @param bytes Raw.
#' @param big Flag: is the most significant byte first?
#' @noRd
whole_number <- function(bytes, big = FALSE) {
  if (big) bytes <- rev(bytes)
  sum(as.integer(bytes) * 256^(seq_along(bytes) - 1))
}

#' What kind of file it is, by its first bytes and else by its extension
#' @param bytes Raw.
#' @inheritParams read_bytes
#' @return `"npy"`, `"mat"`, `"xlsx"`, `"rds"` or `"text"`.
#' @noRd
container_of <- function(bytes, path, where) {
  extension <- tools::file_ext(sub("[.]gz$", "", tolower(basename(path))))
  refuse_foreign(bytes, extension, where)
  if (begins_with(bytes, c(0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59))) {
    "npy"
  } else if (begins_with(bytes, c(0x58, 0x0a, 0, 0))) {
    "rds"
  } else if (begins_with(bytes, c(0x50, 0x4b, 3, 4)) ||
    begins_with(bytes, c(0xd0, 0xcf, 0x11, 0xe0))) {
    "xlsx"
  } else if (extension == "mat" && any(utils::head(bytes, 128) == 0) ||
    begins_with(bytes, "MATLAB 5.0")) {
    "mat"
  } else if (extension %in% c("npy", "rds", "xlsx")) {
    extension
  } else {
    "text"
  }
}

#' Name a format that is not read, with the remedy
#' @inheritParams container_of
#' @param extension String.
#' @noRd
refuse_foreign <- function(bytes, extension, where) {
  found <- if (begins_with(bytes, "MATLAB 7.3")) {
    c("a MATLAB 7.3 (HDF5) file", "In MATLAB, save it again with '-v7'.")
  } else if (begins_with(bytes, c(0x89, 0x48, 0x44, 0x46))) {
    c("an HDF5 file", "Read it with the hdf5r package, then use as_networks().")
  } else if (begins_with(bytes, "%%MatrixMarket")) {
    c("a Matrix Market file", "Use Matrix::readMM(), then as_networks().")
  } else if (extension %in% c("rdata", "rda")) {
    c("an R workspace", "Use load(), then as_networks().")
  } else if (extension %in% c("npz", "zip")) {
    c("a zip archive", "Unpack it, and read the files inside.")
  } else if (extension %in% c("graphml", "gml", "gexf")) {
    c("a graph file", "Use igraph::read_graph(), then as_networks().")
  } else if (extension %in% c("nii", "gii", "ods", "pkl", "parquet", "json")) {
    c(paste0("a .", extension, " file"), "Export it as delimited text.")
  }
  if (!is.null(found)) {
    fail("format", c("{where} is {found[1]}, which is not read.", i = "{found[2]}"))
  }
}

#' The encoding that a byte-order mark, or the pattern of zero bytes, shows
#' @param bytes Raw.
#' @return A string, or `NULL`.
#' @noRd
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
  found <- c(names(marks)[marked], names(marks)[3:4][which(halves - rev(halves) > 0.7)])
  if (length(found) > 0) found[1]
}

#' @param bytes Raw.
#' @param encoding String, or `NULL` to detect it.
#' @inheritParams read_bytes
#' @return A list of the `lines` in UTF-8, and the `encoding`.
#' @noRd
decode_lines <- function(bytes, encoding, where) {
  binary <- function() {
    fail("file", "{where} is binary, not text, and in no format that is read.")
  }
  if (length(bytes) > .Machine$integer.max) {
    fail("limit", "{where} is over the limit of 2 GB for one text file.")
  }
  encoding <- marked_encoding(bytes) %||% encoding
  if (!isTRUE(grepl("^UTF-?(16|32)|^UCS", toupper(encoding)))) {
    if (has_zero_byte(bytes)) binary()
    text <- rawToChar(bytes)
    encoding <- encoding %||% if (validUTF8(text)) "UTF-8" else "Windows-1252"
  }
  if (encoding != "UTF-8") {
    text <- tryCatch(iconv(list(bytes), encoding, "UTF-8"), error = function(e) NA)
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
  if (isTRUE(startsWith(lines[1], "\ufeff"))) lines[1] <- substring(lines[1], 2, 1e9)
  # The end-of-file mark of DOS.
  list(lines = lines[lines != "\032"], encoding = encoding)
}
