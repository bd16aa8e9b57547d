# Several components side by side. A panel has no room for names, so the groups
# of nodes are told by their colours, in a legend.

most_panels <- 24
# The scale of a dense matrix ends at this quantile, lest a few edges pale the
# rest.
panel_quantile <- 0.999

plot_panels <- function(fit, type, components, n_edges, fdr, by, coordinates) {
  draw <- list(
    adjacency = adjacency_panels, systems = systems_panels,
    network = circle_panels
  )[[type]]
  if (is.null(draw) || !is.null(coordinates)) {
    fail("argument", "{.arg panels} serves the types \"adjacency\", \"systems\"
                      and \"network\", without {.arg coordinates}.")
  }
  components <- components %||% seq_len(max(carried_rank(fit), 1))
  components <- check_grid(components, "components")
  if (length(components) > most_panels) {
    fail("limit", "At most {most_panels} {.arg components} can be drawn as
                   panels, not {length(components)}.")
  }
  if (type == "systems" || has_systems(fit_layout(fit))) by <- by %||% "system"
  if (type == "adjacency") n_edges <- n_edges %||% if (is.null(fdr)) Inf
  cut <- plotted_edges(fit, n_edges, fdr, TRUE)
  pictures <- lapply(components, function(component) {
    picture_nodes(fit_picture(fit, cut, component), by, 0)
  })
  shares <- signif(100 * explained_variance(fit)[components], 2)
  names(pictures) <- paste0(names(shares), " (", shares, "%)")
  draw(pictures) +
    ggplot2::facet_wrap("panel", nrow = round(sqrt(length(pictures) / 1.8))) +
    ggplot2::theme(
      legend.position = "bottom", legend.box = "horizontal",
      legend.title = ggplot2::element_text(size = 8, vjust = 0.85),
      legend.text = ggplot2::element_text(size = 7),
      legend.key.height = ggplot2::unit(8, "pt"),
      legend.key.width = ggplot2::unit(14, "pt"),
      panel.grid.major = ggplot2::element_blank(),
      panel.spacing = ggplot2::unit(6, "pt")
    )
}

# One data frame of what `rows_of()` gives for each picture, with its `panel`.
panel_rows <- function(pictures, rows_of) {
  parts <- lapply(pictures, rows_of)
  rows <- data.table::setDF(data.table::rbindlist(parts))
  panels <- factor(names(pictures), names(pictures))
  rows$panel <- rep(panels, vapply(parts, nrow, 0L))
  rows
}

# So many characters fit across the page, beside the bar of colours.
legend_characters <- 90

# The legend of the groups of some nodes.
group_legend <- function(aesthetic, nodes) {
  names <- levels(nodes$group)
  labels <- short_names(names, 22)
  columns <- legend_characters %/% (max(name_widths(labels)) + 6)
  ggplot2::scale_discrete_manual(
    aesthetic,
    name = NULL, values = stats::setNames(group_colours(nodes), names),
    labels = labels,
    guide = ggplot2::guide_legend(ncol = min(columns, length(names)), order = 2)
  )
}

panel_caption <- function(picture, more = NULL) {
  all <- length(picture$shown) == length(picture$values)
  ggplot2::labs(caption = paste(collapse = " ", c(
    "In brackets: the share of the variance.",
    if (!all) paste0(shown_words(picture), " in each panel."), more
  )))
}

adjacency_panels <- function(pictures) {
  first <- pictures[[1]]
  size <- nrow(first$nodes)
  cells <- panel_rows(pictures, function(picture) {
    picture_cells(picture, rev(picture$shown))$cells
  })
  dense <- 2 * length(first$shown) > length(first$values)
  reach <- stats::quantile(abs(cells$value), if (dense) panel_quantile else 1)
  if (isTRUE(reach > 0)) cells$value <- pmax(pmin(cells$value, reach), -reach)
  # Among many nodes a single cell would be too small to see.
  side <- max(1, size / 60)
  fill <- ggplot2::aes(fill = .data$value)
  new_matrix_plot(cells) +
    (if (dense) {
      ggplot2::geom_raster(fill)
    } else {
      ggplot2::geom_tile(fill, width = side, height = side)
    }) +
    (if (!is.null(first$nodes$group)) panel_strips(first$nodes)) +
    matrix_frame(size) +
    value_colours("fill", "Loading", TRUE) +
    canvas(c(0.5 - 0.06 * size, size + 0.5), c(-size, 0.06 * size) - 0.5) +
    panel_caption(first, if (dense) "Colours end at the 99.9th percentile.")
}

# A strip of colour for each group above and beside a matrix, and lines between.
panel_strips <- function(nodes) {
  size <- nrow(nodes)
  ends <- cumsum(tabulate(nodes$group)) + 0.5
  starts <- c(0.5, utils::head(ends, -1))
  out <- rep(0.5 - 0.035 * size, length(ends))
  both_ways <- function(from, to, at) {
    data.frame(
      column = c(from, at), row = c(at, from),
      xend = c(to, at), yend = -c(at, to)
    )
  }
  strips <- both_ways(starts, ends, out)
  strips$group <- factor(levels(nodes$group), levels(nodes$group))
  along <- ggplot2::aes(xend = .data$xend, yend = .data$yend)
  list(
    ggplot2::geom_segment(
      along, both_ways(0 * ends + 0.5, 0 * ends + size + 0.5, ends),
      colour = "grey45", linewidth = 0.1
    ),
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend, colour = .data$group),
      strips,
      linewidth = 1.8
    ),
    group_legend("colour", nodes)
  )
}

