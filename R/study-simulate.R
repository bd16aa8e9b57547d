#' Simulate the paper's designs
#'
#' Both functions draw from the model of `vignette("method")`, with mean zero,
#' loadings \eqn{Q} and standard normal scores \eqn{z}. Edge \eqn{e} of the
#' \eqn{d} edges has normal noise with the standard deviation `noise`
#' \eqn{\times\, e / d}, so the last edges are the noisiest. A subject's class
#' says whether \eqn{z_1 > z_2}, or at rank 1 whether \eqn{z_1 > 0}.
#'
#' `simulate_networks()` is the design of the paper's Tables 1 and 2: `active`
#' random rows of \eqn{Q} are normal with the standard deviation 1.25, and the
#' rest are zero.
#'
#' `simulate_communities()` is our reading of its Table 3, for which the paper
#' gives no true labels. The nodes fall into `k` equal, shuffled communities,
#' each with a level \eqn{c_g} uniform on (0.1, 1.1). An edge between the
#' communities \eqn{g} and \eqn{h} has a random direction and the norm
#' \eqn{5 \sqrt{c_g c_h}\, \mathrm{decay}^{-|g - h|}}.
#'
#' @param n Integer: the number of subjects.
#' @param nodes Integer: the number of nodes.
#' @param rank Integer: the number of components.
#' @param noise Number: the largest noise standard deviation.
#' @param active Integer: the number of edges that carry signal. If there are
#'   fewer than 50 edges, the default is all of them.
#' @param k Integer: the number of communities.
#' @param decay Positive number: the factor by which the norms fall from one
#'   community to the next.
#' @return A list of the networks `x`, the labels `y` (a factor), the true
#'   `loadings` and `scores`, the `support` (edge positions) and `noise_sd`.
#'   `simulate_communities()` adds each node's `membership`.
#' @family studies
#' @examples
#' set.seed(1)
#' simulate_networks(50, nodes = 20, rank = 3, noise = 2)$x
#' simulate_communities(50, nodes = 12, rank = 3, noise = 2)$membership
#' @export
simulate_networks <- function(n, nodes, rank, noise, active = 50) {
  check_given()
  design <- check_design(n, nodes, rank, noise)
  edges <- design$pairs$edges
  if (missing(active)) active <- min(active, edges)
  support <- sort(sample.int(edges, check_count(active, max = edges)))
  loadings <- matrix(0, edges, rank)
  loadings[support, ] <- stats::rnorm(active * rank, sd = 1.25)
  draw_subjects(design, loadings, support)
}

#' @rdname simulate_networks
#' @export
simulate_communities <- function(n, nodes, rank, noise, k = 3, decay = 10) {
  check_given()
  design <- check_design(n, nodes, rank, noise)
  layout <- design$pairs
  k <- check_count(k, max = nodes)
  decay <- check_number(decay, open = TRUE)
  membership <- rep_len(seq_len(k), nodes)[sample.int(nodes)]
  level <- stats::runif(k, 0.1, 1.1)
  g <- membership[layout$from]
  h <- membership[layout$to]
  norms <- 5 * sqrt(level[g] * level[h]) * decay^-abs(g - h)
  directions <- matrix(stats::rnorm(layout$edges * rank), ncol = rank)
  loadings <- directions * norms / sqrt(rowSums(directions^2))
  c(
    draw_subjects(design, loadings, seq_len(layout$edges)),
    list(membership = stats::setNames(membership, layout$nodes))
  )
}

check_design <- function(n, nodes, rank, noise) {
  nodes <- check_count(nodes, min = 2, max = limits$nodes)
  check_network_size(nodes, "A simulation", check_count(n))
  list(
    n = check_count(n),
    rank = check_count(rank, max = rank_limit(choose(nodes, 2) / 10)),
    noise = check_number(noise),
    pairs = complete_layout(nodes, NULL, reading_options())
  )
}

# `support` (integer): its nonzero rows.
draw_subjects <- function(design, loadings, support) {
  n <- design$n
  edges <- seq_len(nrow(loadings))
  scores <- matrix(stats::rnorm(n * design$rank), n)
  noise_sd <- design$noise * edges / length(edges)
  # In pieces, so that the result is the only large object.
  pieces <- function(edges) split(edges, seq_along(edges) %/% ceiling(1e6 / n))
  weights <- matrix(0, n, length(edges))
  for (some in pieces(edges)) {
    weights[, some] <- stats::rnorm(n * length(some)) *
      rep(noise_sd[some], each = n)
  }
  for (some in pieces(support)) {
    weights[, some] <- weights[, some] +
      tcrossprod(scores, loadings[some, , drop = FALSE])
  }
  rival <- if (design$rank > 1) scores[, 2] else 0
  list(
    x = new_networks(weights, NULL, design$pairs),
    y = factor(scores[, 1] > rival, levels = c(FALSE, TRUE)),
    loadings = loadings, scores = scores, support = support, noise_sd = noise_sd
  )
}
