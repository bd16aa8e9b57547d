# Zip archives, and data that zlib compressed. Nothing is unpacked beyond the
# size that is plausible for the file, or to a path that the archive chooses.

#' The files of an archive: a data frame of `Name` and `Length`
#' @param kind String: what the file is taken for.
#' @noRd
zip_members <- function(path, where, kind = "a zip archive") {
  members <- attempt(
    utils::unzip(path, list = TRUE, unzip = "internal"), where, kind
  )
  check_unpacked(sum(members$Length), file.size(path), where)
  if (!all(validUTF8(members$Name))) {
    fail("file", c(
      "{where} is damaged, or the names of its files are not UTF-8.",
      i = "Unpack it, and read the folder."
    ))
  }
  members[!endsWith(members$Name, "/"), ]
}

#' @param member One row of `zip_members()`.
#' @noRd
zip_bytes <- function(path, member, where) {
  bytes <- attempt(
    drain(unz(path, member$Name, "rb"), member$Length), where, "a zip archive"
  )
  if (length(bytes) != member$Length) {
    fail("file", "{where} is truncated or damaged, at {listing(member$Name)}.")
  }
  bytes
}

#' Unpack an archive
#' @param path,folder Strings: the archive, and an empty temporary folder.
#' @noRd
unpack_zip <- function(path, folder) {
  where <- file_label(path)
  members <- zip_members(path, where)
  outside <- grepl("^[/\\\\]|:|(^|[/\\\\])[.][. ]+([/\\\\]|$)", members$Name)
  if (any(outside)) {
    fail("file", "{where} has a path that leads outside it:
                  {listing(members$Name[outside], 1)}.")
  }
  for (i in seq_len(nrow(members))) {
    target <- file.path(folder, members$Name[i])
    dir.create(dirname(target), showWarnings = FALSE, recursive = TRUE)
    bytes <- zip_bytes(path, members[i, ], where)
    attempt(writeBin(bytes, target), where, "a zip archive")
  }
}

gzip_header <- as.raw(c(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3))

#' The content of a zlib stream, or `NULL` if it is damaged
#'
#' `memDecompress()` takes no limit, and on a cut stream it doubles its buffer
#' until memory runs out. So the stream is read as a gzip file, whose checksum
#' cannot be known, and is then checked against its own.
#' @param most Number: stop after this many bytes, unchecked.
#' @noRd
inflate <- function(bytes, most) {
  path <- withr::local_tempfile()
  writeBin(c(gzip_header, bytes[-(1:2)], raw(4)), path)
  content <- tryCatch(
    suppressWarnings(drain(gzfile(path, "rb"), most)),
    error = function(error) NULL
  )
  stated <- whole_number(utils::tail(bytes, 4), big = TRUE)
  if (length(content) >= most || adler32(content) == stated) content
}

#' The checksum of RFC 1950, in blocks small enough for exact sums
#' @noRd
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
