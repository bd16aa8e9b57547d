# The edges that a fit or an edge table puts forward, in one form for both.

# `x` (a fit or an edge table).
# `arg` (string): its name.
edges_layout <- function(x, arg = "x") {
  if (inherits(x, "edge_table")) {
    return(attr(check_edge_table(x, arg), "layout"))
  }
  wanted <- "a fit from acerl() or sparse_pca(), or an edge table"
  fit_layout(check_object(x, "edge_embedding", wanted, arg))
}

# The chosen edges, strongest first and each once.
# `n_edges`: integer, `Inf`, or `NULL` for a fit's kept edges and a table's own
#   rule.
# Returns a list: the chosen `rows` as a plain data frame, which may be empty;
# their `value`, with its sign; that value's `name`; whether it is `signed`; and
# the `rule` that chose them, in words.
chosen_edges <- function(x, n_edges = NULL, arg = "x", fdr = NULL,
                         component = NULL) {
  edges_layout(x, arg)
  if (!inherits(x, "edge_table")) {
    if (identical(n_edges, Inf)) n_edges <- NULL
    component <- optional(component, check_component, x)
    edges <- strongest_edges(x, n_edges, fdr, component = component)
    rows <- describe_edges(x, edges, component)
    return(list(
      rows = rows, value = rows[["loading"]] %||% rows$norm, name = "Edge norm",
      signed = !is.null(component), rule = "strongest"
    ))
  }
  if (!is.null(component)) {
    fail("argument", "{.arg component} is one of a fit, not of an edge table.")
  }
  if (!is.null(fdr)) {
    fail("argument", c(
      "{.arg fdr} chooses among the edges of a fit, not of an edge table.",
      i = "Take the rows that you want with {.fn subset}, and give
           {.code n_edges = Inf}."
    ))
  }
  kind <- edge_kind(x)
  ruled <- is.null(n_edges) && !is.null(kind$rule)
  rows <- if (ruled) outstanding_rows(x) else strongest_rows(x, n_edges)
  rows <- as.data.frame(x)[rows, ]
  rownames(rows) <- NULL
  list(
    rows = rows, value = rows[[kind$value]],
    name = attr(x, "about")$name, signed = attr(x, "about")$signed,
    rule = if (ruled) kind$rule else "strongest"
  )
}

outstanding_rows <- function(x) {
  kind <- edge_kind(x)
  rows <- intersect(ranked_rows(x), which(kind$stands_out(x)))
  if (length(rows) == 0) {
    notify(c(
      "No edge is {kind$rule}.",
      i = "Give {.arg n_edges} to use the strongest all the same."
    ))
  }
  rows
}

strongest_rows <- function(x, n_edges) {
  rows <- ranked_rows(x)
  if (identical(n_edges, Inf)) {
    return(rows)
  }
  count <- optional(n_edges, check_count)
  if (isTRUE(count > length(rows))) {
    caution("edges", "{.arg n_edges} is {count}, but the table has a value for
                      only {length(rows)} edge{?s}.")
  }
  utils::head(rows, count %||% shown_edges)
}

# Each node's `degree` and `strength` among some edges, and its rank as a `hub`.
# `edges` (integer): positions in the layout.
# `values` (numeric, one for each of those).
node_degrees <- function(layout, edges, values) {
  layout <- subset_layout(layout, edges)
  degree <- as.integer(sum_by_node(layout, rep(1, layout$edges)))
  strength <- sum_by_node(layout, abs(values))
  data.frame(
    node = layout$nodes, degree, strength,
    hub = order(order(-degree, -strength))
  )
}
