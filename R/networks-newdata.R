# Bringing new data into the layout of the training data.

# Networks with the edges of a layout, which they take for their own.
# `layout`: a layout. An `edge_index()` leaves them their transform and steps.
align_edges <- function(x, layout) {
  columns <- match_edges(layout, x$layout)
  if (!identical(columns, seq_len(ncol(x)))) {
    x <- take_networks(x, edges = columns)
  }
  with_fields(x, layout = processed_like(layout, x$layout))
}

# New networks with the transform of training.
# `layout` (the training layout).
transform_like <- function(x, layout) {
  if (!is.null(x$layout$transform) && is.null(layout$transform) &&
    !is.null(layout$nodes)) {
    fail("transform", "The new data were transformed
      ({transform_label(x$layout$transform)}), but the training data were not.")
  }
  transform_networks(x, layout$transform)
}

# Read new data with the options that the training data were read with.
# `newdata`: anything that `as_networks()` takes, or one subject's edges.
# `layout` (the training layout).
raw_networks <- function(newdata, layout) {
  if (inherits(newdata, "networks")) {
    return(check_networks(newdata))
  }
  if (is_numeric_like(newdata) && is.null(dim(newdata)) &&
    !inherits(newdata, "dist")) {
    newdata <- t(newdata)
  }
  reading <- do.call(
    reading_options, layout[c("directed", "order", "diagonal", "symmetrize")]
  )
  if (!is_table(newdata)) {
    return(convert_networks(newdata, reading))
  }
  if (is.data.frame(newdata)) newdata <- edge_columns_of(newdata, layout)
  if (is_adjacency(newdata, layout)) {
    return(networks_from_list(list(newdata), reading))
  }
  raw_table(numeric_table(newdata), layout, reading)
}

# A data frame that names every edge may have other columns, which are left out.
edge_columns_of <- function(frame, layout) {
  edges <- edge_names(layout)
  named <- length(edges) > 0 && all(edges %in% names(frame))
  if (!named || anyDuplicated(names(frame))) {
    return(frame)
  }
  frame[, names(frame) %in% edges, drop = FALSE]
}

# Is a table one subject's matrix?
# `x` (a table).
is_adjacency <- function(x, layout) {
  if (nrow(x) != ncol(x) || nrow(x) < 2) {
    return(FALSE)
  }
  if (ncol(x) != layout$edges) {
    return(!any(colnames(x) %in% layout$labels))
  }
  ncol(x) == length(layout$nodes) && is_one_network(x)
}

# `weights`: double matrix, subjects x edges.
raw_table <- function(weights, layout, reading) {
  labels <- colnames(weights)
  size <- nodes_for(ncol(weights), reading$directed, reading$diagonal)
  if (!is.null(layout$nodes) && !is.na(size)) {
    # Names that match the training edges say more than any order.
    known <- !is.null(labels) && any(labels %in% edge_names(layout))
    parsed <- known && !is.null(parse_edge_names(labels, size, reading))
    if (parsed || !known && !has_mangled_names(layout, labels)) {
      return(networks_from_table(weights, reading))
    }
  }
  new_networks(weights, rownames(weights), bare_layout(ncol(weights), labels))
}
