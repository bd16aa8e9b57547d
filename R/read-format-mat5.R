# MATLAB versions 5 to 7, after MathWorks' "MAT-File Format". R.matlab is not
# used, since it wraps 64-bit integers and believes any size that a file claims.

# The types of data element, by their numbers. 16 to 18 are Unicode.
mat_types <- c(
  "i1", "u1", "i2", "u2", "i4", "u4", "f4", NA, "f8", NA, NA, "i8", "u8",
  NA, NA, "u1", "u2", "u4"
)
mat_tags <- list(array = 14, compressed = 15, utf8 = 16)
mat_classes <- c(
  "cell", "struct", "object", "char", "sparse", rep("numeric", 10), "function",
  "opaque"
)

# Returns a named list.
mat5_variables <- function(bytes, where) {
  endian <- c(IM = "little", MI = "big")[bytes_text(bytes[127:128])]
  if (is.na(endian)) refuse_mat(where)
  file <- list(endian = endian, where = where)
  reserve <- unpacking_budget(length(bytes), where)
  arrays <- lapply(mat_elements(bytes, file, skip = 128), function(element) {
    if (element$type == mat_tags$compressed) {
      content <- inflate_element(element$data, file, reserve)
      element <- mat_elements(content, file)[1][[1]]
    }
    mat_array(element, file, 1)
  })
  names <- vapply(arrays, `[[`, "", "name")
  # The array without a name is MATLAB's own record of its objects.
  stats::setNames(lapply(arrays, `[[`, "value"), names)[nzchar(names)]
}

# The element in a zlib stream.
#
# memDecompress() takes no limit, and on a cut stream it doubles its buffer
# until memory runs out. So the stream is read as gzip, up to the size that the
# element states. That stops short of gzip's checksum; zlib's own is checked.
# `reserve`: function of that size, which may refuse it.
inflate_element <- function(bytes, file, reserve) {
  path <- withr::local_tempfile()
  gzip_header <- as.raw(c(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3))
  writeBin(c(gzip_header, bytes[-(1:2)], raw(4)), path)
  connection <- withr::local_connection(gzfile(path, "rb"))
  take <- function(count) {
    tryCatch(
      suppressWarnings(readBin(connection, "raw", count)),
      error = function(error) refuse_mat(file$where)
    )
  }
  tag <- take(8)
  size <- whole_number(tag[5:8], file$endian == "big")
  # zlib packs at most 1,032 to 1.
  if (size > 1032 * length(bytes)) refuse_mat(file$where)
  reserve(size)
  content <- c(tag, take(size))
  stated <- whole_number(utils::tail(bytes, 4), big = TRUE)
  if (adler32(content) != stated) refuse_mat(file$where)
  content
}

# The checksum of RFC 1950, in blocks small enough for exact sums.
adler32 <- function(bytes) {
  modulus <- 65521
  low <- 1
  high <- 0
  for (block in position_blocks(length(bytes), 4)) {
    sums <- low + cumsum(as.double(bytes[block]))
    high <- (high + sum(sums)) %% modulus
    low <- sums[length(sums)] %% modulus
  }
  high * 2^16 + low
}

# Split bytes into elements, each a list of its `type` and `data`.
# `file` (list of `endian` and `where`).
# `skip`: number of bytes before the first.
mat_elements <- function(bytes, file, skip = 0) {
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  take <- byte_taker(connection, length(bytes), file$where)
  word <- function() whole_number(take(4), file$endian == "big")
  take(skip)
  elements <- list()
  while (seek(connection) < length(bytes)) {
    tag <- word()
    # Up to 4 bytes of data share 8 bytes with their size and type.
    small <- tag >= 2^16
    size <- if (small) tag %/% 2^16 else word()
    if (tag == 0 || small && size > 4) refuse_mat(file$where)
    type <- tag %% 2^16
    elements[[length(elements) + 1]] <- list(type = type, data = take(size))
    padding <- if (small) 4 - size else -size %% 8
    if (type != mat_tags$compressed) readBin(connection, "raw", padding)
  }
  elements
}

