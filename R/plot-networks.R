#' Plot networks
#'
#' Look at this before fitting. The overview shows the mean network as a matrix,
#' and beside it each subject's distance from that mean, with the outlying ones
#' of [subject_distances()] named. The other types show the strongest edges of
#' the mean network; for one subject, plot `x[i, ]`.
#'
#' @inheritSection plot.edge_embedding Views of edges
#' @param x Networks.
#' @param type String: `"overview"`, or a view of edges.
#' @param n_edges Integer, `Inf` for all, or `NULL` for 100.
#' @inheritParams plot.edge_embedding
#' @return A ggplot object.
#' @family plots
#' @examples
#' x <- read_networks(system.file("extdata", "study", package = "acerl"))
#' plot(x)
#' plot(x, "network", n_edges = 30)
#' @export
plot.networks <- function(x,
                          type = c(
                            "overview", "network", "anatomy", "systems",
                            "adjacency"
                          ),
                          ..., n_edges = NULL, by = NULL, coordinates = NULL,
                          hubs = NULL) {
  check_no_dots(...)
  type <- check_choice(type)
  means <- mean_network(x)
  if (all(is.na(means))) fail("missing", "The networks hold no value to plot.")
  count <- n_edges %||% 100
  if (!identical(count, Inf)) count <- check_count(count, arg = "n_edges")
  picture <- new_picture(
    layout_of(x), means, utils::head(order(-abs(means), na.last = NA), count),
    "Mean weight", any(means < 0, na.rm = TRUE)
  )
  if (type != "overview") {
    return(plot_picture(picture, type, by, coordinates, hubs))
  }
  plot_overview(picture_nodes(picture, by, hubs %||% 0), subject_distances(x))
}

# The outlying subjects that an overview names, at most.
named_outliers <- 12

# `picture` (a picture with nodes).
# `subjects`: data frame from `subject_distances()`.
plot_overview <- function(picture, subjects) {
  shown <- picture_cells(picture, seq_along(picture$values))
  size <- nrow(shown$nodes)
  labels <- matrix_labels(shown$nodes)
  strip <- distance_strip(subjects, labels$x[2] + 0.2 * size, size)
  # A raster needs every cell.
  values <- matrix(NA_real_, size, size)
  values[cbind(shown$cells$row, shown$cells$column)] <- shown$cells$value
  cells <- list2DF(list(
    row = c(row(values)), column = c(col(values)), value = c(values)
  ))
  new_matrix_plot(cells) +
    ggplot2::geom_raster(ggplot2::aes(fill = .data$value)) +
    matrix_frame(size) +
    labels$layers +
    strip$layers +
    value_colours("fill", picture$title, picture$signed, pale = TRUE) +
    canvas(c(labels$x[1], strip$right), labels$y, "bottom") +
    ggplot2::labs(caption = cli::format_inline(
      "{sum(subjects$outlying)} of {nrow(subjects)} subject{?s} outlying"
    ))
}

# The subjects' distances on an axis of their own, as high as the matrix.
# `left` (number): the x of the axis.
# `size` (integer): the number of nodes.
# Returns a list of the `layers` and the x of their `right` end.
distance_strip <- function(subjects, left, size) {
  subjects <- subjects[!is.na(subjects$distance), ]
  ticks <- pretty(c(0, max(subjects$distance, 1e-12)))
  height <- function(value) size * (0.96 * value / max(ticks) - 0.98) - 0.5
  subjects$x <- left + size * (0.1 + 0.07 * spread_offsets(nrow(subjects)))
  subjects$y <- height(subjects$distance)
  subjects$label <- wrapped_names(subjects$id, 16)
  far <- subjects[subjects$outlying, ]
  far <- utils::head(far[order(-far$distance), ], named_outliers)
  room <- 0.02 * size * min(max(name_widths(far$label), 0) + 1, 18)
  axis <- data.frame(
    x = left - size * c(rep(0.01, length(ticks)), 0.14),
    y = c(height(ticks), -size / 2),
    label = c(format(ticks, trim = TRUE), "Subject's distance from the mean"),
    room = size * c(rep(0.11, length(ticks)), 1), height = size / 20,
    hjust = c(rep(1, length(ticks)), 0.5), angle = c(0 * ticks, 90)
  )
  layers <- list(
    ggplot2::annotate(
      "segment",
      x = left, xend = left + 0.2 * size, y = height(ticks),
      yend = height(ticks), colour = "grey90"
    ),
    label_column(
      far[c("x", "y", "label")], left + 0.22 * size, room, -c(size, 0) - 0.5
    ),
    ggplot2::geom_point(
      ggplot2::aes(.data$x, .data$y), subjects,
      colour = okabe_ito[1 + subjects$outlying], size = 1.3, alpha = 0.75,
      shape = 16 + subjects$outlying
    ),
    fitted_text(axis, colour = "grey30")
  )
  list(layers = layers, right = left + 0.22 * size + room)
}
