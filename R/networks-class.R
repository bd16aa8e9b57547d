# The networks class: its constructor, and the accessors through which the later
# layers read it.

#' @param weights Double matrix, subjects x edges. Its own names are ignored,
#'   because changing them would copy it.
#' @param subjects Character or `NULL`.
#' @param layout A layout.
#' @noRd
new_networks <- function(weights, subjects, layout) {
  structure(
    list(
      weights = weights, subjects = subjects, layout = layout,
      format_version = format_version
    ),
    class = "networks"
  )
}

#' @param x Networks.
#' @noRd
layout_of <- function(x) x$layout

#' @param x Networks.
#' @return Character, or `NULL`.
#' @noRd
subject_names <- function(x) x$subjects

#' @param x Networks.
#' @param subjects Character or `NULL`.
#' @noRd
with_subject_names <- function(x, subjects) {
  x["subjects"] <- list(subjects)
  x
}

#' A block of the weights as a plain matrix. Keep it small: it is a copy.
#' @param x Networks.
#' @param rows,edges Integer: positions.
#' @noRd
edge_weights <- function(x, rows = seq_len(nrow(x)), edges = seq_len(ncol(x))) {
  unname(x$weights[rows, edges, drop = FALSE])
}

#' Some edges of networks as the core takes them, without a copy
#' @param x Networks.
#' @param ... The other arguments of `edge_view()`.
#' @noRd
networks_view <- function(x, ...) edge_view(x$weights, ...)

#' @param x Networks.
#' @noRd
has_gaps <- function(x) anyNA(x$weights)

#' Subjects by name, or by position where they have none
#' @param x Networks.
#' @param rows Integer.
#' @noRd
subject_labels <- function(x, rows) x$subjects[rows] %||% rows

#' One subject and edge, in words
#' @param x Networks.
#' @param row,edge Integers.
#' @noRd
cell_label <- function(x, row, edge) {
  paste0(
    "subject ", listing(subject_labels(x, row)),
    ", edge ", listing(edge_names(x$layout, edge) %||% edge)
  )
}

#' Each edge's mean, variance and gaps; `Inf`, and maybe `NA`, is an error
#' @param x Networks.
#' @param missing String: `"error"` refuses `NA`.
#' @param threads Integer or `NULL`.
#' @noRd
scan_weights <- function(x, missing = "mean", threads = NULL) {
  moments <- run_core(cpp_moments, x$weights, threads = threads)
  first_cell <- function(counts, test) {
    edge <- which(counts > 0)[1]
    cell_label(x, which(test(x$weights[, edge]))[1], edge)
  }
  infinite <- sum(moments$infinite)
  if (infinite > 0) {
    fail("infinite", c(
      "The data hold {infinite} infinite value{?s} (Inf), the first at
       {first_cell(moments$infinite, is.infinite)}.",
      i = "Replace them, with {.code NA} if they are unknown."
    ))
  }
  gaps <- sum(moments$missing)
  if (gaps > 0 && missing == "error") {
    fail("missing", c(
      "The data hold {gaps} missing value{?s} (NA), the first at
       {first_cell(moments$missing, is.na)}.",
      i = "Fit with {.code missing = \"mean\"}, or see {.fn summary} and
           {.fn na.omit} of the networks."
    ))
  }
  moments
}
