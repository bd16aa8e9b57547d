# The norms of the kept edges, with a cut after the strongest.

# `cut`: list from `plotted_edges()`.
# Returns a data frame, with the edges of the cut first and strongest first.
ranked_norms <- function(fit, cut) {
  norms <- sqrt(signal_variance(fit))
  others <- setdiff(loaded_edges(fit), cut$edges)
  norms <- c(norms[cut$edges], sort(norms[others], decreasing = TRUE))
  count <- length(cut$edges)
  sides <- c(
    paste(count, cut$rule),
    if (all(others %in% kept_edges(fit))) "other kept edges" else "other edges"
  )
  data.frame(
    rank = seq_along(norms), norm = norms,
    side = factor(sides[1 + (seq_along(norms) > count)], sides)
  )
}

plot_violin <- function(fit, cut) {
  norms <- ranked_norms(fit, cut)
  count <- length(cut$edges)
  # Among many edges, the violin alone stands for those past the cut.
  covered <- nrow(norms) > 500 && nrow(norms) == length(kept_edges(fit))
  points <- if (covered) count else nrow(norms)
  shown <- norms[thin_positions(points), ]
  shown$offset <- 0.06 * spread_offsets(nrow(shown))
  kept <- data.frame(norm = sqrt(signal_variance(fit)[kept_edges(fit)]))
  violin <- if (nrow(kept) > 2 && stats::sd(kept$norm) > 0) {
    ggplot2::geom_violin(
      ggplot2::aes(x = 0), kept,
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
    ggplot2::labs(y = "Edge norm", caption = fit_caveat(fit, "norms"))
}

plot_ranked_norms <- function(fit, cut) {
  norms <- ranked_norms(fit, cut)
  count <- length(cut$edges)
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
    ggplot2::labs(
      x = "Edges, strongest first", y = "Edge norm",
      caption = fit_caveat(fit, "norms")
    )
}
