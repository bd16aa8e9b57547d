#' The strongest edges, and their hubs
#'
#' An edge of a fit is strong if its embedding has a large norm (length). Hubs
#' are the nodes at which most strong edges meet. The paper takes the 100
#' strongest edges and reports their hubs, which is `hub_nodes(fit, 100)`.
#'
#' @param fit,x,edges A fit from [acerl()] or [sparse_pca()]. All but
#'   `select_edges()` also take an [edge_table].
#' @param n,n_edges Integer: how many of the strongest edges. Asking for more
#'   than there are gives a warning. For a fit, `NULL` means all kept edges. For
#'   an [edge_table], `NULL` means the default rows that its page lists, and
#'   `Inf` means all rows.
#' @param fdr `NULL`, or a number: a false discovery rate, which chooses the
#'   edges in place of `n`. It needs a fit with `sparsity = "auto"`. Edges are
#'   taken in decreasing order of inclusion probability, for as long as their
#'   mean probability of being false is at most `fdr`. "False" means that the
#'   edge's true embedding is zero. The rate does not hold if the edges' noise
#'   is dependent, as in correlation networks, and a warning then says so. To
#'   test edges against an outcome, see [test_edges()].
#' @param value String: the column of the edge table, or of `select_edges()`,
#'   that fills the matrix. `NULL` means the column that ranks the edges. For a
#'   fit it may name a component, such as `"z2"`, whose loadings then fill it.
#' @param component `NULL`, or the number or name of one component of a fit. Its
#'   loadings then rank the edges, by their size, in place of the norms.
#' @param by `NULL`, or groups of nodes as in [plot.edge_embedding()], such as
#'   `"system"`. The matrix then has the mean of the edges between each two
#'   groups, as the `"systems"` plot does. Unless `n_edges` is given, all rows
#'   of an edge table count.
#' @param fill Number or `NA`: the value of all other cells. `NULL` means 0, or
#'   1 if `value` is a p-value.
#' @param ... Must be empty.
#' @return `select_edges()`: a data frame, strongest edge first. It gives the
#'   `edge`'s column in the data, its nodes `from` and `to`, its `norm`, and its
#'   `signal_share`: the share of its variance that the components explain. With
#'   `sparsity = "auto"` it gives the `inclusion` probability too. The nodes are
#'   `NA` if the data were a plain matrix, unless its columns are named like
#'   `A--B`. Other names of its columns are given as `name`. With a `component`,
#'   it gives the signed `loading` too.
#'
#'   `hub_nodes()`: a data frame of every `node`, highest degree first. The
#'   `degree` is the number of chosen edges at the node, and the `strength` is
#'   the sum of their norms, or of their strengths in an edge table. A message
#'   says if over a tenth of a fit's chosen edges are exact copies of others, as
#'   can happen in binary networks. With a `component`, `positive` and
#'   `negative` are the sums of the loadings of each sign.
#'
#'   `as_igraph()`: an igraph graph of all nodes and those edges, with the norm
#'   or strength as `weight`. The other columns, and those of [node_data()], are
#'   attributes. `igraph::as.igraph()` does the same.
#'
#'   `edge_matrix()`: a nodes x nodes matrix of those edges, for other viewers.
#'   A directed edge runs from its row to its column.
#' @family edges
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x, rank = 3, sparsity = 60)
#' select_edges(fit, 5)
#' nrow(select_edges(acerl(sim$x, rank = 3, sparsity = "auto"), fdr = 0.05))
#' select_edges(fit, 5, component = 2)
#' head(hub_nodes(fit, n_edges = 50))
#' round(edge_matrix(fit)[1:5, 1:5], 2)
#' if (requireNamespace("igraph", quietly = TRUE)) as_igraph(fit, 20)
#' @export
select_edges <- function(fit, n = NULL, fdr = NULL, component = NULL) {
  check_given()
  fit <- check_fit(fit)
  component <- optional(component, check_component, fit)
  describe_edges(fit, strongest_edges(fit, n, fdr, "n", component), component)
}

