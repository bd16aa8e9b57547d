# Writers of binary formats, from their specifications.

int_bytes <- function(values, size = 4, endian = "little") {
  writeBin(as.integer(values), raw(), size, endian)
}

padded <- function(bytes, unit) c(bytes, raw(-length(bytes) %% unit))

# MATLAB 5. A named list is a struct, `struct_array()` is what it says, and a
# list without names or a vector of several strings is a cell array.
mat_bytes <- function(..., compress = FALSE, endian = "little") {
  ints <- function(values, size = 4) int_bytes(values, size, endian)
  element <- function(type, data) {
    c(ints(c(type, length(data))), padded(data, 8))
  }
  variable <- function(value, name = "") {
    whole <- function(class, size, ...) {
      element(14, c(
        element(6, ints(c(class, 0))), element(5, ints(size)),
        element(1, charToRaw(name)), ...
      ))
    }
    each <- function(values) unlist(lapply(unname(values), variable))
    if (is.list(value) && !is.null(names(value))) value <- struct_array(value)
    size <- dim(value) %||% c(1, length(value))
    if (inherits(value, "struct_array")) {
      fields <- lapply(lapply(names(value[[1]]), charToRaw), padded, 32)
      whole(
        2, size, element(5, ints(32)), element(1, unlist(fields)),
        unlist(lapply(value, each))
      )
    } else if (is_string(value)) {
      whole(4, c(1, nchar(value)), element(4, ints(utf8ToInt(value), 2)))
    } else if (is.list(value) || is.character(value)) {
      whole(1, size, each(as.list(value)))
    } else {
      whole(6, size, element(9, writeBin(as.double(value), raw(), 8, endian)))
    }
  }
  variables <- Map(variable, list(...), ...names())
  if (compress) {
    variables <- lapply(lapply(variables, memCompress, "gzip"), function(data) {
      c(ints(c(15, length(data))), data)
    })
  }
  c(
    charToRaw(formatC("MATLAB 5.0 MAT-file", width = -116)), raw(8),
    ints(c(0x0100, 0x4d49), 2), unlist(variables, use.names = FALSE)
  )
}

struct_array <- function(...) structure(list(...), class = "struct_array")

put_mat <- function(..., name = "study.mat", folder = tempfile()) {
  put(mat_bytes(...), name, folder)
}

npy_bytes <- function(value) {
  text <- is.character(value)
  header <- sprintf(
    "{'descr': '%s', 'fortran_order': False, 'shape': (%s,), }\n",
    if (text) "<U16" else "<f8", toString(dim(value) %||% length(value))
  )
  data <- if (text) {
    lapply(value, function(one) padded(int_bytes(utf8ToInt(one)), 64))
  } else {
    writeBin(as.double(aperm(as.array(value))), raw(), endian = "little")
  }
  c(
    as.raw(0x93), charToRaw("NUMPY"), as.raw(1:0), int_bytes(nchar(header), 2),
    charToRaw(header), unlist(data)
  )
}

gzip_bytes <- function(bytes) {
  path <- withr::local_tempfile()
  connection <- gzfile(path, "wb")
  writeBin(bytes, connection)
  close(connection)
  readBin(path, "raw", file.size(path))
}

# `files` is a named list of raw vectors; `claim` overrides their stated size.
zip_archive <- function(files, claim = NULL) {
  body <- directory <- raw()
  for (name in names(files)) {
    packed <- gzip_bytes(files[[name]])
    data <- packed[11:(length(packed) - 8)]
    shared <- c(
      int_bytes(c(20, 0, 8, 0, 33), 2), utils::tail(packed, 8)[1:4],
      int_bytes(c(length(data), claim %||% length(files[[name]]))),
      int_bytes(c(nchar(name, "bytes"), 0), 2)
    )
    directory <- c(
      directory, charToRaw("PK\1\2"), int_bytes(20, 2), shared, raw(10),
      int_bytes(length(body)), charToRaw(name)
    )
    body <- c(body, charToRaw("PK\3\4"), shared, charToRaw(name), data)
  }
  c(
    body, directory, charToRaw("PK\5\6"), raw(4),
    int_bytes(rep(length(files), 2), 2),
    int_bytes(c(length(directory), length(body))), raw(2)
  )
}

npz_bytes <- function(...) {
  files <- lapply(list(...), npy_bytes)
  zip_archive(stats::setNames(files, paste0(names(files), ".npy")))
}

cifti_bytes <- function(value, nodes, series = FALSE, endian = "little",
                        type = "PARCELS") {
  ints <- function(values, size = 4) int_bytes(values, size, endian)
  longs <- function(values) {
    ints(if (endian == "big") rbind(0, values) else rbind(values, 0))
  }
  map <- function(dimensions, type, inner = NULL) {
    paste0(
      "<MatrixIndicesMap AppliesToMatrixDimension='", dimensions,
      "' IndicesMapToDataType='CIFTI_INDEX_TYPE_", type, "'>",
      paste(inner, collapse = ""), "</MatrixIndicesMap>"
    )
  }
  parcels <- sprintf("<Parcel Name='%s'/>", nodes)
  xml <- padded(charToRaw(enc2utf8(paste0(
    "<CIFTI Version='2'><Matrix>", if (series) map("0", "SERIES"),
    map(if (series) "1" else "0,1", type, parcels),
    "</Matrix></CIFTI>"
  ))), 16)
  header <- raw(544)
  header[1:8] <- c(ints(540), charToRaw("n+2"), raw(1))
  header[13:80] <- c(ints(c(16, 32), 2), longs(c(6, 1, 1, 1, 1, dim(value), 1)))
  header[169:176] <- longs(560 + length(xml))
  header[541] <- as.raw(1)
  c(
    header, ints(c(length(xml) + 16, 32)), xml, raw(8),
    writeBin(as.double(value), raw(), 4, endian)
  )
}

# A named list of arrays, by their paths, stored as h5py would.
put_hdf5 <- function(arrays, name = "study.h5") {
  skip_if_not_installed("hdf5r")
  path <- put(raw(), name)
  file <- hdf5r::H5File$new(path, "w")
  for (group in setdiff(dirname(names(arrays)), ".")) file$create_group(group)
  for (key in names(arrays)) {
    value <- arrays[[key]]
    file[[key]] <- if (is.array(value)) aperm(value) else value
  }
  file$close_all()
  path
}

# A folder in which file number k holds `fixture_matrix(k)`.
put_cohort <- function(names, folder = tempfile()) {
  for (k in seq_along(names)) {
    put(matrix_lines(fixture_matrix(k)), names[k], folder)
  }
  folder
}

expect_cohort <- function(x, subjects, nodes = NULL, numbers = NULL) {
  expect_identical(rownames(x), subjects)
  found <- as.array(x)
  numbers <- numbers %||% seq_len(max(length(subjects), 1))
  expect_equal(c(found), unlist(lapply(numbers, fixture_matrix)))
  expect_identical(rownames(found), nodes)
}

# The values that a message offers for an argument, as in `pattern = "FA"`.
offered_values <- function(condition, arg) {
  text <- gsub("\\s+", " ", conditionMessage(condition))
  pattern <- paste0("(?<=", arg, " = \")[^\"]*")
  regmatches(text, gregexpr(pattern, text, perl = TRUE))[[1]]
}
