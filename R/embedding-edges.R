# The kept edges of a fit, strongest first.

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
