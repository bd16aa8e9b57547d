# From a file to its bytes and its kind of container.

#' A file's content, decompressed
#' @param path String.
#' @param where String: how messages call the file.
#' @noRd
read_bytes <- function(path, where) {
  size <- file.size(path)
  if (is.na(size) || size == 0) fail("file", "{where} is empty.")
  bytes <- attempt(readBin(path, "raw", size), where, "a file")
  gzip <- begins_with(bytes, c(0x1f, 0x8b))
  xz <- begins_with(bytes, c(0xfd, 0x37, 0x7a, 0x58, 0x5a))
  if (!gzip && !xz && !begins_with(bytes, "BZh9")) {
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
    fail("format", c(
      "{where} is {found[1]}, which is not read.",
      i = "{found[2]}"
    ))
  }
}
