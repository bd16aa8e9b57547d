# Which of the variables of a file holds the networks.

#' @param value Any value.
#' @noRd
is_numeric_table <- function(value) {
  is.array(value) && is_numeric_like(value) && sum(dim(value) > 1) >= 2
}

#' Is it a square matrix, or an array or list of them?
#' @param value Any value.
#' @noRd
holds_matrices <- function(value) {
  is_square <- function(value) {
    size <- dim(value)
    inherits(value, c("igraph", "dist")) ||
      (is_numeric_table(value) || inherits(value, "Matrix")) &&
        any(diff(size) == 0 & size[-1] > 1)
  }
  is_square(value) || inherits(value, "networks") ||
    (is.list(value) && length(value) > 0 && all(vapply(value, is_square, NA)))
}

#' The element asked for, else the one with square matrices, else the one table
#' @inheritParams list_networks
#' @param tables Logical: which elements are tables.
#' @noRd
choose_networks <- function(value, tables, variable, where) {
  square <- vapply(value, holds_matrices, NA)
  offered <- if (is.null(variable) && any(square)) square else square | tables
  value[[choose_variable(names(value)[offered], variable, where)]]
}
