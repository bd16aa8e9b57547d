# From a file to its bytes, and from bytes to numbers.

compressed_openings <- list(
  gzip = c(0x1f, 0x8b), xz = c(0xfd, 0x37, 0x7a, 0x58, 0x5a), bzip2 = "BZh"
)

# A file's content, decompressed.
# `most` (number): stop after this many bytes.
read_bytes <- function(path, where, most = Inf) {
  size <- file.size(path)
  if (is.na(size) || size == 0) fail("file", "{where} is empty.")
  bytes <- attempt(readBin(path, "raw", min(size, most)), where, "a file")
  packed <- vapply(compressed_openings, begins_with, NA, bytes = bytes)
  if (!any(packed)) {
    return(bytes)
  }
  content <- attempt(
    drain(gzfile(path, "rb"), min(most, unpacked_limit(size) + 1)),
    where, "compressed data"
  )
  check_unpacked(length(content), size, where)
  ending <- if (is.infinite(most)) utils::tail(bytes, 12)
  if (length(content) == 0 || ends_early(ending, packed, length(content))) {
    fail("file", "{where} is empty or truncated: its compressed data end
                  early.")
  }
  content
}

# Does a compressed file lack its proper end? R does not check.
# `ending` (raw): its last bytes, or `NULL` if they were not read.
# `packed`: logical, named by `compressed_openings`.
# `size` (number): the bytes that it unpacked to.
ends_early <- function(ending, packed, size) {
  bits <- function(bytes) paste(rawToBits(rev(bytes)), collapse = " ")
  bzip2_end <- as.raw(c(0x17, 0x72, 0x45, 0x38, 0x50, 0x90))
  !is.null(ending) && switch(names(which(packed)),
    gzip = whole_number(utils::tail(ending, 4)) > size,
    xz = !identical(utils::tail(ending, 2), charToRaw("YZ")),
    # This mark may start within a byte.
    bzip2 = !grepl(bits(bzip2_end), bits(ending), fixed = TRUE)
  )
}

# Read a connection in pieces, and close it.
drain <- function(connection, most) {
  force(connection)
  on.exit(close(connection))
  pieces <- list(raw())
  count <- 0
  repeat {
    wanted <- min(most - count, 2^16 + count)
    piece <- readBin(connection, "raw", wanted)
    pieces[[length(pieces) + 1]] <- piece
    count <- count + length(piece)
    if (length(piece) < wanted || count >= most) break
  }
  do.call(c, pieces)
}

# Compressed data may always unpack to `free` bytes, and beyond that to `ratio`
# times their size. Sparse counts as doubles pack about 50 to 1, and a file
# of nothing but zeros 1,000 to 1.
unpacking <- list(free = 2^28, ratio = 200)

# `packed` (number): a file's size in bytes.
unpacked_limit <- function(packed) max(unpacking$free, unpacking$ratio * packed)

# Refuse a size that is absurd for the file.
# `size` (number): the bytes that it unpacks to, or claims to.
check_unpacked <- function(size, packed, where) {
  if (!isTRUE(size <= unpacked_limit(packed))) {
    fail("limit", c(
      "{where} would unpack to over {round(unpacked_limit(packed) / 2^20)} MB,
       from {ceiling(packed / 2^10)} kB. It may be damaged.",
      i = "If it is sound, save it again without compression."
    ))
  }
}

# `prefix` (string, or numeric byte values).
begins_with <- function(bytes, prefix) {
  prefix <- if (is.character(prefix)) charToRaw(prefix) else as.raw(prefix)
  length(bytes) >= length(prefix) && identical(bytes[seq_along(prefix)], prefix)
}

has_zero_byte <- function(bytes) {
  length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0
}

# An unsigned number.
# `big` (flag): is the most significant byte first?
whole_number <- function(bytes, big = FALSE) {
  if (big) bytes <- rev(bytes)
  sum(as.integer(bytes) * 256^(seq_along(bytes) - 1))
}

# Binary numbers as doubles.
# `source` (raw, or a connection).
# `type` (string, as NumPy writes it): `f`, `i`, `u` or `b`, and the bytes.
# `count` (number of values).
binary_numbers <- function(source, type, endian,
                           count = length(source) %/% type_size(type)) {
  if (startsWith(type, "f")) {
    return(readBin(source, "double", count, type_size(type), endian = endian))
  }
  # R's integers are too narrow, so each is put together from 16-bit digits.
  size <- min(type_size(type), 2)
  places <- type_size(type) / size
  digits <- matrix(
    readBin(source, "integer", count * places, size, FALSE, endian), places
  )
  if (endian == "little") digits <- digits[places:1, , drop = FALSE]
  base <- 256^size
  values <- as.double(digits[1, ])
  negative <- startsWith(type, "i") & values >= base / 2
  values[negative] <- values[negative] - base
  for (place in seq_len(places)[-1]) values <- values * base + digits[place, ]
  values
}

type_size <- function(type) as.numeric(substring(type, 2))

# Bytes as a string: UTF-8 if they are valid as that, and else Latin-1.
# `bytes`: raw. Zeros are dropped.
bytes_text <- function(bytes) {
  text <- rawToChar(bytes[bytes != 0])
  iconv(text, if (validUTF8(text)) "UTF-8" else "latin1", "UTF-8")
}

# Rows of character codes as strings, without their padding.
# `codes` (numeric matrix).
codes_text <- function(codes) {
  vapply(seq_len(nrow(codes)), function(i) {
    row <- codes[i, ]
    row <- row[is.finite(row) & row >= 1 & row <= 0x10ffff]
    trimws(intToUtf8(row, allow_surrogate_pairs = TRUE))
  }, "")
}

# A function of a part's size, which holds the sum of all parts to the limit. A
# part with a name counts once, however often it is read.
# `packed` (number): the file's size.
unpacking_budget <- function(packed, where) {
  seen <- new.env(parent = emptyenv())
  total <- 0
  function(size, name = NULL) {
    if (is.null(name) || is.null(seen[[name]])) total <<- total + size
    if (!is.null(name)) assign(name, TRUE, seen)
    check_unpacked(total, packed, where)
  }
}
