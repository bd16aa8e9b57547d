#' Plot a fit
#'
#' Each plot is a ggplot object, in colours that are safe for colour-blind
#' readers. Scatter plots of over 3,000 edges are thinned, except for the
#' strongest.
#'
#' @section Types:
#' * `"norms"`: a violin of the kept edges' norms, with the cut after the
#'   `n_edges` strongest. `"ranks"`: the same norms in decreasing order.
#' * `"variance"`: each component's share of the variance, and that of 8 more.
#'   A gap after the fitted rank supports that rank.
#' * `"network"`: the `n_edges` strongest edges, on a circle or at
#'   `coordinates`, with the hubs labelled. `"adjacency"`: the same edges as a
#'   matrix.
#' * `"scores"`: the subjects on two `components`, coloured by `y`.
#' * `"masking"`: each kept edge's mask probability against its variance.
#' * `"convergence"`: the loss and the relative change. A sparse fit starts on
#'   more edges than it keeps, so its loss jumps once.
#'
#' @param x A fit from [acerl()] or [sparse_pca()].
#' @param type String; see Types.
#' @param ... Must be empty.
#' @param n_edges Integer, or `NULL` for the paper's 100, or all that were kept
#'   if they are fewer.
#' @param y `NULL`, or one outcome a subject, as in [fit_outcome()].
#' @param newdata `NULL` for the training subjects, or networks to score.
#' @param components Integer: one or two components. `NULL` means the first two.
#' @param coordinates `NULL`, or a numeric matrix or data frame with one row a
#'   node, whose first two columns are used. Row names are matched to the nodes.
#' @param hubs Integer: how many nodes to label.
#' @return A ggplot object.
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 30, rank = 4, noise = 3)
#' fit <- acerl(sim$x, rank = 4, sparsity = 150)
#' plot(fit, n_edges = 50)
#' plot(fit, "variance")
#' plot(fit, "network", n_edges = 50)
#' plot(fit, "scores", y = sim$y)
#' @export
plot.edge_embedding <- function(x,
                                type = c(
                                  "norms", "variance", "network", "scores",
                                  "masking", "convergence", "ranks", "adjacency"
                                ),
                                ..., n_edges = NULL, y = NULL, newdata = NULL,
                                components = NULL, coordinates = NULL,
                                hubs = 10) {
  check_no_dots(...)
  fit <- check_fit(x)
  edges <- strongest_edges(fit, n_edges %||% min(100, length(kept_edges(fit))))
  switch(check_choice(type),
    norms = plot_violin(fit, length(edges)),
    ranks = plot_ranked_norms(fit, length(edges)),
    variance = plot_variance(fit),
    network = plot_network(fit, edges, coordinates, check_count(hubs, min = 0)),
    adjacency = plot_adjacency(fit, edges),
    scores = plot_scores(predict(fit, newdata), y, components),
    masking = plot_masking(fit),
    convergence = plot_convergence(fit)
  )
}

#' @param fit A fit.
#' @noRd
plot_variance <- function(fit) {
  share <- unname(explained_variance(fit, beyond = TRUE))
  sides <- c("fitted", "beyond the rank")
  data <- data.frame(
    component = seq_along(share), share = share,
    side = factor(sides[1 + (seq_along(share) > fit_rank(fit))], sides)
  )
  new_plot(data, ggplot2::aes(.data$component, 100 * .data$share)) +
    ggplot2::geom_col(ggplot2::aes(fill = .data$side), width = 0.75) +
    cut_colours(sides, "fill") +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::labs(x = "Component", y = "Variance explained (%)")
}

#' @param scores Numeric matrix.
#' @inheritParams plot.edge_embedding
#' @noRd
plot_scores <- function(scores, y, components) {
  components <- components %||% seq_len(min(2, ncol(scores)))
  if (!is.numeric(components) || !length(components) %in% 1:2) {
    refuse(components, "components", "one or two component numbers")
  }
  for (k in components) check_count(k, max = ncol(scores), arg = "components")
  axes <- cbind(Subject = seq_len(nrow(scores)), scores)
  axes <- axes[, utils::tail(c(1, components + 1), 2), drop = FALSE]
  data <- data.frame(first = unname(axes[, 1]), second = unname(axes[, 2]))
  if (!is.null(y)) {
    y <- subject_values(y, nrow(scores), rownames(scores), "y")
    data$y <- if (is.numeric(y) && length(unique(y)) > 2) y else as_classes(y)
  }
  plot <- new_plot(data, ggplot2::aes(.data$first, .data$second)) +
    ggplot2::labs(x = colnames(axes)[1], y = colnames(axes)[2])
  if (is.null(y)) {
    return(
      plot + ggplot2::geom_point(colour = okabe_ito[["blue"]], alpha = 0.8)
    )
  }
  scale <- if (is.factor(data$y)) {
    class_colours(nlevels(data$y))
  } else {
    ggplot2::scale_colour_viridis_c()
  }
  plot + ggplot2::geom_point(ggplot2::aes(colour = .data$y), alpha = 0.8) +
    scale + ggplot2::labs(colour = "Outcome")
}

#' @param fit A fit.
#' @noRd
plot_masking <- function(fit) {
  if (is.null(mask_chances(fit))) {
    fail("argument", "Sparse PCA has no masks to plot.")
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

#' @param fit A fit.
#' @noRd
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
