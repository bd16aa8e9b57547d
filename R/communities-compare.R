#' Compare two partitions of the nodes
#'
#' The Rand index is the share of pairs of nodes that both partitions put
#' together or both put apart. The adjusted index is 0 on average for random
#' partitions, and 1 for equal ones.
#'
#' The paper's misclustering rates count the wrong entries of the nodes x
#' communities matrix of 0/1 memberships. A node in the wrong community makes
#' two entries wrong, so both rates lie between 0 and 2. `overall` divides the
#' count by the number of nodes. `worst` is the largest rate within one true
#' community. Since the labels of communities are arbitrary, each rate is the
#' smallest over all ways to match them.
#'
#' If both partitions have names, their nodes are matched by name. A node with
#' `NA` is a community of its own in the Rand index, and counts as wrong in the
#' misclustering rates.
#'
#' @param a,b,estimate,truth Atomic vectors with one label per node, or results
#'   of [find_communities()]. `truth` must have no `NA`.
#' @param adjusted Flag: adjust for chance (Hubert and Arabie 1985)?
#' @return `rand_index()`: a number. `misclustering()`: the two numbers
#'   `overall` and `worst`.
#' @family communities
#' @examples
#' truth <- c(1, 1, 1, 2, 2, 2)
#' estimate <- c("b", "b", "a", "a", "a", "a")
#' rand_index(estimate, truth)
#' rand_index(estimate, truth, adjusted = TRUE)
#' misclustering(estimate, truth)
#' @export
rand_index <- function(a, b, adjusted = FALSE) {
  check_given()
  codes <- lapply(pair_partitions(a, b, c("a", "b")), function(code) {
    replace(code, is.na(code), length(code) + seq_len(sum(is.na(code))))
  })
  together <- function(code) sum(choose(tabulate(match(code, code)), 2))
  size <- length(codes[[1]])
  if (size < 2) fail("shape", "The Rand index needs at least 2 nodes.")
  pairs <- choose(size, 2)
  each <- vapply(codes, together, 0)
  both <- together(codes[[1]] + 2 * size * codes[[2]])
  if (!check_flag(adjusted)) {
    return(1 - (sum(each) - 2 * both) / pairs)
  }
  if (all(each == both)) {
    return(1)
  }
  chance <- prod(each) / pairs
  (both - chance) / (mean(each) - chance)
}

#' @rdname rand_index
#' @export
misclustering <- function(estimate, truth) {
  check_given()
  codes <- pair_partitions(estimate, truth, c("estimate", "truth"))
  if (anyNA(codes[[2]])) fail("missing", "{.arg truth} must have no NA.")
  labels <- seq_len(max(unlist(codes), na.rm = TRUE))
  counts <- unclass(table(lapply(rev(codes), factor, levels = labels)))
  sizes <- tabulate(codes[[2]], length(labels))
  least <- function(cost) sum(cost[cbind(labels, clue::solve_LSAP(cost))])
  # Row g, column h: the rate in the true community g if it is given label h.
  rates <- 2 * (sizes - counts) / pmax(sizes, 1)
  # The least bound that some assignment keeps to, by bisection.
  bounds <- sort(unique(c(rates)))
  while (length(bounds) > 1) {
    half <- seq_len(length(bounds) %/% 2)
    possible <- least(1 * (rates > bounds[length(half)])) == 0
    bounds <- if (possible) bounds[half] else bounds[-half]
  }
  c(overall = 2 * least(sizes - counts) / sum(sizes), worst = bounds)
}

# Two partitions as integer codes, in the same order of nodes.
# `a`, `b` (labels or communities).
# `args` (character): the names of the two arguments.
pair_partitions <- function(a, b, args) {
  both <- Map(function(labels, arg) {
    if (inherits(labels, "node_communities")) labels <- labels$membership
    if (!is.atomic(labels) || length(labels) == 0) {
      refuse(labels, arg, "a vector of labels")
    }
    labels
  }, list(a, b), args)
  sizes <- lengths(both)
  if (sizes[1] != sizes[2]) {
    fail("shape", "{.arg {args[1]}} has length {sizes[1]}, but
                   {.arg {args[2]}} has length {sizes[2]}.")
  }
  nodes <- names(both[[1]])
  if (!is.null(nodes)) {
    both[[2]] <- match_by_name(both[[2]], nodes, args[2], "node")
  }
  lapply(both, function(labels) match(labels, unique(labels[!is.na(labels)])))
}
