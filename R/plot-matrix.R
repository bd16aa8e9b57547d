# Nodes x nodes pictures: the strongest edges, and the communities.

#' @param aesthetics String.
#' @param name String.
#' @noRd
norm_colours <- function(aesthetics, name = "Edge norm") {
  ggplot2::scale_colour_viridis_c(
    name = name, direction = -1, end = 0.9, aesthetics = aesthetics
  )
}

#' An empty matrix plot, with the first node at the top left
#' @param cells Data frame with a `row` and a `column`.
#' @param nodes Character: the nodes in the order shown.
#' @noRd
new_matrix_plot <- function(cells, nodes) {
  size <- length(nodes)
  ticks <- seq(1, size, by = ceiling(size / 30))
  new_plot(cells, ggplot2::aes(.data$column, .data$row)) +
    ggplot2::scale_x_continuous(NULL, breaks = ticks, labels = nodes[ticks]) +
    ggplot2::scale_y_reverse(NULL, breaks = ticks, labels = nodes[ticks]) +
    ggplot2::coord_equal(
      xlim = c(0.5, size + 0.5), ylim = c(size + 0.5, 0.5), expand = FALSE
    ) +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_blank(),
      panel.border = ggplot2::element_rect(fill = NA, colour = "grey70"),
      axis.text = ggplot2::element_text(size = 7),
      axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5)
    )
}

#' @param fit A fit.
#' @param edges Integer: positions, strongest first.
#' @noRd
plot_adjacency <- function(fit, edges) {
  require_nodes(fit_layout(fit), "An adjacency plot")
  layout <- subset_layout(fit_layout(fit), edges)
  norms <- node_matrix(layout, sqrt(signal_variance(fit)[edges]), NA)
  where <- which(!is.na(norms), arr.ind = TRUE, useNames = FALSE)
  cells <- data.frame(
    row = where[, 1], column = where[, 2], norm = norms[where]
  )
  # Among many nodes a single cell would be too small to see.
  side <- max(1, length(layout$nodes) / 120)
  new_matrix_plot(cells[order(cells$norm), ], layout$nodes) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$norm),
      width = side, height = side
    ) +
    norm_colours("fill")
}

#' @rdname find_communities
#' @export
plot.node_communities <- function(x, ...) {
  check_no_dots(...)
  shown <- order(x$membership, -rowSums(x$similarity))
  similarity <- x$similarity[shown, shown]
  cells <- list2DF(list(
    row = c(row(similarity)), column = c(col(similarity)),
    similarity = c(similarity)
  ))
  ends <- cumsum(tabulate(x$membership)) + 0.5
  starts <- c(0.5, utils::head(ends, -1))
  new_matrix_plot(cells, rownames(similarity)) +
    ggplot2::geom_raster(ggplot2::aes(fill = .data$similarity)) +
    ggplot2::annotate(
      "rect",
      xmin = starts, xmax = ends, ymin = starts, ymax = ends,
      fill = NA, colour = okabe_ito[["vermillion"]], linewidth = 0.7
    ) +
    ggplot2::scale_fill_gradientn(
      name = "Similarity",
      colours = c("white", okabe_ito[c("sky", "blue")], "black")
    )
}
