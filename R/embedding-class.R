#' Fitted edge embeddings
#'
#' [acerl()] and [sparse_pca()] both return an `edge_embedding`, which these
#' pages call a *fit*. Until [rotate_components()] turns them, the columns of
#' its loadings are orthogonal, in decreasing order of size, and signed so that
#' the largest entry of each is positive. If the kept edges share fewer
#' components than `rank`, the last columns and their scores are zero, with a
#' warning.
#'
#' Its first class is its kind: `thresholded_fit`, `smoothed_fit`, `guided_fit`,
#' `learned_fit` or `sparse_pca`. A fit is a plain list that survives
#' [saveRDS()] and holds no copy of the data. Among its elements are:
#' * `rank`, `sparsity` (the number of kept edges) and `support` (their
#'   positions).
#' * `scores`: the training subjects' scores.
#' * `converged`: a flag, or `NA` for the sampled solver.
#' * `history`: a data frame with the `round`, the `loss` (up to a constant) and
#'   the relative `change` at each `iteration`.
#' * `passes`: the work done, as the number of times that the data were read.
#'
#' A smoothed fit has its strength as `smoothing`. If it chose that,
#' `smoothing_scores` has each strength's `share` of the held-out variance, and
#' the `se` of its gain over 0. The share leaves out each edge's own variance,
#' so it is about 0 on noise.
#'
#' A fit with `sparsity = "auto"` also has each edge's `inclusion` probability,
#' and the `evidence`: the log of a Bayes factor of the fitted model against one
#' of independent edges. Its kept edges are those with an inclusion over 0.5;
#' the loadings of the others are shrunk nearly to zero. Its `loss` is minus the
#' evidence. `subject_noise` is the standard deviation of each subject's noise,
#' relative to the others'. `dependence` is a statistic that is about standard
#' normal if the edges' noise is independent, and the flag `independent` says
#' whether it is at most 6.
#'
#' @section Components beyond the rank:
#' `explained_variance(fit, beyond = TRUE)` adds the next 8 components, as a
#' scree plot needs. How it finds them depends on the fit:
#' * For a fit of all edges, or one whose edges a `guide` chose, they are the
#'   leading eigenvalues of what the fit leaves unexplained on its edges,
#'   accurate to a few percent.
#' * Any other fit of a given number of edges chose those edges to suit its own
#'   components, which would therefore stand out even in pure noise. So all
#'   `rank + 8` shares are computed on another set of as many edges, chosen for
#'   all these components alike. The first `rank` shares then differ from the
#'   fit's own. A sparse fit saved by version 0.1.0 lacks these shares, and
#'   gives a warning.
#' * For a smoothed fit, all shares are those of a fit of `rank + 8` components
#'   at the same strength, so the first differ a little from its own.
#' * With `sparsity = "auto"`, they come from what the fit leaves unexplained on
#'   the kept edges (on all edges, if it found nothing), and are sorted together
#'   with the fit's own shares.
#'
#' @param fit,object,x A fit from [acerl()] or [sparse_pca()].
#' @param beyond Flag: add the next 8 components? A sharp drop in the shares
#'   then suggests the rank of the data.
#' @param ... Unused.
#' @return
#' * `coef()`: the edges x rank matrix of loadings \eqn{Q}, whose row \eqn{q_e}
#'   is the embedding of edge \eqn{e}.
#' * `edge_norms()`: the length \eqn{\|q_e\|} of each edge's embedding.
#' * `noise_variance()`: each edge's noise variance,
#'   \eqn{\max(m_e - \|q_e\|^2, 0.005 m_e)}, where \eqn{m_e} is its total
#'   variance. With `sparsity = "auto"` it is the posterior mean instead.
#' * `explained_variance()`: each component's share of the total variance of all
#'   edges, noise included.
#' @seealso [summary.edge_embedding()], [plot.edge_embedding()]
#' @family embeddings
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x, rank = 3, sparsity = 60)
#' summary(fit)
#' head(coef(fit))
#' head(cbind(norm = edge_norms(fit), noise = noise_variance(fit)))
#' round(explained_variance(fit, beyond = TRUE), 3)
#' @name edge_embedding
NULL

further_components <- 8L

