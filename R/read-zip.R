# Zip archives, and data that zlib compressed. Nothing is unpacked beyond the
# size that is plausible for the file, or to a path that the archive chooses.

# The files of an archive, from its central directory.
# Returns a data frame of each one's `name`, `size`, `packed` size, `method`,
# `crc` and `offset`.
zip_members <- function(path, where) {
  directory <- zip_directory(path, where)
  number <- function(at, size) whole_number(directory[at + seq_len(size)])
  starts <- grepRaw("PK\x01\x02", directory, fixed = TRUE, all = TRUE) - 1
  members <- vector("list", length(starts))
  at <- 0
  for (i in seq_along(starts)) {
    if (starts[i] != at) next
    lengths <- vapply(at + c(28, 30, 32), number, 0, size = 2)
    fields <- vapply(at + c(24, 20, 42), number, 0, size = 4)
    # ZIP64 moves those that overflow to an extra field.
    extra <- at + 46 + lengths[1]
    end <- extra + lengths[2]
    while (extra < end && number(extra, 2) != 1) {
      extra <- extra + 4 + number(extra + 2, 2)
    }
    wide <- which(fields == 2^32 - 1)
    fields[wide] <- vapply(extra - 4 + 8 * seq_along(wide), number, 0, size = 8)
    name <- directory[at + 46 + seq_len(lengths[1])]
    members[[i]] <- list(
      name = bytes_text(name), size = fields[1], packed = fields[2],
      method = if (number(at + 8, 1) %% 2 == 1) -1 else number(at + 10, 2),
      crc = number(at + 16, 4), offset = fields[3]
    )
    at <- at + 46 + sum(lengths)
  }
  if (at != length(directory) || at == 0) refuse_zip(where)
  members <- as.data.frame(data.table::rbindlist(members))
  check_unpacked(sum(members$size), file.size(path), where)
  members[!endsWith(members$name, "/"), ]
}

# The bytes of the central directory, which the end of the file points to.
zip_directory <- function(path, where) {
  size <- file.size(path)
  tail <- file_part(path, max(0, size - 2^16 - 98), 2^16 + 98)
  last <- function(mark) {
    max(grepRaw(mark, tail, fixed = TRUE, all = TRUE), -Inf)
  }
  end <- last("PK\x05\x06")
  wide <- last("PK\x06\x06")
  if (!is.finite(end)) refuse_zip(where)
  fields <- if (wide == end - 76) {
    list(wide + 40:47, wide + 48:55)
  } else {
    list(end + 12:15, end + 16:19)
  }
  fields <- vapply(fields, function(at) whole_number(tail[at]), 0)
  if (sum(fields) > size) refuse_zip(where)
  file_part(path, fields[2], fields[1])
}

refuse_zip <- function(where) {
  fail("file", "{where} cannot be read as a zip archive: it is empty, truncated
                or damaged.")
}

file_part <- function(path, offset, size) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  seek(connection, offset)
  readBin(connection, "raw", min(size, file.size(path)))
}

# `member`: one row of `zip_members()`, or a list like it.
zip_bytes <- function(path, member, where) {
  if (!member$method %in% c(0, 8, 12)) {
    fail("format", c(
      "{where} is encrypted, or packed in a way that is not read, at
       {listing(member$name)}.",
      i = "Unpack it, and read the folder."
    ))
  }
  header <- file_part(path, member$offset, 30)
  start <- member$offset + 30 + whole_number(header[27:28]) +
    whole_number(header[29:30])
  bytes <- file_part(path, start, member$packed)
  if (member$method == 8) bytes <- c(gzip_header, bytes, raw(8))
  if (member$method != 0) bytes <- unpacked(bytes, member$size + 1)
  bytes <- c(raw(), bytes)
  if (length(bytes) != member$size || cpp_crc32(bytes) != member$crc) {
    fail("file", "{where} is truncated or damaged: {listing(member$name)} does
                  not match its checksum.")
  }
  bytes
}

# Unpack an archive.
# `path`, `folder` (strings): the archive, and an empty temporary folder.
unpack_zip <- function(path, folder) {
  where <- file_label(path)
  members <- zip_members(path, where)
  outside <- grepl(
    "^[/\\\\]|^[[:alpha:]]:|(^|[/\\\\])[.][. ]+([/\\\\]|$)", members$name
  )
  if (any(outside)) {
    fail("file", "{where} has a path that leads outside it:
                  {listing(members$name[outside], 1)}.")
  }
  names <- members$name
  # There a colon would name a hidden stream of another file.
  if (.Platform$OS.type == "windows") names <- chartr(":", "_", names)
  targets <- file.path(folder, names)
  lapply(unique(dirname(targets)), dir.create, FALSE, TRUE)
  for (i in seq_along(targets)) {
    bytes <- zip_bytes(path, lapply(members, `[`, i), where)
    attempt(writeBin(bytes, targets[i]), where, "a zip archive")
  }
}

# At most `most` bytes of a gzip or bzip2 stream, or `NULL`.
#
# `memDecompress()` takes no limit, and on a cut stream it doubles its buffer
# until memory runs out.
unpacked <- function(bytes, most) {
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(bytes, path)
  tryCatch(
    suppressWarnings(drain(gzfile(path, "rb"), most)),
    error = function(error) NULL
  )
}

gzip_header <- as.raw(c(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3))

# The content of a zlib stream, or `NULL` if it is damaged.
#
# It is read as a gzip stream, whose checksum cannot be known, and is then
# checked against its own.
# `most` (number): stop after this many bytes, unchecked.
inflate <- function(bytes, most) {
  content <- unpacked(c(gzip_header, bytes[-(1:2)], raw(4)), most)
  stated <- whole_number(utils::tail(bytes, 4), big = TRUE)
  if (length(content) >= most || adler32(content) == stated) content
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
