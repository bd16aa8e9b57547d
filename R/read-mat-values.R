# What the versions of MATLAB's format share.

refuse_mat <- function(where) {
  fail("file", "{where} is truncated or damaged, or is not a MATLAB file.")
}

# A function that gives the next bytes, and refuses to go past the end.
# `size` (number): its bytes.
byte_taker <- function(connection, size, where) {
  function(count) {
    if (count > size - seek(connection)) refuse_mat(where)
    readBin(connection, "raw", count)
  }
}

# `values` (numeric).
is_count <- function(values) {
  is.finite(values) & values >= 0 & values <= .Machine$integer.max &
    values == round(values)
}

complex_value <- function() unread("complex", "Save its real() or abs().")

object_value <- function() {
  unread(
    "a MATLAB object, such as a string or a table",
    "Save it again after cellstr() or table2array()."
  )
}

# A cell array as a list; one with several rows and columns, column by column.
#
# In `{'p1', A1; 'p2', A2}` each column is a variable.
# `cells` (list).
# `size` (numeric): the dimensions.
cell_list <- function(cells, size) {
  if (sum(size > 1) < 2) {
    return(cells)
  }
  columns <- split(cells, (seq_along(cells) - 1) %/% size[size > 1][1])
  stats::setNames(columns, paste0("column", seq_along(columns)))
}

# A sparse matrix, which is filled only if it is chosen.
# `size` (numeric): rows and columns.
# `rows`, `columns`, `values` (numeric): the cells, counted from 1.
sparse_array <- function(size, rows, columns, values, where) {
  if (length(size) != 2 || !all(is_count(c(size, rows - 1, columns - 1))) ||
    any(rows > size[1], columns > size[2])) {
    refuse_mat(where)
  }
  force(values)
  deferred(size, function() {
    if (prod(size) > limits$nodes^2) {
      fail("limit", "{where} has a sparse matrix of {size[1]} x {size[2]}. The
                     limit is {limits$nodes} nodes.")
    }
    replace(matrix(0, size[1], size[2]), cbind(rows, columns), values)
  })
}

# `rows` (numeric): each value's row, counted from 0.
# `starts` (numeric): the values before each column, and in all.
compressed_columns <- function(size, rows, starts, values, where) {
  sound <- length(starts) == size[2] + 1 && all(is_count(starts)) &&
    starts[1] == 0 && !is.unsorted(starts) && max(starts) <= length(rows)
  if (!sound) refuse_mat(where)
  used <- seq_len(max(starts))
  # MATLAB gives the bytes of a logical matrix the type of doubles.
  if (length(values) < length(used)) values <- rep(1, length(used))
  columns <- rep(seq_len(size[2]), diff(starts))
  sparse_array(size, rows[used] + 1, columns, values[used], where)
}
