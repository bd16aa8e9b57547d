#' Edge tables
#'
#' [test_edges()], [edge_stability()] and [edge_importance()] return an edge
#' table: a data frame that lists every edge, in the order of the data, and
#' starts with the edge's position `edge` and its nodes `from` and `to`, and
#' with its `name` if the data were a plain matrix with column names. The
#' table remembers the nodes and their [node_data()], also after [saveRDS()] or
#' taking a subset of its rows.
#'
#' By default, `plot()`, [hub_nodes()], [as_igraph()] and [edge_matrix()] use
#' the rows below. Given `n_edges`, they use that many of the strongest rows
#' instead, or all rows if it is `Inf`.
#'
#' | Table from | Default rows | Strength |
#' |---|---|---|
#' | [test_edges()] | significant: `p_fdr` below 0.05 | absolute `statistic` |
#' | [edge_stability()] | stable: `stability` of 0.9 or more | `stability` |
#' | [edge_importance()] | the 100 strongest | absolute `importance` |
#'
#' So `hub_nodes(subset(tests, p_fwe < 0.05), Inf)` applies a rule of your own.
#' An edge with a row for each class counts once, by its strongest row.
#'
#' @param x An edge table.
#' @param n Integer: how many rows to print. A complete table prints its
#'   strongest rows, and one that you have subset or sorted prints its first.
#' @param row.names,optional As in [as.data.frame()].
#' @param ... For `[`, rows and columns as for any data frame.
#' @return `as.data.frame()` gives a plain data frame. So does `[`, if it drops
#'   a column that the functions above need.
#' @family edges
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' tests <- test_edges(sim$x, sim$y, permutations = 1000)
#' tests
#' subset(tests, from == "1" & p < 0.01)
#' head(hub_nodes(tests, n_edges = 20))
#' @name edge_table
NULL

significance_level <- 0.05
stable_share <- 0.9
shown_edges <- 100L

# For each class of table: the column that ranks its rows, that column in words,
# the other columns that it needs, those that its print leaves out, and the rows
# that stand out, with their rule.
edge_kinds <- list(
  edge_tests = list(
    value = "statistic", name = "Statistic", needs = "p_fdr",
    minor = c("conf_low", "conf_high", "p", "component"),
    stands_out = function(x) x$p_fdr < significance_level,
    rule = paste0("significant (p_fdr < ", significance_level, ")")
  ),
  edge_stability = list(
    value = "stability", name = "Stability",
    stands_out = function(x) x$stability >= stable_share,
    rule = paste0("stable (stability >= ", stable_share, ")")
  ),
  edge_importance = list(value = "importance", name = "Importance")
)

# `columns`: list of vectors, each one an edge, or as many times that.
# `class` (string): a name in `edge_kinds`.
# `notes` (character): the lines that open its print.
# `name` (string or `NULL`): the ranking column in words, if not the usual.
# `signed` (flag): can that column be negative?
# `positive` (string or `NULL`): the class in which it is then higher.
new_edge_table <- function(layout, columns, class, notes, name = NULL,
                           signed = FALSE, positive = NULL) {
  edges <- rep_len(seq_len(layout$edges), length(columns[[1]]))
  table <- list2DF(c(list(edge = edges), edge_nodes(layout, edges), columns))
  # What a step has learned is large, and says nothing about the edges.
  attr(table, "layout") <- with_steps(layout, NULL)
  attr(table, "about") <- list(
    notes = notes, name = name %||% edge_kinds[[class]]$name, signed = signed,
    positive = positive, rows = length(edges), format_version = format_version
  )
  class(table) <- c(class, "edge_table", "data.frame")
  table
}

edge_kind <- function(x) edge_kinds[[intersect(class(x), names(edge_kinds))[1]]]

# Does a table still have the columns and attributes that its class needs?
is_intact <- function(x) {
  kind <- edge_kind(x)
  !is.null(kind) && !is.null(attr(x, "layout")) &&
    all(c("edge", "from", "to", kind$value, kind$needs) %in% names(x))
}

check_edge_table <- function(x, arg) {
  if (!is_intact(x)) {
    fail("argument", "{.arg {arg}} has lost columns or attributes that an edge
      table needs. Choose its rows with {.code [} or {.fn subset}.")
  }
  listed <- which(!is.na(x$edge))
  ends <- edge_nodes(attr(x, "layout"), x$edge[listed])
  same <- function(end) identical(as.character(x[[end]][listed]), ends[[end]])
  if (!same("from") || !same("to")) {
    fail("names", "In {.arg {arg}}, {.field from} and {.field to} are not the
      nodes of each {.field edge}. Name nodes in the networks, and do not bind
      tables of different networks.")
  }
  x
}

#' @rdname edge_table
#' @export
`[.edge_table` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  attr(part, "layout") <- attr(x, "layout")
  attr(part, "about") <- attr(x, "about")
  if (is_intact(part)) part else as.data.frame(part)
}

#' @rdname edge_table
#' @export
as.data.frame.edge_table <- function(
    x,
    row.names = NULL, # nolint: object_name_linter.
    optional = FALSE, ...) {
  attr(x, "layout") <- attr(x, "about") <- NULL
  class(x) <- "data.frame"
  as.data.frame(x, row.names = row.names)
}

# The rows that have a value, strongest first, with each edge once.
ranked_rows <- function(x) {
  rows <- order(-abs(x[[edge_kind(x)$value]]), na.last = NA)
  rows[!duplicated(x$edge[rows])]
}

#' @rdname edge_table
#' @export
print.edge_table <- function(x, n = 10, ...) {
  if (!is_intact(x)) {
    print(as.data.frame(x), ...)
    return(invisible(x))
  }
  n <- if (identical(n, Inf)) nrow(x) else check_count(n, min = 0)
  about <- attr(x, "about")
  edges <- attr(x, "layout")$edges
  whole <- identical(x$edge, rep_len(seq_len(edges), about$rows))
  say(paste(
    "<{class(x)[1]}>",
    if (whole) "{edges} edge{?s}" else "{nrow(x)} of {about$rows} row{?s}"
  ))
  writeLines(strwrap(c(about$notes, if (whole) count_findings(x)), 80))
  hidden <- if (whole) hidden_columns(x)
  rows <- seq_len(nrow(x))
  if (whole) rows <- order(-abs(x[[edge_kind(x)$value]]))
  if (whole && n < nrow(x)) say("The strongest:")
  if (min(n, nrow(x)) > 0) {
    shown <- as.data.frame(x)[utils::head(rows, n), !names(x) %in% hidden]
    print(shown, digits = 3, row.names = FALSE)
  }
  if (n < nrow(x)) say("... and {nrow(x) - n} more row{?s}")
  if (length(hidden) > 0) say("Columns not shown: {toString(hidden)}")
  invisible(x)
}

# The columns that the print of a whole table leaves out: minor or empty ones.
hidden_columns <- function(x) {
  empty <- vapply(x, function(column) all(is.na(column)), NA)
  names(x)[empty | names(x) %in% edge_kind(x)$minor]
}

# How many rows stand out, in words.
count_findings <- function(x) {
  kind <- edge_kind(x)
  if (!is.null(kind$rule)) {
    count <- sum(kind$stands_out(x), na.rm = TRUE)
    cli::pluralize("{count} edge{?s} {?is/are} {kind$rule}.")
  }
}
