# MATLAB files: version 4, and the conventions of CONN and DSI Studio.

open_mat <- function(path, where, settings) {
  bytes <- read_bytes(path, where)
  variables <- if (has_zero_byte(utils::head(bytes, 4))) {
    mat4_variables(bytes, where)
  } else {
    mat5_variables(bytes, where)
  }
  mat_content(variables, where)
}

# `variables` (named list).
mat_content <- function(variables, where) {
  named <- grepl("names?2?$|labels$", names(variables))
  variables[named] <- lapply(variables[named], mat_labels)
  sources <- variables[["names"]]
  targets <- variables[["names2"]]
  if (is.character(sources) && is.character(targets)) {
    fitting <- vapply(variables, function(value) {
      identical(dim(value)[1:2], c(length(sources), length(targets)))
    }, NA)
    cut <- fitting | names(variables) == "Z"
    variables[cut] <- lapply(variables[cut], function(value) {
      size <- replace(dim(value), 2, nrow(value))
      deferred(size, function() square_part(value, sources, targets, where))
    })
  }
  file_content(variables, usual = if (!is.null(sources)) "Z")
}

# Names from a cell array, or from text or bytes joined by newlines.
# `value`: a variable. What is none of these comes back as it is.
mat_labels <- function(value) {
  text <- if (is.list(value) && is.null(names(value))) unlist(value) else value
  if (is.numeric(text) && all(text %in% 0:255) && any(text == 10) &&
    all(text %in% c(0, 10, 13) | text >= 32)) {
    text <- bytes_text(as.raw(text))
  }
  nested <- is.list(value) && any(lengths(value) > 1)
  if (!is.character(text) || nested) {
    return(value)
  }
  trimws(unlist(strsplit(text, "[\r\n]+"), use.names = FALSE))
}

# CONN's sources x targets array, cut to the regions that are both.
# `value` (numeric array).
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
  cells <- outer(seq_along(sources), nrow(value) * (columns - 1), "+")
  layers <- matrix(value, nrow(value) * ncol(value))
  array(layers[c(cells), ], replace(dim(value), 2, nrow(value)))
}

# Version 4: five numbers, a name and the values, for each variable.
mat4_variables <- function(bytes, where) {
  endian <- if (isTRUE(bytes[3] != 0)) "big" else "little"
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  take <- byte_taker(connection, length(bytes), where)
  variables <- list()
  while (seek(connection) < length(bytes)) {
    header <- binary_numbers(take(20), "u4", endian)
    type <- c("f8", "f4", "i4", "i2", "u2", "u1")[header[1] %/% 10 %% 10 + 1]
    size <- header[2:3]
    if (is.na(type) || header[5] == 0) refuse_mat(where)
    name <- bytes_text(take(header[5]))
    parts <- if (header[4] == 0) 1 else 2
    data <- take(prod(size) * parts * type_size(type))
    values <- binary_numbers(data, type, endian)
    variables[[paste0(name, if (name == "") "?")]] <- if (parts == 2) {
      complex_value()
    } else if (length(values) > 0) {
      mat4_value(matrix(values, size[1]), header[1] %% 10, where)
    }
  }
  variables
}

# `values` (double matrix).
# `kind`: 0 for numbers, 1 for text, 2 for a sparse matrix: rows of `i j value`,
#   and a last one with the size.
mat4_value <- function(values, kind, where) {
  if (kind != 2) {
    return(if (kind == 1) codes_text(values) else values)
  }
  if (ncol(values) != 3) {
    return(complex_value())
  }
  cells <- values[-nrow(values), , drop = FALSE]
  sparse_array(values[nrow(values), 1:2], cells[, 1], cells[, 2], cells[, 3],
    where = where
  )
}