# `count`: number of values that it must have, or `NULL`.
mat_numbers <- function(element, file, count = NULL) {
  type <- mat_types[element$type]
  if (length(type) != 1 || is.na(type)) refuse_mat(file$where)
  values <- binary_numbers(element$data, type, file$endian)
  if (!is.null(count) && length(values) != count) refuse_mat(file$where)
  values
}

# An array element as a list of its `name` and `value`.
# `depth` (integer): how deep it is nested.
mat_array <- function(element, file, depth) {
  check_depth(depth, file$where)
  if (!identical(element$type, mat_tags$array)) refuse_mat(file$where)
  parts <- mat_elements(element$data, file)
  if (length(parts) == 0) {
    return(list(name = "", value = numeric()))
  }
  if (length(parts) < 3) refuse_mat(file$where)
  flags <- mat_numbers(parts[[1]], file, 2)[1]
  class <- mat_classes[match(flags %% 2^8, seq_along(mat_classes))]
  if (identical(class, "opaque")) {
    return(list(name = bytes_text(parts[[2]]$data), value = object_value()))
  }
  size <- mat_numbers(parts[[2]], file)
  if (is.na(class) || length(size) < 2 || !all(is_count(size))) {
    refuse_mat(file$where)
  }
  rest <- parts[-(1:3)]
  is_complex <- flags %/% 2^11 %% 2 == 1
  value <- if (is_complex) {
    complex_value()
  } else if (prod(size) == 0) {
    if (class == "char") "" else numeric()
  } else {
    mat_value(class, size, rest, file, depth)
  }
  list(name = bytes_text(parts[[3]]$data), value = value)
}

# `class` (string, from `mat_classes`).
# `size` (numeric): the dimensions.
# `parts`: list of the elements after the name.
mat_value <- function(class, size, parts, file, depth) {
  arrays <- function(elements, count) {
    if (length(elements) != count) refuse_mat(file$where)
    lapply(elements, function(part) mat_array(part, file, depth + 1)$value)
  }
  if (length(parts) == 0) refuse_mat(file$where)
  switch(class,
    numeric = array(mat_numbers(parts[[1]], file, prod(size)), size),
    char = mat_text(parts[[1]], size, file),
    cell = cell_list(arrays(parts, prod(size)), size),
    sparse = {
      numbers <- lapply(parts[1:3], mat_numbers, file)
      compressed_columns(size, numbers[[1]], numbers[[2]], numbers[[3]],
        where = file$where
      )
    },
    struct = {
      fields <- mat_fields(parts, file)
      values <- arrays(parts[-(1:2)], prod(size) * length(fields))
      owner <- (seq_along(values) - 1) %/% length(fields)
      unname(lapply(split(values, owner), stats::setNames, fields))
    },
    object_value()
  )
}

mat_text <- function(element, size, file) {
  codes <- if (element$type == mat_tags$utf8) {
    utf8ToInt(bytes_text(replace(element$data, element$data == 0, as.raw(32))))
  } else {
    mat_numbers(element, file)
  }
  if (length(codes) == 0) {
    return("")
  }
  if (length(codes) %% size[1] != 0) refuse_mat(file$where)
  codes_text(matrix(codes, size[1]))
}

# A struct's field names, which are all padded to one length.
mat_fields <- function(parts, file) {
  width <- mat_numbers(parts[[1]], file, 1)
  bytes <- parts[2][[1]]$data
  if (length(bytes) == 0) {
    return(character())
  }
  if (!isTRUE(width >= 1 && length(bytes) %% width == 0)) refuse_mat(file$where)
  apply(matrix(bytes, width), 2, function(name) {
    bytes_text(name[cumsum(name == 0) == 0])
  })
}
