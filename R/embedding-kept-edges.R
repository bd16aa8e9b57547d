# The kept edges of a fit: the strongest, and those that copy each other.

#' The positions of the strongest edges, strongest first
#' @param arg String: the name of `count`.
#' @noRd
strongest_edges <- function(fit, count, arg = "n_edges") {
  count <- optional(count, check_count, arg = arg) %||% fit$sparsity
  if (count > fit$sparsity) {
    caution("edges", "{.arg {arg}} is {count}, but the fit kept only
                      {fit$sparsity} edge{?s}.")
  }
  ranked <- fit$support[order(-signal_variance(fit)[fit$support])]
  utils::head(ranked, count)
}

#' The table of `select_edges()`
#' @param edges Integer: positions.
#' @noRd
describe_edges <- function(fit, edges) {
  data.frame(
    edge = edges, edge_nodes(fit$layout, edges),
    norm = sqrt(signal_variance(fit)[edges]),
    signal_share = signal_share(fit)[edges]
  )
}

#' Each edge's signed loading on one component, or its norm over several
#' @noRd
component_strength <- function(fit, components) {
  loadings <- fit$loadings[, components, drop = FALSE]
  if (length(components) == 1) loadings[, 1] else sqrt(rowSums(loadings^2))
}

#' How many of some kept edges differ from each other
#' @param fit A fit. One saved by version 0.1.0 knows of no copies.
#' @param edges Integer: positions.
#' @noRd
distinct_edges <- function(fit, edges = fit$support) {
  copy <- match(edges, fit$copies$edge, nomatch = 0L)
  edges[copy > 0] <- fit$copies$original[copy]
  length(unique(edges))
}

#' The copies among some kept edges in a sentence, or `NULL` if there are none
#' @noRd
describe_copies <- function(fit, edges = fit$support) {
  distinct <- distinct_edges(fit, edges)
  if (distinct < length(edges)) {
    cli::pluralize(
      "The {length(edges)} edges are exact copies of {distinct} distinct ",
      "column{?s} of the training data, and hubs count every copy."
    )
  }
}
