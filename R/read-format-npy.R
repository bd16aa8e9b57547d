# NumPy's .npy format, versions 1 to 3, and .npz, which is a zip of such files.
# Arrays of Python objects are pickles, and are never unpacked.

open_npy <- function(path, where, settings) {
  file_content(npy_array(read_bytes(path, where), where), row_major = TRUE)
}

open_npz <- function(path, where, settings) {
  members <- unpack_zip(path, withr::local_tempdir(), where)
  arrays <- lapply(members, function(member) {
    npy_array(readBin(member, "raw", file.size(member)), where)
  })
  names(arrays) <- sub("[.]npy$", "", names(members))
  # scipy.sparse.save_npz() writes the parts of one matrix.
  if (all(c("format", "shape", "data") %in% names(arrays))) {
    arrays <- unread(
      "a SciPy sparse matrix", "Save it with numpy.save() after toarray()."
    )
  }
  file_content(arrays, row_major = TRUE)
}

# Returns an array of numbers or text, or `unread()`.
npy_array <- function(bytes, where) {
  header <- npy_header(bytes, where)
  type <- sub("^[<>|=]", "", header$type)
  if (!grepl("^(f[48]|[iu][1248]|b1|[US][1-9][0-9]*)$", type)) {
    return(unread(
      paste("of the NumPy type", listing(header$type)),
      "Save it again after astype(float), or astype(str) for names."
    ))
  }
  count <- prod(header$shape)
  claimed <- count * type_size(type) * if (startsWith(type, "U")) 4 else 1
  held <- length(bytes) - header$offset
  if (!isTRUE(claimed == held) || any(header$shape > .Machine$integer.max)) {
    fail("file", "{where} is truncated or damaged: its header claims
      {format(claimed, big.mark = ',')} bytes of data, and it holds
      {format(held, big.mark = ',')}.")
  }
  if (count == 0) {
    return(numeric())
  }
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  seek(connection, header$offset)
  endian <- if (startsWith(header$type, ">")) "big" else "little"
  values <- if (grepl("^[US]", type)) {
    letter <- if (startsWith(type, "U")) "u4" else "u1"
    codes <- binary_numbers(connection, letter, endian, count * type_size(type))
    codes_text(matrix(codes, count, byrow = TRUE))
  } else {
    binary_numbers(connection, type, endian, count)
  }
  if (length(header$shape) < 2) {
    return(values)
  }
  dim(values) <- if (header$fortran) header$shape else rev(header$shape)
  if (header$fortran) values else aperm(values)
}

npy_header <- function(bytes, where) {
  damaged <- function() {
    fail("file", "{where} is not a .npy file, or its header is truncated.")
  }
  if (length(bytes) < 12 || !identical(bytes[2:6], charToRaw("NUMPY"))) {
    damaged()
  }
  start <- if (bytes[7] == 1) 10 else 12
  offset <- start + whole_number(bytes[9:start])
  if (offset > length(bytes) || offset == start) damaged()
  text <- bytes[(start + 1):offset]
  text <- rawToChar(text[text >= 32 & text < 127])
  field <- function(key, value) {
    pattern <- sprintf("['\"]%s['\"]\\s*:\\s*%s", key, value)
    regmatches(text, regexec(pattern, text))[[1]][2]
  }
  type <- field("descr", "['\"]?([^'\",]*)")
  order <- field("fortran_order", "(True|False)")
  shape <- field("shape", "\\(([0-9L, ]*)\\)")
  if (anyNA(c(type, order, shape))) damaged()
  list(
    offset = offset, type = type, fortran = order == "True",
    shape = as.numeric(regmatches(shape, gregexpr("[0-9]+", shape))[[1]])
  )
}
