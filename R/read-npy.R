# NumPy's .npy format, versions 1 to 3.

#' @param bytes Raw.
#' @param where String: how messages call the file.
#' @return A numeric array.
#' @noRd
read_npy <- function(bytes, where) {
  header <- npy_header(bytes, where)
  count <- prod(header$shape)
  held <- length(bytes) - header$offset
  if (count * header$size != held || count == 0) {
    fail("file", "{where} is truncated, empty or damaged: its header claims
      {format(count * header$size, big.mark = ',')} bytes of data, and it holds
      {format(held, big.mark = ',')}.")
  }
  values <- npy_values(bytes, header, count)
  if (header$fortran) {
    dim(values) <- header$shape
    return(values)
  }
  dim(values) <- rev(header$shape)
  aperm(values)
}

#' @inheritParams read_npy
#' @noRd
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
  if (!grepl("^[<>|=]?(f[48]|[iu][1248]|b1)$", type)) {
    fail("format", c(
      "{where} holds the NumPy type {listing(type)}, which is not read.",
      i = "Save it again after {.code astype(float)}."
    ))
  }
  code <- sub("^[<>|=]", "", type)
  list(
    offset = offset, kind = substr(code, 1, 1),
    size = as.integer(substr(code, 2, 2)),
    endian = if (startsWith(type, ">")) "big" else "little",
    fortran = order == "True",
    shape = as.numeric(regmatches(shape, gregexpr("[0-9]+", shape))[[1]])
  )
}

#' @inheritParams read_npy
#' @param header List from `npy_header()`.
#' @param count Number of values.
#' @noRd
npy_values <- function(bytes, header, count) {
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  seek(connection, header$offset)
  if (header$kind == "f") {
    return(
      readBin(connection, "double", count, header$size, endian = header$endian)
    )
  }
  # R's integers are too narrow, so each is put together from 16-bit digits.
  size <- min(header$size, 2)
  places <- header$size / size
  digits <- matrix(
    readBin(connection, "integer", count * places, size, FALSE, header$endian),
    places
  )
  if (header$endian == "little") digits <- digits[places:1, , drop = FALSE]
  base <- 256^size
  values <- digits[1, ] - base * (header$kind == "i" & digits[1, ] >= base / 2)
  for (place in seq_len(places)[-1]) values <- values * base + digits[place, ]
  values
}
