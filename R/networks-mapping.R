# Making, checking and mapping the files that networks-backing.R describes.

bytes_per_weight <- 8
# Coarser than the clock of any file system.
backdating_seconds <- 10

# Make a file of zeros, and open it for writing.
#
# The zeros are written out, because a disk that fills up under a mapping ends
# the process.
# `file`: a file from `local_backing()`.
# `shape` (integers): subjects and edges.
create_backing <- function(file, shape) {
  refuse_existing(file$path)
  file$shape <- as.integer(shape)
  write_zeros <- function() {
    connection <- withr::local_connection(base::file(file$path, "wb"))
    zeros <- numeric(min(prod(shape), limits$block_values))
    blocks <- prod(shape) %/% length(zeros)
    for (block in seq_len(blocks)) writeBin(zeros, connection)
    writeBin(numeric(prod(shape) %% length(zeros)), connection)
  }
  problem <- tryCatch(write_zeros(), error = identity, warning = identity)
  if (!isTRUE(file.size(file$path) == backing_bytes(file))) {
    fail("backing", c(
      "Could not write {size_text(backing_bytes(file))} to
       {.file {file$path}}.",
      x = if (inherits(problem, "condition")) "{conditionMessage(problem)}",
      i = "Free some space, or use another disk; see {.code ?backing}."
    ))
  }
  map_backing(file, writable = TRUE)
}

backing_bytes <- function(file) bytes_per_weight * prod(file$shape)

size_text <- function(bytes) {
  format(structure(bytes, class = "object_size"), "auto", standard = "SI")
}

# Give a file that is being written room for another number of subjects.
resize_backing <- function(file, subjects) {
  other <- local_temporary(dirname(file$path))
  create_backing(other, c(subjects, file$shape[2]))
  rows <- seq_len(min(subjects, file$shape[1]))
  for (some in position_blocks(file$shape[2], length(rows))) {
    set_mapped(other, get_mapped(file, rows, some), rows, some)
  }
  other$opened <- NULL
  remove_backings(list(file))
  if (!file.rename(other$path, file$path)) {
    fail("backing", "Could not replace {.file {file$path}}.")
  }
  file$shape <- other$shape
  map_backing(file, writable = TRUE)
}

# End the writing of a file, and note what it holds.
seal_backing <- function(file) {
  file$opened <- NULL
  file$checksum <- rlang::hash_file(file$path)
  # Then any later change shows in the time, however soon it comes.
  Sys.setFileTime(file$path, Sys.time() - backdating_seconds)
  file$stamp <- backing_stamp(file)
}

backing_stamp <- function(file) {
  info <- file.info(file$path, extra_cols = FALSE)
  as.double(c(info$size, info$mtime, info$ctime))
}

# Stop unless a complete file still holds what was written to it.
check_backing <- function(file) {
  if (!file$temporary && !file.exists(file$path)) follow_move(file)
  stamp <- backing_stamp(file)
  if (identical(stamp, file$stamp)) {
    return(invisible())
  }
  file$opened <- NULL
  remedy <- if (file$temporary) {
    "It was temporary. Make the networks again, and give {.arg backing} to the
     last step for a file that lasts."
  } else {
    "Put the original back at that path, or set the working directory to the
     folder that holds it now. Or make the networks again."
  }
  if (is.na(stamp[1])) {
    fail("backing", c(
      "The file with the weights of these networks is missing:
       {.file {file$path}}.",
      i = remedy
    ))
  }
  # A copy, or a file from a backup, has other times but the same content.
  checksum <- if (stamp[1] == backing_bytes(file)) {
    tryCatch(rlang::hash_file(file$path), error = function(e) cannot_map(file))
  }
  if (!identical(checksum, file$checksum)) {
    fail("backing", c(
      "The file with the weights of these networks has changed since they were
       made: {.file {file$path}}.",
      i = remedy
    ))
  }
  file$stamp <- stamp
}

# Look for a file from the working directory, by ever shorter ends of its path.
follow_move <- function(file) {
  parts <- strsplit(file$path, "/", fixed = TRUE)[[1]][-1]
  ends <- vapply(seq_along(parts), function(k) {
    paste(parts[k:length(parts)], collapse = "/")
  }, "")
  for (path in ends[file.size(ends) %in% backing_bytes(file)]) {
    if (identical(rlang::hash_file(path), file$checksum)) {
      file$path <- normalizePath(path, "/")
      file$opened <- NULL
      file$stamp <- backing_stamp(file)
      break
    }
  }
}

cannot_map <- function(file) {
  fail("backing", c(
    "Could not map {.file {file$path}} into memory.",
    i = "It must be readable, and within any limit on virtual memory."
  ))
}

# Map a file, for R as a `big.matrix` and for the core as an `address`.
map_backing <- function(file, writable = FALSE) {
  require_package("bigmemory", "Reading weights from a file")
  path <- enc2native(file$path)
  shape <- as.double(file$shape)
  address <- cpp_map_file(path, backing_bytes(file)) %||% cannot_map(file)
  bigmemory <- asNamespace("bigmemory")
  descriptor <- methods::new(
    methods::getClass("big.matrix.descriptor", where = bigmemory),
    description = list(
      sharedType = "FileBacked", filename = basename(path),
      dirname = paste0(dirname(path), "/"), type = "double", separated = FALSE,
      totalRows = shape[1], nrow = shape[1], rowOffset = c(0, shape[1]),
      totalCols = shape[2], ncol = shape[2], colOffset = c(0, shape[2]),
      rowNames = NULL, colNames = NULL
    )
  )
  matrix <- tryCatch(
    bigmemory::attach.big.matrix(descriptor, readonly = !writable),
    error = function(e) cannot_map(file)
  )
  # The key is new each time, so that dropping `opened` frees the mappings.
  key <- new.env(parent = emptyenv())
  mappings <- list(matrix = matrix, address = address, writable = writable)
  file$opened <- list(key = key, weak = rlang::new_weakref(key, mappings))
}

# The mappings of `map_backing()`, of a file that is as it should be.
mappings_of <- function(file) {
  current <- function() {
    if (!is.null(file$opened)) rlang::wref_value(file$opened$weak)
  }
  if (!isTRUE(current()$writable)) check_backing(file)
  if (is.null(current())) map_backing(file)
  current()
}

# `rows`, `edges` (integer): positions in the file.
get_mapped <- function(file, rows, edges) {
  matrix <- mappings_of(file)$matrix
  if (length(rows) == 0 || length(edges) == 0) {
    return(matrix(0, length(rows), length(edges)))
  }
  block <- matrix[rows, edges, drop = FALSE]
  attributes(block) <- list(dim = c(length(rows), length(edges)))
  block
}

# `values` (numeric, rows x edges).
set_mapped <- function(file, values, rows, edges) {
  matrix <- mappings_of(file)$matrix
  if (length(values) > 0) matrix[rows, edges] <- as.double(values)
  invisible()
}
