# Square pictures: nodes x nodes, and systems x systems. Row i lies at y = -i.

# An empty matrix plot.
# `cells`: data frame with a `row` and a `column`.
new_matrix_plot <- function(cells) {
  new_plot(cells, ggplot2::aes(.data$column, -.data$row))
}

# `size` (integer): the number of rows.
matrix_frame <- function(size) {
  ggplot2::annotate(
    "rect",
    xmin = 0.5, xmax = size + 0.5, ymin = -size - 0.5, ymax = -0.5,
    fill = NA, colour = "grey60", linewidth = 0.3
  )
}

# The cells of some edges, with the nodes in the order of their groups.
# `picture` (a picture with nodes).
# `edges` (integer): positions.
# Returns a list of the `cells`, and the `nodes` in that order.
picture_cells <- function(picture, edges) {
  nodes <- picture$nodes
  sorted <- order(nodes$group %||% seq_len(nrow(nodes)))
  from <- order(sorted)[picture$edges$from[edges]]
  to <- order(sorted)[picture$edges$to[edges]]
  mirrored <- !picture$edges$directed & from != to
  values <- picture$values[edges]
  cells <- list2DF(list(
    row = c(from, to[mirrored]), column = c(to, from[mirrored]),
    value = c(values, values[mirrored])
  ))
  list(cells = cells, nodes = nodes[sorted, ])
}

# `picture` (a picture with nodes).
plot_adjacency <- function(picture) {
  shown <- picture_cells(picture, picture$shown)
  size <- nrow(shown$nodes)
  labels <- matrix_labels(shown$nodes)
  # Among many nodes a single cell would be too small to see.
  side <- max(1, size / 120)
  new_matrix_plot(shown$cells[order(abs(shown$cells$value)), ]) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$value),
      width = side, height = side
    ) +
    matrix_frame(size) +
    labels$layers +
    value_colours("fill", picture$title, picture$signed) +
    canvas(labels$x, labels$y) +
    ggplot2::labs(caption = shown_words(picture))
}

# `picture` (a picture with nodes).
plot_systems <- function(picture) {
  groups <- picture$nodes$group
  cells <- group_means(picture$edges, groups, picture$values, picture$shown)
  labels <- all_row_labels(levels(groups))
  counts <- data.frame(
    x = cells$column, y = -cells$row, label = as.character(cells$count),
    room = rep(0.9, nrow(cells)), height = rep(0.8, nrow(cells))
  )
  depth <- abs(cells$value)
  if (!picture$signed) depth <- depth - min(depth, Inf)
  dark <- depth > max(depth, 0) * if (picture$signed) 0.65 else 0.55
  new_matrix_plot(cells) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$value),
      width = 1, height = 1, colour = "white", linewidth = 0.5
    ) +
    fitted_text(counts[cells$count > 0 & !dark, ], colour = "black") +
    fitted_text(counts[cells$count > 0 & dark, ], colour = "white") +
    labels$layers +
    value_colours(
      "fill", paste0(picture$title, "\n(mean)"), picture$signed,
      pale = TRUE
    ) +
    canvas(labels$x, labels$y) +
    ggplot2::labs(caption = paste0(
      "Colours: all edges. Numbers: ",
      lower_first(shown_words(picture))
    ))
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
  names <- ifelse(is.na(x$membership), "None", paste("Community", x$membership))
  names <- names[shown]
  labels <- matrix_labels(data.frame(
    node = rownames(similarity), group = factor(names, unique(names))
  ))
  ends <- cumsum(tabulate(x$membership)) + 0.5
  starts <- c(0.5, utils::head(ends, -1))
  new_matrix_plot(cells) +
    ggplot2::geom_raster(ggplot2::aes(fill = .data$similarity)) +
    labels$layers +
    matrix_frame(length(shown)) +
    ggplot2::annotate(
      "rect",
      xmin = starts, xmax = ends, ymin = -starts, ymax = -ends,
      fill = NA, colour = okabe_ito[["vermillion"]], linewidth = 0.7
    ) +
    value_colours("fill", "Similarity", FALSE, pale = TRUE) +
    canvas(labels$x, labels$y)
}
