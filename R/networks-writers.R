# Writers fill a new store; see networks-weights.R.

# How many subjects wait before they are written: to a file in blocks, and to
# memory.
waiting_blocks <- 8
waiting_subjects <- 16

# A store to fill, block by block.
# `subjects` (integer): how many rows to expect. More may come.
# `backing`: string, a file from `local_backing()`, or `NULL` for memory.
# Returns a list of two functions. `put(values, rows, columns)` writes a block,
# by default of all edges. `finish(subjects)` gives the store, cut to that many
# rows.
weights_writer <- function(subjects, edges, backing = NULL) {
  if (is.null(backing) || edges == 0) {
    room <- if (edges > 0) min(subjects %/% 8, waiting_subjects) else 0
    return(batched(memory_writer(subjects, edges), edges, room))
  }
  file <- local_backing(backing, parent.frame())
  room <- min(subjects, waiting_blocks * limits$block_values %/% edges)
  batched(file_writer(file, subjects, edges), edges, room)
}

# A subject's weights lie far apart, in a file each on a page of its own. So
# whole subjects wait until there are many.
# `room` (integer): how many may wait.
batched <- function(writer, edges, room) {
  force(writer)
  waiting <- NULL # edges x room
  waiting_rows <- integer()
  flush <- function() {
    for (some in position_blocks(edges, length(waiting_rows))) {
      used <- seq_along(waiting_rows)
      whole <- length(some) == edges && length(used) == room
      block <- t(if (whole) waiting else waiting[some, used, drop = FALSE])
      writer$put(block, waiting_rows, some)
    }
    waiting_rows <<- integer()
  }
  list(
    put = function(values, rows, columns = NULL) {
      direct <- !is.null(columns) || length(rows) >= room
      full <- length(waiting_rows) + length(rows) > room
      if (length(waiting_rows) > 0 && (direct || full)) flush()
      if (direct) {
        return(writer$put(values, rows, columns))
      }
      if (is.null(waiting)) waiting <<- matrix(0, edges, room)
      if (length(rows) > 1) values <- t(matrix(values, length(rows), edges))
      waiting[, length(waiting_rows) + seq_along(rows)] <<- values
      waiting_rows <<- c(waiting_rows, rows)
    },
    finish = function(subjects) {
      if (length(waiting_rows) > 0) flush()
      waiting <<- NULL
      writer$finish(subjects)
    }
  )
}

memory_writer <- function(subjects, edges) {
  refuse_size <- function(error) {
    fail("limit", c(
      "There is not enough memory for {subjects} subjects with {edges} edges.",
      i = "Keep the weights in a file, with {.arg backing}."
    ))
  }
  # Through tryCatch() it would come back shared, and be copied when written to.
  store <- withCallingHandlers(
    cpp_zero_matrix(subjects, edges),
    error = refuse_size
  )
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
    finish = function(subjects) {
      if (subjects == nrow(store)) {
        return(store)
      }
      store[seq_len(subjects), , drop = FALSE]
    }
  )
}

# `file`: a file from `local_backing()`.
file_writer <- function(file, subjects, edges) {
  create_backing(file, c(max(subjects, 1), edges))
  list(
    put = function(values, rows, columns = NULL) {
      if (max(rows, 0) > file$shape[1]) {
        resize_backing(file, file$shape[1] + max(rows))
      }
      set_mapped(file, values, rows, columns %||% seq_len(edges))
    },
    finish = function(subjects) {
      stored <- max(subjects, 1)
      if (stored != file$shape[1]) resize_backing(file, stored)
      seal_backing(file)
      file_view(file, seq_len(subjects))
    }
  )
}

# A writer over a view that nobody has seen yet, which saves a second file.
# `store` (a view without repeats).
rewriter <- function(store) {
  map_backing(store$file, writable = TRUE)
  list(
    put = function(values, rows, columns = NULL) {
      columns <- store$columns[columns %||% TRUE]
      set_mapped(store$file, values, store$rows[rows], columns)
    },
    finish = function(subjects) {
      seal_backing(store$file)
      store
    }
  )
}
