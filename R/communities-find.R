#' Find communities of nodes
#'
#' Groups the nodes by spectral clustering, as in the paper's Algorithm S.1. The
#' similarity of two nodes is the norm (length) of the embedding of the edge
#' between them; in a directed network the two directions are averaged. Let
#' \eqn{S} be the matrix of similarities, with a zero diagonal, and \eqn{D} the
#' diagonal matrix of its row sums. The `k` eigenvectors of
#' \eqn{D^{-1/2} S D^{-1/2}} with the largest absolute eigenvalues give each
#' node coordinates, which are clustered by k-means++. The result obeys
#' [set.seed()].
#'
#' A large negative eigenvalue separates two groups whose strong edges run
#' between them, and not within them. So the paper's communities are nodes with
#' a similar pattern of edges, which need not be strongly joined to each other.
#' `print()` gives the mean similarity within and between communities. For
#' groups that are strongly joined inside, use `eigenvalues = "largest"`.
#'
#' A fit that keeps all edges usually suits this task best. A node with no kept
#' edge gets `NA`, with a message. The communities are arbitrary if the kept
#' edges fall into more than `k` unconnected pieces, or if for another reason
#' the last eigenvalue used ties with the next. A warning then says so.
#'
#' @param fit A fit with nodes, from [acerl()] or [sparse_pca()].
#' @param k Integer: the number of communities.
#' @param ... Must be empty.
#' @param squared Flag: use squared norms? The paper's model has them, and its
#'   algorithm does not.
#' @param normalize Flag: scale each node's coordinates to unit length? This
#'   helps when the nodes differ much in degree.
#' @param restarts Integer: the number of runs of k-means++, of which the best
#'   is kept.
#' @param eigenvalues String: `"absolute"` takes the eigenvalues that are
#'   largest in absolute value, as in the paper, and `"largest"` the most
#'   positive ones.
#' @param x,object The result; for the summary's `print()`, its summary.
#' @param row.names,optional As in [as.data.frame()].
#' @return A list of class `node_communities`, with the `membership` (integers
#'   named by node; the largest community is 1), `k`, the nodes x nodes
#'   `similarity` and the nodes' `coordinates`. `plot()` gives the similarity
#'   matrix in the order of the communities, as a ggplot.
#'
#'   `summary()`: a list with the mean similarities `within` and `between`
#'   communities, their matrix `blocks` for each pair of communities, and a data
#'   frame of the `communities`: each one's `size`, `within`, `between`, and its
#'   `hub`, the node most similar to the other members.
#'
#'   `as.data.frame()`: each `node`, its `community`, its mean similarity to the
#'   nodes `within` and `outside` it, and the columns of [node_data()].
#' @family communities
#' @seealso [rand_index()] to compare two partitions.
#' @examples
#' set.seed(1)
#' sim <- simulate_communities(200, nodes = 15, rank = 4, noise = 2)
#' found <- find_communities(acerl(sim$x, rank = 4), k = 3)
#' summary(found)
#' rand_index(found, sim$membership)
#' plot(found)
#' @export
find_communities <- function(fit, k, ..., squared = FALSE, normalize = FALSE,
                             restarts = 50,
                             eigenvalues = c("absolute", "largest")) {
  check_given()
  check_no_dots(...)
  eigenvalues <- check_choice(eigenvalues)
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
    check_count(restarts, max = 1e5), check_flag(normalize),
    eigenvalues == "absolute"
  )
  if (k > 1) warn_arbitrary(fit, k, core$tied)
  seen <- unique(core$labels)
  by_size <- seen[order(-tabulate(core$labels)[seen])]
  membership <- stats::setNames(rep(NA_integer_, length(nodes)), nodes)
  membership[linked] <- match(core$labels, by_size)
  coordinates <- matrix(NA_real_, length(nodes), k, dimnames = list(nodes))
  coordinates[linked, ] <- core$coordinates
  structure(
    list(
      membership = membership, k = k, similarity = similarity,
      coordinates = coordinates, eigenvalues = eigenvalues,
      nodes = layout_nodes(fit_layout(fit))
    ),
    class = "node_communities"
  )
}

node_similarity <- function(fit, squared) {
  signal <- kept_signal(fit)
  norms <- if (squared) signal else sqrt(signal)
  similarity <- node_matrix(fit_layout(fit), norms)
  diag(similarity) <- 0
  (similarity + t(similarity)) / 2
}

# `linked` (logical): which nodes have a kept edge.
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

# `tied` (flag): does the next eigenvalue equal the last one used?
warn_arbitrary <- function(fit, k, tied) {
  layout <- fit_layout(fit)
  joining <- which(kept_signal(fit) > 0 & layout$from != layout$to)
  pieces <- length(unique(
    cpp_pieces(layout$from[joining], layout$to[joining], length(layout$nodes))
  ))
  if (pieces > k) {
    caution("communities", c(
      "The kept edges fall into {pieces} unconnected pieces, more than
       {.arg k} = {k}, so the communities are arbitrary.",
      i = "Fit with more edges or without {.arg sparsity}, or raise {.arg k}."
    ))
  } else if (tied) {
    caution("communities", c(
      "Eigenvalues {k} and {k + 1} of the similarity tie, so the communities are
       arbitrary.",
      i = "Fit with more edges, or change {.arg k} or {.arg eigenvalues}."
    ))
  }
}
