# The norms of the kept edges, with a cut after the strongest.

#' @param count Integer: the edges before the cut.
#' @return A data frame, strongest first.
#' @noRd
ranked_norms <- function(fit, count) {
  norms <- sort(sqrt(signal_variance(fit)[kept_edges(fit)]), decreasing = TRUE)
  sides <- c(paste(count, "strongest"), "other kept edges")
  data.frame(
    rank = seq_along(norms), norm = norms,
    side = factor(sides[1 + (seq_along(norms) > count)], sides)
  )
}

plot_violin <- function(fit, count) {
  norms <- ranked_norms(fit, count)
  # Among many edges, the violin alone stands for those past the cut.
  points <- if (nrow(norms) > 500) count else nrow(norms)
  shown <- norms[thin_positions(points), ]
  shown$offset <- 0.06 * spread_offsets(nrow(shown))
  violin <- if (nrow(norms) > 2 && stats::sd(norms$norm) > 0) {
    ggplot2::geom_violin(
      ggplot2::aes(x = 0), norms,
      fill = "grey94", colour = "grey50", width = 0.9
    )
  }
  new_plot(shown, ggplot2::aes(y = .data$norm)) +
    violin +
    ggplot2::geom_point(
      ggplot2::aes(.data$offset, colour = .data$side),
      size = 0.9, alpha = 0.7
    ) +
    ggplot2::geom_hline(
      yintercept = mean(norms$norm[count + 0:1], na.rm = TRUE),
      colour = okabe_ito[["vermillion"]], linetype = "dashed"
    ) +
    cut_colours(levels(norms$side)) +
    ggplot2::scale_x_continuous(NULL, breaks = NULL, limits = c(-0.5, 0.5)) +
    ggplot2::labs(y = "Edge norm")
}

plot_ranked_norms <- function(fit, count) {
  norms <- ranked_norms(fit, count)
  shown <- norms[thin_positions(nrow(norms)), ]
  new_plot(shown, ggplot2::aes(.data$rank, .data$norm, colour = .data$side)) +
    ggplot2::geom_point(size = 1) +
    ggplot2::geom_vline(
      xintercept = count + 0.5,
      colour = okabe_ito[["vermillion"]], linetype = "dashed"
    ) +
    cut_colours(levels(norms$side)) +
    (if (nrow(norms) > 500) ggplot2::scale_x_log10(labels = as.integer)) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(x = "Edges, strongest first", y = "Edge norm")
}
