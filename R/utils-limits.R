# What this version can take: sizes of requests, and formats of saved objects.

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

# The version of the lists that users save: networks, fits and outcome models.
# 2 added the subject and node tables, and the steps.
format_version <- 2L

#' Check the class and format version of one of our objects
#' @param wanted String: how to describe the class.
#' @noRd
check_object <- function(x, class, wanted, arg) {
  if (!inherits(x, class) || !is.list(x) || !is_number(x$format_version)) {
    refuse(x, arg, wanted)
  }
  if (x$format_version > format_version) {
    fail("version", c(
      "{.arg {arg}} was saved by a newer acerl (format {x$format_version}).",
      i = "Update the package to open it."
    ))
  }
  x
}
