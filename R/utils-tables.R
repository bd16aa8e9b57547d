# Matrices and data frames, whatever they stand for.

is_table <- function(x) {
  is.data.frame(x) || inherits(x, "Matrix") || (is.matrix(x) && !is.list(x))
}

is_numeric_like <- function(x) {
  (is.numeric(x) || is.logical(x)) && !inherits(x, "integer64")
}

# A table as a double matrix, which is not copied if it is one already.
# `x` (a matrix or data frame).
# `where` (string): whose it is.
numeric_table <- function(x, where = "The data") {
  if (is.data.frame(x)) {
    text <- !vapply(x, is_numeric_like, NA)
    if (any(text)) {
      fail("type", c(
        "{where} must be numeric, but {cli::qty(sum(text))}column{?s}
         {listing(names(x)[text])} {cli::qty(sum(text))}{?is/are} not.",
        i = "Remove such columns; subject ids belong in the row names."
      ))
    }
  }
  if (inherits(x, "Matrix") && prod(dim(x)) > limits$values / 4) {
    fail("limit", "{where} is a sparse {nrow(x)} x {ncol(x)} matrix, whose cells
                   are over the limit of {limits$values / 4}.")
  }
  if (!is.matrix(x)) x <- as.matrix(x)
  if (!is_numeric_like(x)) {
    fail("type", "{where} must be numeric, not {typeof(x)}.")
  }
  if (is.object(x)) x <- unclass(x)
  if (!is.double(x)) storage.mode(x) <- "double"
  x
}

distinct_names <- function(columns) {
  names <- rlang::names2(columns)
  make.unique(replace(names, names == "", paste0("V", which(names == ""))))
}

# Do these names merely count, from 0 or from 1?
is_row_count <- function(labels) {
  labels[1] %in% c("0", "1") &&
    identical(labels, as.character(seq_along(labels) - (labels[1] == "0")))
}

# A table's row names, unless they are R's automatic ones.
# `x` (a matrix or data frame).
given_row_names <- function(x) {
  if (!is.data.frame(x) || is.character(attr(x, "row.names"))) rownames(x)
}

# Returns double, with `NA` for what is no number.
text_numbers <- function(text) suppressWarnings(as.numeric(text))

# Consecutive runs of positions, so that a block of a matrix stays small.
# `count` (integer): the positions to divide.
# `width` (integer): the values that each position stands for.
position_blocks <- function(count, width) {
  size <- max(1, limits$block_values %/% max(1, width))
  lapply(seq_len(ceiling(count / size)), function(block) {
    seq.int((block - 1) * size + 1, min(count, block * size))
  })
}

# Rows of a data frame, numbered afresh.
take_rows <- function(table, rows) {
  list2DF(lapply(table, `[`, rows), length(rows))
}
