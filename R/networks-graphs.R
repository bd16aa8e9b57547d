# Graphs as matrices: which attribute holds the weights, and which the names.

# Where graphs keep their nodes' names, best first. `dn_name` is that of the
# Connectome Mapper and braingraph.org.
node_name_attributes <- c("name", "dn_name", "label", "dn_fsname", "id")

# A graph in plain vectors.
# `nodes`, `edges` (lists of their attributes).
# `from`, `to` (integer): positions among the nodes.
# `directed` (logical): one for all edges, or one for each.
# `size` (integer): the number of nodes.
plain_graph <- function(nodes, from, to, edges, directed,
                       size = length(nodes[[1]])) {
  structure(
    list(
      nodes = nodes, from = from, to = to, edges = edges, directed = directed,
      size = size
    ),
    class = "plain_graph"
  )
}

is_graph <- function(x) inherits(x, c("igraph", "plain_graph"))

# `graph`: an igraph graph, or a `plain_graph()`.
as_plain_graph <- function(graph) {
  if (!inherits(graph, "igraph")) {
    return(graph)
  }
  require_package("igraph", "Reading graphs")
  ends <- igraph::as_edgelist(graph, names = FALSE)
  plain_graph(
    igraph::vertex_attr(graph), ends[, 1], ends[, 2], igraph::edge_attr(graph),
    igraph::is_directed(graph), igraph::vcount(graph)
  )
}

# The edge attributes that are numbers; without any, a `weight` of 1.
# `graph`: a `plain_graph()`.
# `where` (string): whose it is.
graph_measures <- function(graph, where) {
  edges <- graph$edges[!names(graph$edges) %in% c("id", "name", "label")]
  edges <- Filter(function(values) !all(is.na(values)), edges)
  numbers <- lapply(edges, function(values) {
    if (is.character(values)) {
      given <- !trimws(values) %in% c(NA, missing_numbers)
      values <- text_numbers(values)
      if (anyNA(values[given])) values <- NULL
    }
    if (is.numeric(values)) as.double(values)
  })
  numbers <- Filter(Negate(is.null), numbers)
  spoilt <- Filter(function(name) {
    name == "weight" || length(numbers) == 0 &&
      mean(grepl("^ *[-+]?[0-9]+([.,][0-9]+)? *$", edges[[name]])) > 0.5
  }, setdiff(names(edges), names(numbers)))
  if (length(spoilt) > 0) {
    fail("type", "{where} has edge weights that are not numbers, in
                  {listing(spoilt)}.")
  }
  if (length(numbers) > 0) {
    return(numbers)
  }
  if (length(graph$from) == 0) {
    # Without edges, every attribute gives the same empty network.
    names <- union("weight", names(graph$edges))
    return(lapply(stats::setNames(nm = names), function(name) numeric()))
  }
  list(weight = rep(1, length(graph$from)))
}

graph_nodes <- function(graph) {
  if (!is.null(graph$nodes[["name"]]) && is.null(graph$nodes[["id"]])) {
    return(graph$nodes[["name"]])
  }
  known <- intersect(node_name_attributes, names(graph$nodes))
  names <- Find(function(names) {
    !any(is.na(names) | names == "") && !anyDuplicated(names)
  }, lapply(graph$nodes[known], id_text))
  # igraph writes these ids for nodes that have none.
  if (!identical(names, paste0("n", seq_len(graph$size) - 1))) names
}

# `weights`: double, one an edge. Parallel edges add up.
weighted_matrix <- function(graph, weights, where) {
  size <- graph$size
  if (size > limits$nodes) {
    fail("limit", "{where} has {size} nodes. The limit is {limits$nodes}.")
  }
  back <- !graph$directed & graph$from != graph$to
  cells <- c(graph$from, graph$to[back]) +
    size * (c(graph$to, graph$from[back]) - 1)
  value <- matrix(0, size, size, dimnames = list(graph_nodes(graph), NULL))
  value[unique(cells)] <- rowsum(c(weights, weights[back]), cells, FALSE)
  value
}

# The matrix of the attribute asked for, else of `weight` or the only one.
graph_matrix <- function(graph, wanted, where) {
  graph <- as_plain_graph(graph)
  measures <- graph_measures(graph, where)
  if (length(graph$from) == 0) wanted <- NULL
  name <- choose_variable(names(measures), wanted, where, usual = "weight")
  weighted_matrix(graph, measures[[name]], where)
}