# `core` (list from a binding).
# `rank` (integer): the columns asked for; those the core lacks are zero.
# `loss_unit` (number): brings the core's loss to the units of the data.
# `class` (character): its kind, and the name of its fitter.
# `support` (integer): the kept edges, if not all that have loadings.
new_embedding <- function(core, data, rank, loss_unit, class, support = NULL) {
  loaded <- data$varying[core$support]
  support <- support %||% loaded
  loadings <- matrix(0, ncol(data$networks), rank)
  loadings[loaded, seq_len(ncol(core$loadings))] <- core$loadings * data$unit
  history <- list2DF(list(
    iteration = seq_len(nrow(core$history)),
    round = as.integer(core$history[, 1]),
    loss = core$history[, 2] * loss_unit, change = core$history[, 3]
  ))
  fit <- structure(
    list(
      loadings = loadings, rank = ncol(loadings), sparsity = length(support),
      support = support, mean = data$mean, variance = data$variance,
      copies = copied_edges(data$networks, support, data),
      next_variance = core$next_variance * data$unit^2,
      subjects = nrow(data$networks), weighting = "none",
      missing = data$missing, converged = core$converged, history = history,
      # One pass for the variances, and the kept edges once more for the scores.
      passes = 1 + (core$columns_read + length(loaded)) / length(data$varying),
      layout = layout_of(data$networks), format_version = format_version
    ),
    class = c(class, "edge_embedding")
  )
  if (length(core$scree) > 0) fit$scree <- core$scree * data$unit^2
  if (is_sorted(data$networks)) fit$sorted <- TRUE
  fit
}

fit_layout <- function(fit) fit$layout

# Edges x rank, without names.
fit_loadings <- function(fit) fit$loadings

fit_rank <- function(fit) fit$rank

# The positions of the kept edges, increasing.
kept_edges <- function(fit) fit$support

# Each edge's variance among the training subjects, without names.
edge_variance <- function(fit) fit$variance

# Each kept edge's chance of being shared by both views; `NULL` without masks.
mask_chances <- function(fit) fit$mask_probability

fit_history <- function(fit) fit$history

# The number of components that are not zero; they come first.
carried_rank <- function(fit) {
  # Most fits have their last component, which spares a look at the others.
  edges <- loaded_edges(fit)
  Position(
    function(j) any(fit$loadings[edges, j] != 0), seq_len(fit$rank),
    right = TRUE, nomatch = 0L
  )
}

component_names <- function(count) paste0("z", seq_len(count))

component_variances <- function(fit) {
  colSums(fit$loadings[loaded_edges(fit), , drop = FALSE]^2)
}

# The number of a component, which the user gave as such or by its name.
check_component <- function(component, fit, arg = "component") {
  names <- component_names(fit$rank)
  if (is_string(component)) {
    return(match(check_choice(component, names, arg), names))
  }
  check_count(component, max = fit$rank, arg = arg)
}

# Each edge's squared norm, with 0 for the edges that were not kept.
kept_signal <- function(fit) {
  signal <- signal_variance(fit)
  signal * (seq_along(signal) %in% fit$support)
}

signal_share <- function(fit) {
  share <- pmin(1, signal_variance(fit) / fit$variance)
  replace(share, fit$variance == 0, 0)
}

#' @rdname edge_embedding
#' @export
coef.edge_embedding <- function(object, ...) {
  fit <- check_fit(object)
  structure(
    fit$loadings,
    dimnames = list(edge_names(fit$layout), component_names(fit$rank))
  )
}

#' @rdname edge_embedding
#' @export
edge_norms <- function(fit) {
  check_given()
  stats::setNames(sqrt(signal_variance(check_fit(fit))), edge_names(fit$layout))
}

#' @rdname edge_embedding
#' @export
noise_variance <- function(fit) {
  check_given()
  stats::setNames(residual_variance(check_fit(fit)), edge_names(fit$layout))
}

#' @rdname edge_embedding
#' @export
explained_variance <- function(fit, beyond = FALSE) {
  check_given()
  check_fit(fit)
  variances <- component_variances(fit)
  if (check_flag(beyond)) {
    if (!has_honest_spectrum(fit)) {
      caution("spectrum", c(
        "This sparse fit was saved by an earlier version. It shows a gap at its
         own rank whatever the data.",
        i = "Fit it again."
      ))
    }
    variances <- fit[["scree"]] %||%
      c(fit[["principal_variance"]] %||% variances, fit$next_variance)
  }
  names(variances) <- component_names(length(variances))
  variances / sum(fit$variance)
}

check_fit <- function(x, arg = deparse(substitute(x))) {
  wanted <- "a fit from acerl() or sparse_pca()"
  with_kind(check_object(x, "edge_embedding", wanted, arg))
}
