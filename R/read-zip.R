# Zip archives. Nothing is unpacked beyond the size that is plausible for the
# file, or to a path outside the folder.
#
# utils::unzip() reads bzip2 and makes no symbolic links, where the zip package
# does the reverse. But only the latter lists the checksums.

# Unpack an archive into an empty temporary `folder`.
# Returns the paths of its files, named by their paths in the archive.
unpack_zip <- function(path, folder, where = file_label(path)) {
  members <- attempt(zip::zip_list(path), where, "a zip archive")
  check_unpacked(sum(members$uncompressed_size), file.size(path), where)
  outside <- grepl(
    "^[/\\\\]|^[[:alpha:]]:|(^|[/\\\\])[.][. ]+([/\\\\]|$)", members$filename,
    useBytes = TRUE
  )
  if (any(outside)) {
    fail("file", "{where} has a path that leads outside it:
                  {listing(member_names(members$filename[outside]), 1)}.")
  }
  dir.create(folder, FALSE, TRUE)
  members <- members[!grepl("/$", members$filename, useBytes = TRUE), ]
  files <- attempt(utils::unzip(path, exdir = folder), where, "a zip archive")
  names <- substring(member_names(files), nchar(member_names(folder)) + 2)
  # Of two members with one name, the later one counts.
  kept <- !endsWith(names, "/") & !duplicated(names, fromLast = TRUE)
  # R holds a checksum as a signed integer, of which the least is NA.
  stated <- as.integer(members$crc32) %% 2^32
  for (i in which(kept)) {
    found <- cpp_crc32(readBin(files[i], "raw", file.size(files[i])))
    if (found != if (is.na(stated[i])) 2^31 else stated[i]) {
      fail("file", c(
        "{where} is truncated or damaged: {listing(names[i])} does not match its
         checksum.",
        i = "If it is encrypted, unpack it and read the folder."
      ))
    }
  }
  unlink(files[endsWith(names, "/")], expand = FALSE)
  targets <- file.path(folder, names[kept])
  lapply(unique(dirname(targets)), dir.create, FALSE, TRUE)
  attempt(file.rename(files[kept], targets), where, "a zip archive")
  stats::setNames(targets, names[kept])
}

# Names in UTF-8 and with slashes. Windows writes backslashes, in CP437.
member_names <- function(names) {
  plain <- validUTF8(names)
  names[!plain] <- iconv(names[!plain], "CP437", "UTF-8")
  chartr("\\", "/", `Encoding<-`(names, "UTF-8"))
}
