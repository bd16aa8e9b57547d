# Where the weights of networks are kept. The other files reach them through
# these functions alone. A store is a double matrix, subjects x edges, or a view
# of some rows and columns of a file.

#' @param file A complete file; see networks-backing.R.
#' @param rows,columns Integer: positions in it.
#' @noRd
file_view <- function(file, rows = seq_len(file$shape[1]),
                      columns = seq_len(file$shape[2])) {
  structure(
    list(file = file, rows = rows, columns = columns),
    class = "acerl_file_view"
  )
}

#' @export
dim.acerl_file_view <- function(x) c(length(x$rows), length(x$columns))

#' @inheritParams store_in
#' @noRd
in_file <- function(store) inherits(store, "acerl_file_view")

#' A store to fill, block by block
#' @param subjects Integer: how many rows to expect. More may come.
#' @param edges Integer.
#' @param backing String, a file from `local_backing()`, or `NULL` for memory.
#' @return A list of two functions. `put(values, rows, columns)` writes a block,
#'   by default of all edges. `finish(subjects)` gives the store, cut to that
#'   many rows.
#' @noRd
weights_writer <- function(subjects, edges, backing = NULL) {
  if (!is.null(backing) && edges > 0) {
    return(file_writer(local_backing(backing, parent.frame()), subjects, edges))
  }
  store <- matrix(0, subjects, edges)
  list(
    put = function(values, rows, columns = NULL) {
      if (max(rows, 0) > nrow(store)) {
        store <<- rbind(store, matrix(0, max(rows), edges))
      }
      if (is.null(columns)) {
        store[rows, ] <<- values
      } else {
        store[rows, columns] <<- values
      }
      invisible()
    },
    finish = function(subjects = nrow(store)) {
      if (subjects == nrow(store)) {
        return(store)
      }
      store[seq_len(subjects), , drop = FALSE]
    }
  )
}

#' A subject's weights lie far apart in the file, so whole rows wait in memory
#' until they make up a block.
#' @param file A file from `local_backing()`.
#' @inheritParams weights_writer
#' @noRd
file_writer <- function(file, subjects, edges) {
  create_backing(file, c(max(subjects, 1), edges))
  waiting <- list()
  waiting_rows <- integer()
  flush <- function() {
    set_mapped(file, do.call(rbind, waiting), waiting_rows, seq_len(edges))
    waiting <<- list()
    waiting_rows <<- integer()
  }
  list(
    put = function(values, rows, columns = NULL) {
      if (max(rows, 0) > file$shape[1]) {
        resize_backing(file, file$shape[1] + max(rows))
      }
      if (!is.null(columns)) {
        flush()
        return(set_mapped(file, values, rows, columns))
      }
      waiting[[length(waiting) + 1]] <<- matrix(values, length(rows), edges)
      waiting_rows <<- c(waiting_rows, rows)
      if (length(waiting_rows) >= limits$block_values / edges) flush()
    },
    finish = function(subjects = file$shape[1]) {
      flush()
      room <- max(subjects, 1)
      if (room != file$shape[1]) resize_backing(file, room)
      seal_backing(file)
      file_view(file, seq_len(subjects))
    }
  )
}

#' The store, moved to `backing` if that is given
#' @param store A store.
#' @inheritParams weights_writer
#' @noRd
store_in <- function(store, backing) {
  if (is.null(backing) || was_written_to(store, backing)) {
    return(store)
  }
  store_map(store, 2, function(block, edges) block, backing)
}

#' Has the running call claimed `backing`, and put this store there?
#' @inheritParams store_in
#' @noRd
was_written_to <- function(store, backing) {
  in_file(store) && identical(store$file, backing)
}

#' A block as a plain matrix without names
#' @inheritParams store_in
#' @param rows,edges Integer: positions.
#' @noRd
store_block <- function(store, rows, edges) {
  if (in_file(store)) {
    return(get_mapped(store$file, store$rows[rows], store$columns[edges]))
  }
  block <- store[rows, edges, drop = FALSE]
  dimnames(block) <- NULL
  block
}

#' All the weights as a matrix, which is not copied if it is in memory
#' @inheritParams store_in
#' @noRd
store_matrix <- function(store) {
  if (!in_file(store)) {
    return(store)
  }
  get_mapped(store$file, store$rows, store$columns)
}

#' Some rows and columns, as a store
#' @inheritParams store_block
#' @noRd
store_subset <- function(store, rows, edges) {
  if (!in_file(store)) {
    return(store[rows, edges, drop = FALSE])
  }
  file_view(store$file, store$rows[rows], store$columns[edges])
}

#' The store as the core takes it
#' @inheritParams store_in
#' @noRd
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

#' The subjects of several stores with the same edges, in one
#' @param stores List of stores.
#' @noRd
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

#' A new store, computed from another in blocks of subjects or of edges
#'
#' A store in a file gives another in a file, by default a temporary one.
#' @inheritParams store_in
#' @param margin 1 for blocks of subjects, 2 for blocks of edges.
#' @param f Function of a block and its positions, which gives a block as large.
#' @noRd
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
    writer$put(block, where[[1]], where[[2]])
  }
  writer$finish(size[1])
}

#' A writer over a view that nobody has seen yet, which saves a second file
#' @param store A view without repeats.
#' @noRd
rewriter <- function(store) {
  map_backing(store$file, writable = TRUE)
  list(
    put = function(values, rows, columns) {
      set_mapped(store$file, values, store$rows[rows], store$columns[columns])
    },
    finish = function(subjects) {
      seal_backing(store$file)
      store
    }
  )
}

#' Where the weights are, for print methods
#' @inheritParams store_in
#' @noRd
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
