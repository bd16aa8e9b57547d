# The strongest edges as a graph.

#' @param fit A fit.
#' @param edges Integer: positions, strongest first.
#' @inheritParams plot.edge_embedding
#' @noRd
plot_network <- function(fit, edges, coordinates, hubs) {
  layout <- fit_layout(fit)
  require_nodes(layout, "A network plot")
  places <- node_places(layout$nodes, coordinates)
  nodes <- hub_nodes(fit, length(edges))
  nodes[c("x", "y")] <- places[match(nodes$node, layout$nodes), ]
  # The strongest edges are drawn last, on top.
  edges <- rev(edges[layout$from[edges] != layout$to[edges]])
  lines <- data.frame(
    x = places[layout$from[edges], 1], y = places[layout$from[edges], 2],
    xend = places[layout$to[edges], 1], yend = places[layout$to[edges], 2],
    norm = sqrt(signal_variance(fit)[edges])
  )
  linked <- nodes[nodes$degree > 0, ]
  new_plot(nodes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend, colour = .data$norm),
      lines,
      linewidth = 0.5, alpha = 0.8,
      arrow = if (layout$directed) {
        ggplot2::arrow(15, ggplot2::unit(3.5, "mm"), type = "closed")
      }
    ) +
    ggplot2::geom_point(colour = "grey65", size = 0.6) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$degree), linked,
      colour = okabe_ito[["vermillion"]]
    ) +
    hub_labels(utils::head(linked, hubs), on_circle = is.null(coordinates)) +
    norm_colours("colour") +
    ggplot2::scale_size_area("Degree", max_size = 4, breaks = whole_breaks) +
    ggplot2::coord_equal(clip = "off") +
    ggplot2::scale_x_continuous(NULL, breaks = NULL) +
    ggplot2::scale_y_continuous(NULL, breaks = NULL)
}

#' A nodes x 2 matrix: the user's coordinates, or a circle from the top
#' @param nodes Character.
#' @inheritParams plot.edge_embedding
#' @noRd
node_places <- function(nodes, coordinates) {
  if (is.null(coordinates)) {
    angle <- 2 * pi * (seq_along(nodes) - 1) / length(nodes)
    return(cbind(sin(angle), cos(angle)))
  }
  if (!is_table(coordinates) || ncol(coordinates) < 2) {
    refuse(coordinates, "coordinates", "a table with at least two columns")
  }
  places <- numeric_table(coordinates[, 1:2, drop = FALSE], "`coordinates`")
  rows <- stats::setNames(seq_len(nrow(places)), rownames(places))
  rows <- match_by_name(rows, nodes, "coordinates", "node")
  if (length(rows) != length(nodes) || !all(is.finite(places[rows, ]))) {
    fail("argument", "{.arg coordinates} needs finite numbers for each of the
                      {length(nodes)} nodes, and has {length(rows)} rows.")
  }
  unname(places[rows, ])
}

#' Layers that name the hubs
#' @param hubs Data frame of `node`, `x` and `y`.
#' @param on_circle Flag.
#' @noRd
hub_labels <- function(hubs, on_circle) {
  if (nrow(hubs) == 0) {
    return(NULL)
  }
  if (on_circle) {
    return(circle_labels(hubs))
  }
  label <- ggplot2::aes(label = .data$node)
  if (requireNamespace("ggrepel", quietly = TRUE)) {
    ggrepel::geom_label_repel(
      label, hubs,
      size = 3, seed = 1, max.overlaps = Inf, min.segment.length = 0,
      label.padding = 0.15
    )
  } else {
    ggplot2::geom_label(label, hubs, size = 3, vjust = -0.3)
  }
}

#' Labels that point outward, moved apart where hubs are neighbours
#' @inheritParams hub_labels
#' @noRd
circle_labels <- function(hubs) {
  angle <- atan2(hubs$x, hubs$y) %% (2 * pi)
  hubs <- hubs[order(angle), ]
  # The nearest angles that are at least one line of text apart.
  steps <- seq_along(angle) * min(0.085, pi / length(angle))
  angle <- stats::isoreg(sort(angle) - steps)$yf + steps
  hubs$xend <- 1.1 * sin(angle)
  hubs$yend <- 1.1 * cos(angle)
  left <- hubs$xend < 0
  reach <- 1.15 + 0.05 * min(max(nchar(hubs$node, "width")), 25)
  list(
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), hubs,
      colour = "grey50", linewidth = 0.25
    ),
    ggplot2::geom_text(
      ggplot2::aes(1.02 * .data$xend, 1.02 * .data$yend, label = .data$node),
      hubs,
      angle = 90 - angle * 180 / pi + 180 * left, hjust = 1 * left, size = 3
    ),
    ggplot2::expand_limits(x = c(-reach, reach), y = c(-reach, reach))
  )
}
