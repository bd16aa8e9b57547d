# What this version can take.

# Requests beyond these are refused at once.
limits <- list(
  rank = 200,
  loadings = 5e7, # edges x rank; 400 MB for each working matrix
  fantope_edges = 600,
  smoothed_nodes = 2000,
  exact_ridge = 1000, # subjects; more take the iterative solver
  block_values = 4e6, # copied from the weights at once
  nodes = 5000,
  matrix_nodes = 10000, # of a network that comes as a matrix
  node_number = 99999,
  values = 2e9 # subjects x edges, from edge lists
)

# `edges` (integer): the number of varying edges.
rank_limit <- function(edges) min(limits$rank, floor(limits$loadings / edges))

# Refuse networks that could not be held, before any memory is asked for.
# `where` (string): whose they are.
# `subjects` (number): how many would be held in memory.
check_network_size <- function(nodes, where, subjects = 1) {
  if (nodes > limits$matrix_nodes) {
    fail("limit", "{where} has {nodes} nodes. The limit is
                   {as.integer(limits$matrix_nodes)}.")
  }
  if (subjects * choose(nodes, 2) > limits$values) {
    fail("limit", "{subjects} subjects with {nodes} nodes have more weights than
                   the limit in memory, {limits$values}.")
  }
}
