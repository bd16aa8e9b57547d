# MATLAB files, with the conventions of CONN and DSI Studio.

#' @param bytes Raw.
#' @param where String: how messages call the file.
#' @return A named list of variables.
#' @noRd
read_mat <- function(bytes, where) {
  require_package("R.matlab", "Reading .mat files")
  if (!mat_is_whole(bytes)) {
    fail("file", "{where} is truncated, or is not a MATLAB file.")
  }
  attempt(
    R.matlab::readMat(bytes, fixNames = FALSE, sparseMatrixClass = "matrix"),
    where, "a MATLAB file"
  )
}

#' Do the variables' stated sizes add up to the size of the file?
#' @inheritParams read_mat
#' @noRd
mat_is_whole <- function(bytes) {
  version_4 <- any(utils::head(bytes, 4) == 0)
  big <- if (version_4) {
    bytes[3] != 0
  } else {
    identical(bytes[127:128], charToRaw("MI"))
  }
  word <- function(i) whole_number(bytes[at + 4 * i + 1:4], big)
  at <- if (version_4) 0 else 128
  while (isTRUE(at < length(bytes))) {
    at <- at + if (version_4) {
      size <- c(8, 4, 4, 2, 2, 1)[word(0) %/% 10 %% 10 + 1]
      if (word(4) == 0) size <- NA
      20 + word(4) + word(1) * word(2) * (1 + word(3)) * size
    } else {
      if (word(0) %in% 14:15) 8 + word(1) else NA
    }
  }
  isTRUE(at == length(bytes))
}

#' The matrix or stack among a file's variables, with its node names
#' @param variables List from `read_mat()`.
#' @param variable String or `NULL`.
#' @inheritParams read_mat
#' @noRd
mat_networks <- function(variables, variable, where) {
  if (is.null(variable) && all(c("Z", "names") %in% names(variables))) {
    variable <- "Z"
  }
  variables <- lapply(variables, unwrap_cells)
  tables <- vapply(variables, is_numeric_table, NA)
  value <- choose_networks(variables, tables, variable, where)
  if (is.list(value)) {
    return(value)
  }
  labels <- lapply(
    variables[intersect(c("names", "name", "labels"), names(variables))],
    mat_labels
  )
  if (!is.null(variables[["names2"]]) && !is.null(labels[["names"]])) {
    value <- square_part(
      value, labels$names, mat_labels(variables[["names2"]]), where
    )
  }
  nodes_first <- nrow(value) == ncol(value) || is.matrix(value)
  axes <- if (nodes_first) 1:2 else 2:3
  labels <- Find(function(text) length(text) == dim(value)[2], labels)
  if (!is.null(labels) && dim(value)[axes[1]] == dim(value)[2]) {
    dimnames(value) <- replace(
      vector("list", length(dim(value))), axes, list(labels)
    )
  }
  value
}

#' A cell array as a list of its cells
#' @param value A variable.
#' @noRd
unwrap_cells <- function(value) {
  if (!is.list(value) || !is.null(dimnames(value))) {
    return(value)
  }
  lapply(value, function(cell) {
    if (is.list(cell) && length(cell) == 1) cell[[1]] else cell
  })
}

#' Names from a cell array, a character matrix, or text joined by newlines
#' @param value A variable.
#' @noRd
mat_labels <- function(value) {
  value <- unlist(value, use.names = FALSE)
  if (is.numeric(value) && any(value == 10) && all(value %in% 0:255)) {
    value <- rawToChar(as.raw(value[value > 0]))
  }
  if (!is.character(value)) {
    return(NULL)
  }
  legacy <- !validUTF8(value)
  value[legacy] <- iconv(value[legacy], "latin1", "UTF-8")
  Encoding(value) <- "UTF-8"
  trimws(unlist(strsplit(value, "[\r\n]+")))
}

#' CONN's sources x targets array, cut to the regions that are both
#' @param value Numeric array.
#' @param sources,targets Character.
#' @inheritParams read_mat
#' @noRd
square_part <- function(value, sources, targets, where) {
  if (nrow(value) != length(sources) || ncol(value) != length(targets)) {
    fail("nodes", "{where} has a {nrow(value)} x {ncol(value)} matrix, but
      {length(sources)} names and {length(targets)} names2.")
  }
  columns <- match(check_node_names(sources, where), targets)
  if (anyNA(columns)) {
    fail("nodes", "{where}: the sources {listing(sources[is.na(columns)])} are
                   not among the targets.")
  }
  if (is.matrix(value)) value[, columns] else value[, columns, , drop = FALSE]
}
