#' @rdname assess_outcome
#' @export
plot.outcome_assessment <- function(x, ...) {
  check_no_dots(...)
  kinds <- c("embedding", "reference")
  methods <- unique(x$method)
  data <- data.frame(
    method = factor(x$method, rev(methods)), error = x$error,
    kind = kinds[1 + x$method %in% c("majority", "mean", "ridge")]
  )
  data$height <- as.integer(data$method) + 0.15 * spread_offsets(nrow(data))
  new_plot(data, ggplot2::aes(.data$error, .data$method, colour = .data$kind)) +
    ggplot2::geom_boxplot(outlier.shape = NA, width = 0.6, fill = NA) +
    ggplot2::geom_point(ggplot2::aes(y = .data$height), size = 1, alpha = 0.6) +
    cut_colours(kinds) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(x = attr(x, "measure") %||% "Error", y = NULL)
}
