# Arrays and lists from binary files, as networks.

#' The content of a .npy, .mat or .rds file, as a source for `combine_sources()`
#' @param file List from `open_file()`.
#' @inheritParams table_source
#' @noRd
object_source <- function(file, settings, name) {
  value <- file_networks(file, settings$variable)
  where <- file$where
  if (inherits(value, "networks")) {
    networks <- convert_networks(value, settings$reading)
    return(list(kind = "wide table", networks = networks))
  }
  if (length(dim(value)) == 1) value <- t(value)
  if (is_table(value) &&
    (identical(settings$form, "wide") || nrow(value) != ncol(value))) {
    # Only in R is an oblong table sure to be subjects x edges.
    if (file$container != "rds" && !identical(settings$form, "wide")) {
      refuse_oblong(dim(value), where)
    }
    weights <- numeric_table(value, where)
    return(wide_matrix_source(weights, settings, name, where))
  }
  list(kind = "matrix", items = object_items(value, settings, name, where))
}

#' The part of a file's object that holds the networks
#' @inheritParams object_source
#' @inheritParams list_networks
#' @noRd
file_networks <- function(file, variable) {
  value <- file$object
  if (file$container == "mat") {
    mat_networks(value, variable, file$where)
  } else if (is.list(value) && !is.object(value) && !is.null(names(value))) {
    list_networks(value, variable, file$where)
  } else {
    value
  }
}

#' A named list itself if it is the subjects, else the element that holds them
#' @param value List.
#' @param variable String or `NULL`.
#' @inheritParams choose_variable
#' @noRd
list_networks <- function(value, variable, where) {
  square <- vapply(value, holds_matrices, NA)
  tables <- vapply(value, is_table, NA)
  single <- tables | vapply(value, inherits, NA, c("igraph", "dist"))
  if (is.null(variable) && all(single & square)) {
    return(value)
  }
  choose_networks(value, tables, variable, where)
}

#' @param value A matrix, graph, 3-d array or list.
#' @inheritParams table_source
#' @inheritParams choose_variable
#' @noRd
object_items <- function(value, settings, name, where) {
  if (length(dim(value)) == 3 && !is.list(value)) {
    value <- stack_slices(value, settings$subjects_first, where)
  } else if (!is.list(value) || is.object(value)) {
    if (length(dim(value)) > 3) {
      fail("shape", "{where} has {length(dim(value))} dimensions, not 2 or 3.")
    }
    value <- list(value)
  }
  if (length(value) == 0) fail("file", "{where} is empty: it holds no data.")
  if (length(value) == 1) {
    name <- names(value) %||% name
    return(list(subject_item(value[[1]], name, where = where)))
  }
  lapply(seq_along(value), function(i) {
    own <- names(value)[i]
    subject_item(
      value[[i]], own %||% if (settings$several) paste0(name, "_", i),
      where = paste0(where, ", subject ", listing(own %||% i), ",")
    )
  })
}

#' A 3-d array as a list of its subjects' matrices
#' @param value Array.
#' @inheritParams read_networks
#' @inheritParams choose_variable
#' @noRd
stack_slices <- function(value, subjects_first, where) {
  axis <- if (is.null(subjects_first)) {
    subject_axis(value, where)
  } else {
    3 - 2 * subjects_first
  }
  if (is.null(axis)) {
    fail("ambiguous", c(
      "{where} is a cube, so the subjects could run along either end.",
      i = "Set {.arg subjects_first} to TRUE or FALSE."
    ))
  }
  slices <- lapply(
    seq_len(dim(value)[axis]), array_slice,
    x = value, axis = axis
  )
  stats::setNames(slices, dimnames(value)[[axis]])
}
