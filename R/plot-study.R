#' @rdname run_study
#' @export
plot.acerl_study <- function(x, ...) {
  check_no_dots(...)
  data <- stats::aggregate(mean ~ task + n + noise + method, x, mean)
  # A method keeps its colour, and the paper's figures are dashed in it.
  own <- sub("paper_", "", data$method)
  data$source <- ifelse(own == data$method, "this package", "the paper")
  data$source <- factor(data$source, c("this package", "the paper"))
  data$method <- factor(own, study_methods)
  data$size <- factor(data$n, labels = paste("n =", sort(unique(data$n))))
  colours <- stats::setNames(okabe_ito[c(1:6, 8, 7)], study_methods)
  lines <- if (length(unique(data$noise)) > 1) {
    ggplot2::geom_line(ggplot2::aes(linetype = .data$source))
  }
  legends <- if (all(data$source == "this package")) {
    ggplot2::guides(shape = "none", linetype = "none")
  } else {
    # Black is a method's colour, so the key of the sources has none of theirs.
    key <- ggplot2::guide_legend(override.aes = list(colour = "#8C6D31"))
    ggplot2::guides(shape = key)
  }
  new_plot(data, ggplot2::aes(.data$noise, .data$mean, colour = .data$method)) +
    lines +
    legends +
    ggplot2::geom_point(ggplot2::aes(shape = .data$source), size = 1.6) +
    ggplot2::facet_grid(task ~ size, scales = "free_y") +
    ggplot2::scale_colour_manual(values = colours) +
    ggplot2::scale_shape_manual(
      values = c("this package" = 16, "the paper" = 1)
    ) +
    ggplot2::labs(
      x = "Noise level", y = "Mean (%)", colour = NULL, linetype = NULL,
      shape = NULL
    )
}
