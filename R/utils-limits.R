# What this version can take.

# Requests beyond these are refused at once.
limits <- list(
  rank = 200,
  loadings = 5e7, # edges x rank; 400 MB for each working matrix
  fantope_edges = 600,
  exact_ridge = 1000, # subjects; more take the iterative solver
  block_values = 4e6, # copied from the weights at once
  nodes = 5000,
  node_number = 99999,
  values = 2e9 # subjects x edges, from edge lists
)

#' @param edges Integer: the number of varying edges.
#' @noRd
rank_limit <- function(edges) min(limits$rank, floor(limits$loadings / edges))
