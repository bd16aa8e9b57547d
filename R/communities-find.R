#' Find communities of nodes
#'
#' The paper's Algorithm S.1. The similarity \eqn{S} of two nodes is the norm of
#' the edge between them, with a zero diagonal; the two directions of a directed
#' edge are averaged. The nodes are placed by the `k` eigenvectors of
#' \eqn{D^{-1/2} S D^{-1/2}} with the largest absolute eigenvalues, where
#' \eqn{D} holds the row sums, and clustered by k-means++. It obeys
#' [set.seed()].
#'
#' A node with no kept edge gets `NA`, with a message. A fit without sparsity
#' usually suits this task best.
#'
#' @param fit A fit with nodes, from [acerl()] or [sparse_pca()].
#' @param k Integer: the number of communities.
#' @param ... Must be empty.
#' @param squared Flag: use squared norms? The paper's model has them, and its
#'   algorithm does not.
#' @param normalize Flag: scale each node's coordinates to unit length? This
#'   helps when the nodes differ much in degree.
#' @param restarts Integer: runs of k-means++, of which the best is kept.
#' @param x The result.
#' @return A list of class `node_communities`, with the `membership` (integers
#'   named by node; the largest community is 1), `k`, the nodes x nodes
#'   `similarity` and the nodes' `coordinates`. `plot()` gives the similarity
#'   matrix in the order of the communities, as a ggplot.
#' @seealso [rand_index()] to compare two partitions.
#' @examples
#' set.seed(1)
#' sim <- simulate_communities(200, nodes = 15, rank = 4, noise = 2)
#' found <- find_communities(acerl(sim$x, rank = 4), k = 3)
#' found
#' rand_index(found, sim$membership)
#' plot(found)
#' @export
find_communities <- function(fit, k, ..., squared = FALSE, normalize = FALSE,
                             restarts = 50) {
  check_no_dots(...)
  require_nodes(fit_layout(check_fit(fit)), "Finding communities")
  k <- check_count(k)
  similarity <- node_similarity(fit, check_flag(squared))
  nodes <- rownames(similarity)
  linked <- rowSums(similarity) > 0
  check_community_count(k, linked)
  if (!all(linked)) {
    notify("{sum(!linked)} node{?s} {?has/have} no kept edge, and so no
            community: {listing(nodes[!linked])}.")
  }
  core <- run_core(
    cpp_communities, similarity[linked, linked] / max(similarity), k,
    check_count(restarts, max = 1e5), check_flag(normalize)
  )
  seen <- unique(core$labels)
  by_size <- seen[order(-tabulate(core$labels)[seen])]
  membership <- stats::setNames(rep(NA_integer_, length(nodes)), nodes)
  membership[linked] <- match(core$labels, by_size)
  coordinates <- matrix(NA_real_, length(nodes), k, dimnames = list(nodes))
  coordinates[linked, ] <- core$coordinates
  structure(
    list(
      membership = membership, k = k, similarity = similarity,
      coordinates = coordinates
    ),
    class = "node_communities"
  )
}

#' @inheritParams find_communities
#' @noRd
node_similarity <- function(fit, squared) {
  signal <- signal_variance(fit)
  norms <- if (squared) signal else sqrt(signal)
  similarity <- node_matrix(fit_layout(fit), norms)
  diag(similarity) <- 0
  (similarity + t(similarity)) / 2
}

#' @param k Integer.
#' @param linked Logical: which nodes have a kept edge.
#' @noRd
check_community_count <- function(k, linked) {
  if (k > length(linked)) {
    fail("communities", "{.arg k} = {k} is above the number of nodes,
                         {length(linked)}.")
  }
  if (k > sum(linked)) {
    fail("communities", c(
      "{.arg k} = {k} is above the number of nodes with a kept edge,
       {sum(linked)}.",
      i = "Lower {.arg k}, or fit with more edges."
    ))
  }
  if (k > limits$rank) {
    fail("limit", "{.arg k} = {k} is above the limit of {limits$rank}.")
  }
}

#' @rdname find_communities
#' @export
print.node_communities <- function(x, ...) {
  members <- split(names(x$membership), x$membership)
  say(paste(
    "<node_communities> {length(members)} communit{?y/ies} of",
    "{length(x$membership)} nodes"
  ))
  if (anyNA(x$membership)) {
    members$none <- names(x$membership)[is.na(x$membership)]
  }
  for (name in names(members)) {
    nodes <- members[[name]]
    say("{name} ({length(nodes)} node{?s}): {listing(nodes)}")
  }
  invisible(x)
}
