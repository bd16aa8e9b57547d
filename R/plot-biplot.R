#' Scree plots, biplots and automatic plots
#'
#' `screeplot()` is the variance plot of a fit. `biplot()` draws the scores on
#' two components, with arrows for the edges that load most on each of them. The
#' axes at the top and right give the loadings.
#'
#' [ggplot2::autoplot()] is the same as `plot()`, for every object of this
#' package that has a plot.
#'
#' @inheritParams plot.edge_embedding
#' @param components Integer: two components.
#' @param n_edges Integer: how many arrows to draw.
#' @param object An object of this package that has a `plot()` method.
#' @param ... For `autoplot()`, the arguments of `plot()`. Otherwise empty.
#' @return A ggplot object. As in base R, `screeplot()` and `biplot()` draw it
#'   at once, and return it invisibly.
#' @family plots
#' @examples
#' x <- read_networks(system.file("extdata", "study", package = "acerl"))
#' fit <- acerl(x, rank = 3)
#' screeplot(fit)
#' biplot(fit, y = "site", newdata = x)
#' ggplot2::autoplot(fit, "systems")
#' @importFrom stats biplot screeplot
#' @export
biplot.edge_embedding <- function(x, components = 1:2, ..., n_edges = 8,
                                  y = NULL, newdata = NULL) {
  check_no_dots(...)
  fit <- check_fit(x)
  if (fit_rank(fit) < 2) {
    fail("argument", "A biplot needs a fit of rank 2 or more.")
  }
  if (length(unique(components)) != 2 || length(components) != 2) {
    refuse(components, "components", "two different component numbers")
  }
  scores <- plot_scores(fit, newdata, y, components)
  kept <- kept_edges(fit)
  across <- component_strength(fit, components[1])
  up <- component_strength(fit, components[2])
  in_turn <- c(rbind(order(-abs(across[kept])), order(-abs(up[kept]))))
  edges <- utils::head(kept[unique(in_turn)], check_count(n_edges))
  arrows <- data.frame(
    x = across[edges], y = up[edges],
    label = arrow_labels(fit_layout(fit), edges)
  )
  drawn(scores + arrow_layers(arrows, scores$data))
}

#' @rdname biplot.edge_embedding
#' @export
screeplot.edge_embedding <- function(x, ...) {
  check_no_dots(...)
  drawn(plot_variance(check_fit(x)))
}

drawn <- function(plot) {
  print(plot)
  invisible(plot)
}

# Edges' names, with a line for each of two long nodes.
# `edges` (integer): positions.
arrow_labels <- function(layout, edges) {
  names <- edge_names(layout, edges) %||% paste("edge", edges)
  if (is.null(layout$nodes) || max(nchar(names)) <= 24) {
    return(wrapped_names(names, 24))
  }
  nodes <- short_names(layout$nodes, 24)
  paste0(nodes[layout$from[edges]], "--\n", nodes[layout$to[edges]])
}

# Arrows as long as the scores reach, named in a column on their right.
# `arrows`: data frame of the loadings `x` and `y`, and a `label`.
# `scores`: data frame of the scores `first` and `second`.
arrow_layers <- function(arrows, scores) {
  reach <- max(abs(scores$first), abs(scores$second))
  longest <- max(abs(arrows$x), abs(arrows$y))
  if (reach == 0) reach <- 1
  stretch <- if (longest > 0) 0.9 * reach / longest else 1
  arrows[c("x", "y")] <- stretch * arrows[c("x", "y")]
  room <- 0.045 * reach * min(max(name_widths(arrows$label)) + 1, 26)
  axis <- function(scale, name) {
    within <- function(limit) {
      ticks <- pretty(c(-limit, limit))
      ticks[abs(ticks) <= limit]
    }
    scale(
      breaks = within(1.05 * reach),
      sec.axis = ggplot2::sec_axis(
        ~ . / stretch, name, within(1.05 * reach / stretch)
      )
    )
  }
  limits <- c(-1.05, 1.05) * reach
  list(
    label_column(arrows, limits[2], room, limits),
    ggplot2::geom_segment(
      ggplot2::aes(0, 0, xend = .data$x, yend = .data$y), arrows,
      colour = "grey15", linewidth = 0.45,
      arrow = ggplot2::arrow(20, ggplot2::unit(2, "mm"), type = "closed")
    ),
    axis(ggplot2::scale_x_continuous, "Loading"),
    axis(ggplot2::scale_y_continuous, "Loading"),
    ggplot2::coord_equal(
      xlim = limits + c(0, room), ylim = limits, expand = FALSE
    )
  )
}
