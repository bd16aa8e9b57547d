# Where the weights of networks are kept. The other files reach them through
# these functions alone. A store is a double matrix, subjects x edges.

#' A store to fill, block by block
#' @param subjects Integer: how many rows to expect. More may come.
#' @param edges Integer.
#' @param backing String or `NULL`: a file for the weights.
#' @return A list of two functions. `put(values, rows, columns)` writes a block,
#'   by default of all edges. `finish(subjects)` gives the store, cut to that
#'   many rows.
#' @noRd
weights_writer <- function(subjects, edges, backing = NULL) {
  if (!is.null(backing)) fail("argument", "{.arg backing} is not supported.")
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

#' The store, moved to `backing` if that is given
#' @param store A store.
#' @inheritParams weights_writer
#' @noRd
store_in <- function(store, backing) {
  if (is.null(backing)) store else store_map(store, 2, store_copy, backing)
}

#' @param block Double matrix.
#' @param ... Unused.
#' @noRd
store_copy <- function(block, ...) block

#' A block as a plain matrix without names
#' @inheritParams store_in
#' @param rows,edges Integer: positions.
#' @noRd
store_block <- function(store, rows, edges) {
  block <- store[rows, edges, drop = FALSE]
  dimnames(block) <- NULL
  block
}

#' All the weights as a matrix, which is not copied if it is in memory
#' @inheritParams store_in
#' @noRd
store_matrix <- function(store) store

#' Some rows and columns, as a store
#' @inheritParams store_block
#' @noRd
store_subset <- function(store, rows, edges) store[rows, edges, drop = FALSE]

#' The store as the core takes it
#' @inheritParams store_in
#' @noRd
store_for_core <- function(store) store

#' The subjects of several stores with the same edges, in one
#' @param stores List of stores.
#' @noRd
store_bind <- function(stores) unname(do.call(rbind, stores))

#' A new store, computed from another in blocks of subjects or of edges
#' @inheritParams store_in
#' @param margin 1 for blocks of subjects, 2 for blocks of edges.
#' @param f Function of a block and its positions, which gives a block as large.
#' @noRd
store_map <- function(store, margin, f, backing = NULL) {
  size <- dim(store)
  writer <- weights_writer(size[1], size[2], backing)
  where <- lapply(size, seq_len)
  for (some in position_blocks(size[margin], size[-margin])) {
    where[[margin]] <- some
    block <- f(store_block(store, where[[1]], where[[2]]), some)
    writer$put(block, where[[1]], where[[2]])
  }
  writer$finish()
}

#' Evaluate the work of one split; what it stores in files is temporary
#' @param code Expression.
#' @noRd
with_scratch_stores <- function(code) code
