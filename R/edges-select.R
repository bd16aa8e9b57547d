#' The strongest edges, and their hubs
#'
#' The paper's protocol is to take the 100 edges of largest norm and report the
#' regions of highest degree among them: `hub_nodes(fit, 100)`.
#'
#' @param fit,x A fit from [acerl()] or [sparse_pca()].
#' @param n,n_edges Integer: how many edges, or `NULL` for all that the fit
#'   kept. Asking for more than that gives a warning.
#' @param ... Must be empty.
#' @return `select_edges()`: a data frame, strongest first, with the `edge`'s
#'   column in the data, the nodes `from` and `to` (`NA` for a bare matrix), its
#'   `norm`, and the `signal_share` of its variance.
#'
#'   `hub_nodes()`: a data frame of every `node`, highest degree first, with its
#'   `degree` and `strength`: the number of those edges at the node and the sum
#'   of their norms.
#'
#'   `as_igraph()`: an igraph graph of all nodes and those edges, with the norm
#'   as `weight`. `igraph::as.igraph()` does the same.
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x, rank = 3, sparsity = 60)
#' select_edges(fit, 5)
#' head(hub_nodes(fit, n_edges = 50))
#' if (requireNamespace("igraph", quietly = TRUE)) as_igraph(fit, 20)
#' @export
select_edges <- function(fit, n = NULL) {
  describe_edges(fit, strongest_edges(check_fit(fit), n, "n"))
}

#' @rdname select_edges
#' @export
hub_nodes <- function(fit, n_edges = NULL) {
  require_nodes(fit_layout(check_fit(fit)), "Finding hubs")
  edges <- strongest_edges(fit, n_edges)
  layout <- subset_layout(fit_layout(fit), edges)
  hubs <- data.frame(
    node = layout$nodes,
    degree = as.integer(sum_by_node(layout, rep(1, length(edges)))),
    strength = sum_by_node(layout, sqrt(signal_variance(fit)[edges]))
  )
  hubs <- hubs[order(-hubs$degree, -hubs$strength), ]
  rownames(hubs) <- NULL
  hubs
}

#' @rdname select_edges
#' @export
as_igraph <- function(fit, n_edges = NULL) {
  require_nodes(fit_layout(check_fit(fit)), "A graph")
  require_package("igraph", "A graph")
  edges <- select_edges(fit, length(strongest_edges(fit, n_edges)))
  edges$weight <- edges$norm
  igraph::graph_from_data_frame(
    edges[c("from", "to", "weight", "norm", "signal_share", "edge")],
    directed = fit_layout(fit)$directed,
    vertices = data.frame(name = fit_layout(fit)$nodes)
  )
}

#' @rdname select_edges
#' @exportS3Method igraph::as.igraph
as.igraph.edge_embedding <- function(x, # nolint: object_name_linter.
                                     n_edges = NULL, ...) {
  check_no_dots(...)
  as_igraph(x, n_edges)
}
