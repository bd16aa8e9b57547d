# What an opened file holds, whatever its format.

# `tree`: an array, or nested lists of arrays and text. Named lists are structs
#   or groups, and lists without names are cells.
# `table`: list from `parse_table()`, in place of a `tree`.
# `notes` (character): what was detected; by default the format's name.
# `usual` (string or `NULL`): the variable to take unless another is asked for.
# `row_major` (flag): do the format's users put the subjects of a stack first,
#   as in Python?
# `oriented` (flag): does the format ensure that series are time points x
#   regions?
file_content <- function(tree = NULL, table = NULL, notes = NULL, usual = NULL,
                         row_major = FALSE, oriented = FALSE) {
  list(
    tree = tree, table = table, notes = notes, usual = usual,
    row_major = row_major, oriented = oriented
  )
}

# An array that is read only if it is chosen.
deferred <- function(dim, read) {
  structure(list(dim = dim, read = read), class = "deferred_array")
}

# A variable of a type that is not read.
unread <- function(what, remedy) {
  structure(list(what = what, remedy = remedy), class = "unread_value")
}

# A list whose names are known to be those of subjects.
# `values` (list).
subject_list <- function(values) structure(values, of_subjects = TRUE)

# `value` (an element of a tree).
loaded <- function(value) {
  if (inherits(value, "deferred_array")) value$read() else value
}

# The extents beyond 1 of something numeric; `NULL` for anything else.
extents <- function(value) {
  size <- if (inherits(value, "deferred_array")) {
    value$dim
  } else if (inherits(value, "dist")) {
    rep(attr(value, "Size"), 2)
  } else if (is_numeric_like(value) || is.data.frame(value) ||
    inherits(value, c("Matrix", "networks"))) {
    dim(value) %||% length(value)
  }
  size[size != 1]
}

# A value as a vector, if it is one of that length.
leaf_vector <- function(value, count) {
  size <- if (is.character(value) || is.factor(value)) {
    length(value)
  } else if (is.atomic(value) || inherits(value, "deferred_array")) {
    extents(value)
  }
  if (!is.null(size) && length(size) < 2 && prod(size) == count) {
    as.vector(loaded(value))
  }
}

# Structs and groups may be nested this deep.
deepest_nesting <- 32

check_depth <- function(depth, where) {
  if (depth > deepest_nesting) {
    fail("limit", "{where} is nested over {deepest_nesting} levels deep.")
  }
}

# What one file holds, as the last stage understands it.
# `kind` (string): `"matrix"`, `"edge list"`, `"wide table"` or `"series"`.
# `data`: a list with one element a subject; for a wide table, networks.
# `names` (character or `NULL`): its subjects, in the order of the file.
# `columns` (data frame or `NULL`): what else it says of them.
# `notes` (character): what was detected.
# `count` (integer): the number of subjects.
new_source <- function(kind, data, names, columns = NULL, notes = NULL,
                       count = length(names)) {
  list(
    kind = kind, data = data, names = names, columns = columns, notes = notes,
    count = count
  )
}

reader_advice <- "To read any other format, give {.arg reader} a function from a
  path to a matrix, as in {.code reader = function(path) ...}."
