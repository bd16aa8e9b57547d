# Where the weights of networks are kept. The other files reach them through
# these functions and the writers alone. A store is a double matrix, subjects x
# edges, or a view of some rows and columns of a file.

# The store, moved to `backing` if that is given.
store_in <- function(store, backing) {
  if (is.null(backing) || was_written_to(store, backing)) {
    return(store)
  }
  store_map(store, 2, function(block, edges) block, backing)
}

# Has the running call claimed `backing`, and put this store there?
was_written_to <- function(store, backing) {
  in_file(store) && identical(store$file, backing)
}

# From this size on, a block is worth a call into the core.
threaded_copy_values <- 1e5

# A block as a plain matrix without names.
# `rows`, `edges` (integer): positions.
store_block <- function(store, rows, edges) {
  if (in_file(store)) {
    return(get_mapped(store$file, store$rows[rows], store$columns[edges]))
  }
  if (as.double(length(rows)) * length(edges) >= threaded_copy_values) {
    return(run_core(cpp_submatrix, store, rows, edges))
  }
  block <- store[rows, edges, drop = FALSE]
  dimnames(block) <- NULL
  block
}

# All the weights as a matrix, which is not copied if it is in memory.
store_matrix <- function(store) {
  if (!in_file(store)) {
    return(store)
  }
  get_mapped(store$file, store$rows, store$columns)
}

# Some rows and columns, as a store.
store_subset <- function(store, rows, edges) {
  if (!in_file(store)) {
    return(store_block(store, rows, edges))
  }
  file_view(store$file, store$rows[rows], store$columns[edges])
}

# The store as the core takes it.
store_for_core <- function(store) {
  if (!in_file(store)) {
    return(store)
  }
  shape <- store$file$shape
  unless_all <- function(some, all) if (!identical(some, seq_len(all))) some
  list(
    values = mappings_of(store$file)$address, dim = shape,
    rows = unless_all(store$rows, shape[1]),
    columns = unless_all(store$columns, shape[2])
  )
}

# The subjects of several stores with the same edges, in one.
store_bind <- function(stores) {
  if (!any(vapply(stores, in_file, NA))) {
    return(unname(do.call(rbind, stores)))
  }
  source_of <- function(store) if (in_file(store)) store[c("file", "columns")]
  first <- stores[[1]]
  if (all(vapply(lapply(stores, source_of), identical, NA, source_of(first)))) {
    rows <- unlist(lapply(stores, `[[`, "rows"))
    return(file_view(first$file, rows, first$columns))
  }
  subjects <- sum(vapply(stores, nrow, 0L))
  file <- local_temporary()
  writer <- weights_writer(subjects, ncol(first), file)
  for (some in position_blocks(ncol(first), subjects)) {
    blocks <- lapply(stores, function(store) {
      store_block(store, seq_len(nrow(store)), some)
    })
    writer$put(do.call(rbind, blocks), seq_len(subjects), some)
  }
  writer$finish(subjects)
}

# A new store, computed from another in blocks of subjects or of edges.
#
# A store in a file gives another in a file, by default a temporary one.
# `margin`: 1 for blocks of subjects, 2 for blocks of edges.
# `f`: function of a block and its positions, which gives a block as large.
store_map <- function(store, margin, f, backing = NULL) {
  size <- dim(store)
  if (in_file(store) && is.null(backing)) backing <- local_temporary()
  writer <- if (was_written_to(store, backing)) {
    rewriter(store)
  } else {
    weights_writer(size[1], size[2], backing)
  }
  where <- lapply(size, seq_len)
  for (some in position_blocks(size[margin], size[-margin])) {
    where[[margin]] <- some
    block <- f(store_block(store, where[[1]], where[[2]]), some)
    writer$put(block, where[[1]], if (margin == 2) some)
  }
  writer$finish(size[1])
}

# Where the weights are, for print methods.
describe_store <- function(store) {
  if (in_file(store)) {
    file <- store$file
    notes <- c(
      size_text(backing_bytes(file)), if (file$temporary) "temporary",
      if (!file.exists(file$path)) "missing"
    )
    say("Weights: in {file$path} ({toString(notes)})")
  }
}
