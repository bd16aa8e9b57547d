# The kept edges of a fit: the strongest, and those that copy each other.

# The positions of the strongest edges, strongest first.
# `count`: integer, or `NULL` for the kept edges.
# `fdr` (number or `NULL`): it chooses the edges in place of `count`.
# `arg` (string): the name of `count`.
# `component` (integer or `NULL`): it ranks the edges in place of their norms.
strongest_edges <- function(fit, count, fdr = NULL, arg = "n_edges",
                            component = NULL) {
  signal <- signal_variance(fit)
  strength <- if (is.null(component)) signal else fit$loadings[, component]^2
  if (!is.null(fdr)) {
    if (!is.null(count)) {
      fail("argument", "Give {.arg {arg}} or {.arg fdr}, not both.")
    }
    edges <- discovered_edges(fit, check_number(fdr, max = 1, open = TRUE))
    return(edges[order(-strength[edges])])
  }
  count <- optional(count, check_count, arg = arg)
  # A count may reach edges that were shrunk but not kept.
  edges <- sort(union(fit$support, if (!is.null(count)) which(signal > 0)))
  if (isTRUE(count > length(edges))) {
    caution("edges", "{.arg {arg}} is {count}, but the fit kept only
                      {length(edges)} edge{?s}.")
  }
  utils::head(edges[order(-strength[edges])], count %||% Inf)
}

# The table of `select_edges()`.
# `edges` (integer): positions.
describe_edges <- function(fit, edges, component = NULL) {
  table <- data.frame(
    edge = edges, edge_nodes(fit$layout, edges),
    norm = sqrt(signal_variance(fit)[edges]),
    signal_share = signal_share(fit)[edges]
  )
  table$inclusion <- fit[["inclusion"]][edges]
  if (!is.null(component)) table$loading <- fit$loadings[edges, component]
  table
}

# Each edge's signed loading on one component, or its norm over several.
component_strength <- function(fit, components) {
  loadings <- fit$loadings[, components, drop = FALSE]
  if (length(components) == 1) loadings[, 1] else sqrt(rowSums(loadings^2))
}

# How many of some kept edges differ from each other.
# `fit`: a fit. One saved by version 0.1.0 knows of no copies.
# `edges` (integer): positions.
distinct_edges <- function(fit, edges = fit$support) {
  copy <- match(edges, fit$copies$edge, nomatch = 0L)
  edges[copy > 0] <- fit$copies$original[copy]
  length(unique(edges))
}

# The copies among some kept edges in a sentence, or `NULL` if there are none.
describe_copies <- function(fit, edges = fit$support) {
  distinct <- distinct_edges(fit, edges)
  if (distinct < length(edges)) {
    cli::pluralize(
      "The {length(edges)} edges are exact copies of {distinct} distinct ",
      "column{?s} of the training data, and hubs count every copy."
    )
  }
}
