# The held-out error along the ranks and along the sparsities.

# Facets share one scale, but the ranks need a linear axis and the edges a
# logarithmic one. So log10(edges) is shifted past every possible rank.
edges_origin <- 1000

#' @rdname tune_acerl
#' @export
plot.acerl_tuning <- function(x, ...) {
  check_no_dots(...)
  results <- x$results
  results$best <- results$rank == x$rank & results$sparsity == x$sparsity
  ranked <- results[order(results$rank, results$error), ]
  ranks <- ranked[!duplicated(ranked$rank), ]
  data <- cbind(ranks, place = ranks$rank, panel = "Rank")
  ticks <- data.frame(at = whole_breaks(range(ranks$rank)), label = NA)
  edges <- results[results$rank == x$rank, ]
  if (nrow(edges) > 1) {
    counts <- pmin(edges$sparsity, sum(edge_variance(x$fit) > 0))
    data$panel <- "Rank, at its best edges"
    data <- rbind(data, cbind(
      edges,
      place = edges_origin + log10(counts),
      panel = paste("Edges, at rank", x$rank)
    ))
    ticks <- rbind(ticks, edge_ticks(counts, any(is.infinite(edges$sparsity))))
  }
  data$panel <- factor(data$panel, unique(data$panel))
  ticks$label <- ifelse(is.na(ticks$label), ticks$at, ticks$label)
  lines <- data[data$panel %in% data$panel[duplicated(data$panel)], ]
  blue <- okabe_ito[["blue"]]
  new_plot(data, ggplot2::aes(.data$place, .data$error)) +
    ggplot2::geom_line(data = lines, colour = blue) +
    ggplot2::geom_linerange(
      ggplot2::aes(
        ymin = .data$error - .data$se, ymax = .data$error + .data$se
      ),
      colour = blue, alpha = 0.6, na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = blue) +
    ggplot2::geom_point(
      data = data[data$best, ], colour = okabe_ito[["vermillion"]], size = 4,
      shape = 18
    ) +
    ggplot2::facet_wrap(
      "panel",
      ncol = 1, scales = "free", strip.position = "bottom"
    ) +
    ggplot2::scale_x_continuous(NULL, breaks = ticks$at, labels = ticks$label) +
    ggplot2::theme(
      strip.placement = "outside", strip.text = ggplot2::element_text(size = 11)
    ) +
    ggplot2::labs(
      y = x$measure, caption = "Bars: one standard error over the folds"
    )
}

# Round numbers on the logarithmic axis of edges.
# `counts` (numeric): the numbers of edges that were tried.
# `all` (flag): does the largest stand for all edges?
edge_ticks <- function(counts, all) {
  span <- range(log10(counts))
  ticks <- unique(round(grDevices::axisTicks(span + c(-0.02, 0.02), TRUE)))
  if (length(unique(counts)) == 1) ticks <- counts[1]
  if (all) {
    clear <- log10(ticks) < span[2] - 0.1 * diff(span)
    ticks <- c(ticks[clear], max(counts))
  }
  labels <- format(ticks, big.mark = ",", scientific = FALSE, trim = TRUE)
  if (all) labels[length(labels)] <- "all"
  data.frame(at = edges_origin + log10(ticks), label = labels)
}
