# Writers fill a new store; see networks-weights.R.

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