#' @rdname select_edges
#' @export
hub_nodes <- function(fit, n_edges = NULL, fdr = NULL, component = NULL) {
  check_given()
  layout <- edges_layout(fit, "fit")
  require_nodes(layout, "Finding hubs")
  chosen <- chosen_edges(fit, n_edges, "fit", fdr, component)
  if (!inherits(fit, "edge_table")) note_copies(fit, chosen$rows$edge)
  nodes <- node_degrees(layout, chosen$rows$edge, chosen$value)
  if (!is.null(component)) {
    among <- subset_layout(layout, chosen$rows$edge)
    nodes$positive <- sum_by_node(among, pmax(chosen$value, 0))
    nodes$negative <- sum_by_node(among, pmin(chosen$value, 0))
  }
  take_rows(nodes[names(nodes) != "hub"], order(nodes$hub))
}

# Copies that are at most this share of the edges barely move a degree.
tolerated_copies <- 0.1

# `edges` (integer): the positions of the edges that are counted.
note_copies <- function(fit, edges) {
  if (distinct_edges(fit, edges) < (1 - tolerated_copies) * length(edges)) {
    notify("{describe_copies(fit, edges)}")
  }
}

#' @rdname select_edges
#' @export
as_igraph <- function(fit, n_edges = NULL, fdr = NULL) {
  check_given()
  layout <- edges_layout(fit, "fit")
  require_nodes(layout, "A graph")
  require_package("igraph", "A graph")
  chosen <- chosen_edges(fit, n_edges, "fit", fdr)
  edges <- chosen$rows
  edges$weight <- abs(chosen$value)
  first <- c("from", "to", "weight")
  nodes <- layout_nodes(layout)
  # igraph knows a node by its `name`, so a column of that name steps aside.
  names(nodes) <- make.unique(c("name", names(nodes)[-1]))
  igraph::graph_from_data_frame(
    edges[c(first, setdiff(names(edges), c(first, "edge")), "edge")],
    directed = layout$directed, vertices = nodes
  )
}

#' @rdname select_edges
#' @exportS3Method igraph::as.igraph
as.igraph.edge_embedding <- function(x, # nolint: object_name_linter.
                                     n_edges = NULL, ..., fdr = NULL) {
  check_no_dots(...)
  as_igraph(x, n_edges, fdr)
}

#' @rdname select_edges
#' @exportS3Method igraph::as.igraph
as.igraph.edge_table <- as.igraph.edge_embedding # nolint: object_name_linter.

p_columns <- c("p", "p_fdr", "p_fwe", "p_component")

#' @rdname select_edges
#' @export
edge_matrix <- function(edges, value = NULL, n_edges = NULL, fill = NULL,
                        fdr = NULL, by = NULL, component = NULL) {
  check_given()
  layout <- edges_layout(edges, "edges")
  require_nodes(layout, "A matrix")
  is_fit <- !inherits(edges, "edge_table")
  if (is_fit && is_string(value) && grepl("^z[0-9]+$", value)) {
    component <- check_component(value, edges, "value")
    value <- NULL
  }
  all_rows <- !is.null(by) && is.null(n_edges) && !is_fit
  if (all_rows) n_edges <- Inf
  chosen <- chosen_edges(edges, n_edges, "edges", fdr, component)
  values <- chosen$value
  if (!is.null(value)) {
    numbers <- names(Filter(is_numeric_like, chosen$rows))
    value <- check_choice(check_string(value), numbers, "value")
    values <- chosen$rows[[value]]
  }
  fill <- fill %||% if (isTRUE(value %in% p_columns)) 1 else 0
  if (!is_numeric_like(fill) || length(fill) != 1) {
    refuse(fill, "fill", "a number or NA")
  }
  cells <- rep(if (all_rows) NA_real_ else as.double(fill), layout$edges)
  cells[chosen$rows$edge[!is.na(values)]] <- values[!is.na(values)]
  if (is.null(by)) {
    return(node_matrix(layout, cells, as.double(fill)))
  }
  group_matrix(layout, node_groups(layout, by)$group, cells)
}