systems_panels <- function(pictures) {
  groups <- pictures[[1]]$nodes$group
  cells <- panel_rows(pictures, function(picture) {
    group_means(picture$edges, groups, picture$values)
  })
  at <- seq_len(nlevels(groups))
  names <- short_names(levels(groups), 22)
  new_matrix_plot(cells) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$value),
      width = 1, height = 1, colour = "white", linewidth = 0.2
    ) +
    value_colours("fill", "Mean loading", TRUE) +
    ggplot2::scale_x_continuous(NULL, breaks = at, labels = names) +
    ggplot2::scale_y_continuous(NULL, breaks = -at, labels = names) +
    ggplot2::coord_equal(expand = FALSE) +
    ggplot2::theme(
      axis.text = ggplot2::element_text(size = min(7, 80 / max(at))),
      axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5)
    ) +
    ggplot2::labs(caption = "In brackets: the share of the variance.")
}

circle_panels <- function(pictures) {
  nodes <- pictures[[1]]$nodes
  nodes$angle <- node_angles(nodes)
  nodes[c("x", "y")] <- polar(nodes$angle, 1)
  lines <- panel_rows(pictures, function(picture) {
    curved_lines(picture_lines(picture), nodes)
  })
  rim <- if (is.null(nodes$group)) {
    ggplot2::geom_point(data = nodes, colour = "grey50", size = 0.5, stroke = 0)
  } else {
    bands <- band_outlines(group_arcs(nodes))
    bands$group <- factor(bands$arc, labels = levels(nodes$group))
    list(
      ggplot2::geom_polygon(ggplot2::aes(fill = .data$group), bands),
      group_legend("fill", nodes)
    )
  }
  reach <- c(-1, 1) * band_radii[2]
  new_plot(lines, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_path(
      ggplot2::aes(
        group = .data$line, colour = .data$value, linewidth = .data$width / 2
      ),
      alpha = 0.85, arrow = edge_arrow(pictures[[1]], 1.5)
    ) +
    rim +
    ggplot2::scale_linewidth_identity() +
    value_colours("colour", "Loading", TRUE) +
    canvas(reach, reach) +
    panel_caption(pictures[[1]])
}
