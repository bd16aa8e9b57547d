# The networks class: its constructor, and the accessors through which the later
# layers read it.

# `weights`: a store, subjects x edges. Its own names are ignored, because
#   changing them would copy it.
new_networks <- function(weights, subjects, layout) {
  structure(
    list(
      weights = weights, subjects = subjects, layout = layout,
      format_version = format_version
    ),
    class = "networks"
  )
}

# Networks with some fields replaced.
#
# Beside those of `new_networks()`, they may have a `subject_table` (a data
# frame without the ids) and the flag `sorted`; see `mark_sorted()`.
# `...`: the new values. `NULL` removes either of those two.
with_fields <- function(x, ...) {
  fields <- unclass(x)
  changes <- list(..., format_version = format_version)
  fields[names(changes)] <- changes
  required <- c("weights", "subjects", "layout", "format_version")
  extra <- fields[intersect(c("subject_table", "sorted"), names(fields))]
  structure(
    c(fields[required], Filter(Negate(is.null), extra)),
    class = class(x)
  )
}

check_networks <- function(x, arg = deparse(substitute(x))) {
  check_object(x, "networks", "networks", arg)
}

# Note that a reader chose the order of the subjects.
#
# Values without names may then be in the other order, so they get a warning.
# `x`: networks, or a named list of series, in the reader's order.
# `given` (character): the subjects as the source lists them. For a folder that
#   is by bytes, the default.
mark_sorted <- function(x, given = sort(names(x), method = "radix")) {
  if (is.null(names(x)) || identical(given, names(x))) {
    return(x)
  }
  if (inherits(x, "networks")) {
    return(with_fields(x, sorted = TRUE))
  }
  structure(x, sorted = TRUE)
}

is_sorted <- function(x) isTRUE(x$sorted)

# Networks whose values are known to be in their order.
without_order_mark <- function(x) with_fields(x, sorted = NULL)

# Subjects without their weights, so that values can be matched to them.
# `sorted`: flag; see `mark_sorted()`.
subject_roll <- function(count, subjects, layout, sorted) {
  x <- new_networks(matrix(0, count, 0), subjects, layout)
  with_fields(x, sorted = if (sorted) TRUE)
}

layout_of <- function(x) x$layout

# Returns character, or `NULL`.
subject_names <- function(x) x$subjects

with_subject_names <- function(x, subjects) with_fields(x, subjects = subjects)

# Some subjects and edges, with their rows of the tables.
# `rows`, `edges` (integer): positions. `NULL` keeps all edges.
take_networks <- function(x, rows = seq_len(nrow(x)), edges = NULL) {
  table <- x$subject_table
  columns <- edges %||% seq_len(ncol(x))
  whole <- identical(list(rows, columns), lapply(dim(x), seq_len))
  with_fields(x,
    weights = if (whole) x$weights else store_subset(x$weights, rows, columns),
    subjects = x$subjects[rows],
    layout = if (is.null(edges)) x$layout else subset_layout(x$layout, edges),
    subject_table = if (!is.null(table)) take_rows(table, rows)
  )
}

# Networks whose weights are computed from those of others, block by block.
map_weights <- function(x, margin, f, backing = NULL) {
  with_fields(x, weights = store_map(x$weights, margin, f, backing))
}

# A block of the weights as a plain matrix. Keep it small: it is a copy.
# `rows`, `edges` (integer): positions.
edge_weights <- function(x, rows = seq_len(nrow(x)), edges = seq_len(ncol(x))) {
  store_block(x$weights, rows, edges)
}

# Some edges of networks as the core takes them, without a copy.
# `...`: the other arguments of `edge_view()`.
networks_view <- function(x, ...) edge_view(store_for_core(x$weights), ...)

has_gaps <- function(x) any(edge_moments(x)$missing > 0)

# Each edge's `mean`, `variance`, and counts of `missing` and `infinite` values.
edge_moments <- function(x, threads = NULL) {
  run_core(cpp_moments, store_for_core(x$weights), threads = threads)
}

# Subjects by name, or by position where they have none.
subject_labels <- function(x, rows) x$subjects[rows] %||% rows

# One subject and edge, in words.
cell_label <- function(x, row, edge) {
  paste0(
    "subject ", listing(subject_labels(x, row)),
    ", edge ", listing(edge_names(x$layout, edge) %||% edge)
  )
}

# Each edge's mean, variance and gaps; `Inf`, and maybe `NA`, is an error.
# `missing` (string): `"error"` refuses `NA`.
scan_weights <- function(x, missing = "mean", threads = NULL) {
  moments <- edge_moments(x, threads)
  first_cell <- function(counts, test) {
    edge <- which(counts > 0)[1]
    cell_label(x, which(test(edge_weights(x, edges = edge)))[1], edge)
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

# Which subjects lack any of some edges.
incomplete_subjects <- function(x, edges) {
  incomplete <- logical(nrow(x))
  for (some in position_blocks(length(edges), nrow(x))) {
    block <- edge_weights(x, edges = edges[some])
    incomplete <- incomplete | rowSums(is.na(block)) > 0
  }
  incomplete
}

# `gaps` (numeric): the count of missing values of each edge.
refuse_empty_subjects <- function(x, gaps) {
  suspects <- which(is.na(edge_weights(x, edges = which.min(gaps))))
  empty <- Filter(function(i) all(is.na(edge_weights(x, i))), suspects)
  if (length(empty) > 0) {
    fail("missing", "Every edge is missing for subject
      {listing(subject_labels(x, empty))}. Remove such subjects.")
  }
}

#' @rdname backing
#' @export
release_backing <- function(x) {
  check_given()
  invisible(release_store(check_networks(x)$weights))
}
