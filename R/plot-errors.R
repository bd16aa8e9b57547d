# Held-out performance: by method, over a tuning grid, and over a study.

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

#' @rdname tune_acerl
#' @export
plot.acerl_tuning <- function(x, ...) {
  check_no_dots(...)
  results <- x$results
  along <- function(axis, line, title) {
    values <- sub("Inf", "all", format(line[[axis]], scientific = FALSE))
    data.frame(
      panel = title, place = paste0(axis, ":", trimws(values)),
      error = line$error, best = line[[axis]] == x[[axis]]
    )
  }
  ranked <- results[order(results$rank, results$error), ]
  data <- rbind(
    along(
      "rank", ranked[!duplicated(ranked$rank), ], "Rank, at its best edges"
    ),
    along(
      "sparsity", results[results$rank == x$rank, ],
      paste("Edges, at rank", x$rank)
    )
  )
  data$place <- factor(data$place, data$place)
  data$panel <- factor(data$panel, unique(data$panel))
  lines <- data[data$panel %in% data$panel[duplicated(data$panel)], ]
  new_plot(data, ggplot2::aes(.data$place, .data$error, group = 1)) +
    ggplot2::geom_line(data = lines, colour = okabe_ito[["blue"]]) +
    ggplot2::geom_point(colour = okabe_ito[["blue"]]) +
    ggplot2::geom_point(
      data = data[data$best, ], colour = okabe_ito[["vermillion"]], size = 3.5
    ) +
    ggplot2::facet_wrap("panel", ncol = 1, scales = "free") +
    ggplot2::scale_x_discrete(
      NULL,
      labels = function(place) sub(".*:", "", place),
      guide = ggplot2::guide_axis(angle = 45, check.overlap = TRUE)
    ) +
    ggplot2::labs(y = x$measure)
}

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
  colours <- stats::setNames(okabe_ito[c(1:5, 8, 7)], study_methods)
  lines <- if (length(unique(data$noise)) > 1) {
    ggplot2::geom_line(ggplot2::aes(linetype = .data$source))
  }
  legends <- if (all(data$source == "this package")) {
    ggplot2::guides(shape = "none", linetype = "none")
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
