#' Plot a fit
#'
#' Each plot is a ggplot object, in colours that are safe for colour-blind
#' readers, and laid out for 7 x 5 inches. With over 3,000 edges, scatter plots
#' show the strongest edges and a sample of the rest, and lines are drawn only
#' for the strongest.
#'
#' @section Types:
#' * `"norms"`: a violin plot of the norms (lengths) of the embeddings of the
#'   kept edges, with a line that marks off the `n_edges` strongest. `"ranks"`:
#'   the same norms in decreasing order. With `sparsity = "auto"` both show
#'   every edge, and the line marks off the kept edges, or those chosen by
#'   `fdr`.
#' * `"variance"`: a scree plot of `explained_variance(x, beyond = TRUE)`, which
#'   goes 8 components past the rank. A sharp drop suggests a rank, whether or
#'   not it is the fitted one. A smooth decline suggests none.
#' * `"scores"`: the subjects' scores on two `components`, marked by `y`.
#' * `"masking"`: for each kept edge, the probability that a random mask halves
#'   it (see [acerl_control()]), against its variance.
#' * `"convergence"`: the loss at each iteration, and the relative change by
#'   which convergence is judged. A sparse fit starts on more edges than it
#'   keeps, so its loss jumps once.
#' * `"smoothing"`: for a fit with `smoothing = "auto"`, the share of held-out
#'   subjects' variance that each strength captures.
#' * The views of edges below. They show the norms or, if `components` is a
#'   single number, the signed loadings on that component.
#'
#' @section Views of edges:
#' * `"network"`: a connectogram, with the nodes on a circle, in a labelled arc
#'   for each group of `by`. With `coordinates`, the nodes are placed at those
#'   instead.
#'   `by = c("hemisphere", "system")` mirrors the two hemispheres.
#' * `"anatomy"`: sagittal, coronal and axial projections, from the columns `x`,
#'   `y` and `z` of [node_data()] or from `coordinates`. Where these look like
#'   millimetres in the standard MNI space, the outline is a sketch of the human
#'   brain; otherwise it is the convex hull of the nodes.
#' * `"systems"`: for each pair of groups of `by` (by default `"system"`), the
#'   mean value of all edges between them, and the number of chosen edges
#'   between them.
#' * `"adjacency"`: the chosen edges as a nodes x nodes matrix, sorted by `by`.
#'   Directed edges run from the row to the column.
#'
#' Signed values get a diverging scale that is centred on zero. Labels shrink to
#' fit, so a larger figure has larger labels. Long labels are wrapped. If there
#' is no room for that, they lose the prefix that they all share, and then their
#' middle.
#'
#' @param x A fit from [acerl()] or [sparse_pca()].
#' @param type String; see Types. With `by`, the default is `"network"`.
#' @param ... Must be empty.
#' @param n_edges Integer: how many of the strongest edges to show or mark.
#'   `NULL` means 100, as in the paper, or all kept edges if there are fewer.
#'   `Inf` means all kept edges.
#' @param y `NULL`, or an outcome: a vector with one value per subject, or a
#'   column name, as in [fit_outcome()]. A column name needs networks as
#'   `newdata`, since a fit holds no subject table.
#' @param newdata `NULL` for the training subjects, or networks to score.
#' @param components Integer. For scores, one or two; `NULL` means the first
#'   two. For views of edges, those to show; `NULL` means all.
#' @param coordinates `NULL`, or a numeric matrix or data frame with one row per
#'   node. The axes are the columns named like `x`, `MNI_X` or `R`, `A`, `S`, or
#'   else the first numeric columns that are not an index, with a warning if
#'   others could be meant. `"network"` uses two axes, and `"anatomy"` three.
#'   Row names, or a column of names, are matched to the nodes.
#' @param hubs Integer or `Inf`: how many nodes of highest degree to label.
#'   `NULL` means 10, but views other than `"anatomy"` label all nodes if there
#'   are at most 40.
#' @param by `NULL`, or up to 50 groups of nodes: the names of one or more
#'   columns of [node_data()], a vector with one value per node, or the result
#'   of [find_communities()]. A factor's levels set their order.
#' @param fdr `NULL`, or a false discovery rate that chooses the edges in place
#'   of `n_edges`; see [select_edges()].
#' @param panels Flag: draw each of the `components` in a panel of its own,
#'   rather than their joint norm? It serves the `"adjacency"` (the default),
#'   `"systems"` and `"network"` views, for up to 24 components. `by` is then
#'   `"system"` if the nodes have one, no node is labelled, and the adjacency
#'   view shows all kept edges unless `n_edges` is given.
#' @return A ggplot object.
#' @family plots
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 30, rank = 4, noise = 3)
#' fit <- acerl(sim$x, rank = 4, sparsity = 150)
#' plot(fit, n_edges = 50)
#' plot(fit, "variance")
#' plot(fit, "scores", y = sim$y)
#' lobe <- rep(c("frontal", "parietal", "temporal"), 10)
#' plot(fit, by = lobe, n_edges = 50, components = 1)
#' plot(fit, "systems", by = lobe, panels = TRUE)
#' @export
plot.edge_embedding <- function(x,
                                type = c(
                                  "norms", "variance", "network", "scores",
                                  "masking", "convergence", "ranks",
                                  "adjacency", "anatomy", "systems", "smoothing"
                                ),
                                ..., n_edges = NULL, y = NULL, newdata = NULL,
                                components = NULL, coordinates = NULL,
                                hubs = NULL, by = NULL, fdr = NULL,
                                panels = FALSE) {
  check_no_dots(...)
  fit <- check_fit(x)
  if (missing(type) && check_flag(panels)) type <- "adjacency"
  if (missing(type) && !is.null(by)) type <- "network"
  # These two initials each begin a second type as well.
  if (identical(type, "a")) type <- "adjacency"
  if (identical(type, "s")) type <- "scores"
  type <- check_choice(type)
  if (!is.null(by) && !type %in% edge_views) {
    fail("argument", "{.arg by} groups nodes, so it needs a {.arg type} among
                      {listing(edge_views)}.")
  }
  if (check_flag(panels)) {
    return(plot_panels(fit, type, components, n_edges, fdr, by, coordinates))
  }
  cut <- plotted_edges(fit, n_edges, fdr, type %in% edge_views)
  switch(type,
    norms = plot_violin(fit, cut),
    ranks = plot_ranked_norms(fit, cut),
    variance = plot_variance(fit),
    scores = plot_scores(fit, newdata, y, components),
    masking = plot_masking(fit),
    convergence = plot_convergence(fit),
    smoothing = plot_smoothing(fit),
    plot_picture(
      fit_picture(fit, cut, components), type, by, coordinates, hubs
    )
  )
}

plot_variance <- function(fit) {
  honest <- has_honest_spectrum(fit)
  share <- unname(explained_variance(fit, beyond = honest))
  sides <- c("within the rank", "beyond the rank")
  data <- data.frame(
    component = seq_along(share), share = share,
    side = factor(sides[1 + (seq_along(share) > fit_rank(fit))], sides)
  )
  new_plot(data, ggplot2::aes(.data$component, 100 * .data$share)) +
    ggplot2::geom_col(ggplot2::aes(fill = .data$side), width = 0.75) +
    cut_colours(sides, "fill") +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::labs(
      x = "Component", y = "Variance explained (%)",
      caption = if (!honest) {
        paste(
          "This sparse fit was saved by an earlier version, and cannot show an",
          "honest gap. Fit it again."
        )
      } else {
        fit_caveat(fit, "variance")
      }
    )
}

plot_masking <- function(fit) {
  if (is.null(mask_chances(fit))) {
    fail("argument", "This fit has no masks to plot. Only those of {.fn acerl}
                      with a number of edges, or with all, have them.")
  }
  shown <- order(-mask_chances(fit))[thin_positions(length(kept_edges(fit)))]
  data <- data.frame(
    variance = edge_variance(fit)[kept_edges(fit)[shown]],
    chance = mask_chances(fit)[shown]
  )
  new_plot(data, ggplot2::aes(.data$variance, .data$chance)) +
    ggplot2::geom_point(colour = okabe_ito[["blue"]], alpha = 0.5, size = 1.2) +
    ggplot2::scale_x_log10() +
    ggplot2::coord_cartesian(ylim = 0:1) +
    ggplot2::labs(
      x = "Variance of the edge", y = "Chance of being shared by both views"
    )
}

plot_convergence <- function(fit) {
  history <- fit_history(fit)
  data <- data.frame(
    iteration = history$iteration,
    value = c(history$loss, log10(pmax(history$change, .Machine$double.eps))),
    measure = rep(c("Loss", "Relative change (log10)"), each = nrow(history))
  )
  colour <- okabe_ito[["blue"]]
  new_plot(data, ggplot2::aes(.data$iteration, .data$value)) +
    (if (nrow(history) > 1) ggplot2::geom_line(colour = colour, alpha = 0.4)) +
    ggplot2::geom_point(colour = colour, size = 1) +
    ggplot2::facet_wrap("measure", ncol = 1, scales = "free_y") +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::labs(x = "Iteration", y = NULL)
}
