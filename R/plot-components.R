# How far components agree: between halves, and between two fits.

#' @rdname component_stability
#' @export
plot.component_stability <- function(x, ...) {
  check_no_dots(...)
  sides <- paste(c("above", "not above"), replicating_agreement)
  data <- as.data.frame(x)
  data$side <- factor(sides[2 - (x$agreement > replicating_agreement)], sides)
  new_plot(
    data, ggplot2::aes(.data$component, .data$agreement, colour = .data$side)
  ) +
    ggplot2::geom_hline(
      yintercept = replicating_agreement, colour = "grey60", linetype = 2
    ) +
    ggplot2::geom_linerange(ggplot2::aes(ymin = .data$low, ymax = .data$high)) +
    ggplot2::geom_point(size = 2.5) +
    cut_colours(sides) +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::expand_limits(y = 0:1) +
    ggplot2::labs(
      x = "Component", y = "Agreement between halves (r)",
      caption = "Points: the median over the divisions. Lines: the range"
    )
}

# Up to this many components, the correlations are written in their cells.
most_numbered_cells <- 16

#' @rdname compare_components
#' @export
plot.component_comparison <- function(x, ...) {
  check_no_dots(...)
  r <- attr(x, "correlations") %||%
    refuse(x, "x", "a whole result of compare_components()")
  matched <- as.data.frame(x)[!is.na(x$match), ]
  # The matches lie along the diagonal.
  columns <- union(matched$match, seq_len(ncol(r)))
  r <- r[, columns, drop = FALSE]
  cells <- data.frame(row = c(row(r)), column = c(col(r)), r = c(r))
  frames <- data.frame(row = matched$component, column = seq_len(nrow(matched)))
  new_matrix_plot(cells) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$r), colour = "white") +
    ggplot2::geom_tile(
      data = frames,
      width = 1, height = 1, fill = NA, colour = "black", linewidth = 0.6
    ) +
    (if (max(dim(r)) <= most_numbered_cells) {
      ggplot2::geom_text(
        ggplot2::aes(
          label = sub("0[.]", ".", sprintf("%.2f", .data$r)),
          colour = ifelse(abs(.data$r) > 0.65, "white", "black")
        ),
        cells[which(abs(cells$r) >= 0.2), ],
        size = 2.5
      )
    }) +
    ggplot2::scale_colour_identity() +
    value_colours("fill", "Correlation", TRUE) +
    ggplot2::expand_limits(fill = c(-1, 1)) +
    ggplot2::scale_x_continuous(
      "Component of b",
      breaks = seq_along(columns), labels = columns
    ) +
    ggplot2::scale_y_continuous(
      "Component of a",
      breaks = -seq_len(nrow(r)), labels = seq_len(nrow(r))
    ) +
    ggplot2::coord_equal(expand = FALSE, clip = "off") +
    ggplot2::labs(caption = "Framed: the matched pairs")
}
