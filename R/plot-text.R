# Text inside a panel that stays in the room it is given. ggplot2 sizes text in
# points and panels by what is left, so only at drawing can both be known.

# A layer of text that shrinks, all alike, until each label fits.
# `labels`: data frame of `x`, `y`, `label`, and the `room` along and the
#   `height` across it, in units of x. It may have `angle`, `hjust`, `fontface`,
#   and the radius of a `bend`, which is negative for text that bends upward.
# `points` (number): the largest size of font.
fitted_text <- function(labels, points = 8.5, colour = "grey15") {
  if (NROW(labels) == 0) {
    return(NULL)
  }
  known <- c(fitted_geom$required_aes, names(fitted_geom$default_aes))
  columns <- stats::setNames(nm = intersect(names(labels), known))
  ggplot2::layer(
    fitted_geom, "identity", labels, ggplot2::aes(!!!rlang::syms(columns)),
    "identity", list(points = points, ink = colour, na.rm = FALSE),
    inherit.aes = FALSE, show.legend = FALSE
  )
}

fitted_geom <- ggplot2::ggproto(
  "GeomFittedText", ggplot2::Geom,
  required_aes = c("x", "y", "label", "room", "height"),
  default_aes = ggplot2::aes(angle = 0, hjust = 0.5, fontface = 1, bend = 0),
  draw_panel = function(data, panel_params, coord, points, ink) {
    grid::gTree(
      labels = coord$transform(data, panel_params), points = points,
      span = abs(diff(panel_params$x.range)), gp = grid::gpar(col = ink),
      cl = "acerl_text"
    )
  }
)

line_height <- 0.95

# `fontface` (integer, one a text).
text_inches <- function(text, points, fontface) {
  unlist(Map(function(label, face) {
    style <- grid::gpar(fontsize = points, fontface = face)
    width <- grid::grobWidth(grid::textGrob(label, gp = style))
    grid::convertWidth(width, "in", TRUE)
  }, text, fontface), use.names = FALSE)
}

#' @importFrom grid makeContent
#' @export
makeContent.acerl_text <- function(x) { # nolint: object_name_linter.
  labels <- x$labels
  labels$x <- grid::convertX(grid::unit(labels$x, "npc"), "in", TRUE)
  labels$y <- grid::convertY(grid::unit(labels$y, "npc"), "in", TRUE)
  lengths <- c("room", "height", "bend")
  inch <- grid::convertWidth(grid::unit(1 / x$span, "npc"), "in", TRUE)
  labels[lengths] <- labels[lengths] * inch
  points <- min(x$points, 72 * labels$height / line_counts(labels$label) / 1.1)
  # Devices round the sizes of fonts, so the first guess may still be too wide.
  repeat {
    points <- max(points, 1)
    excess <- text_inches(labels$label, points, labels$fontface) / labels$room
    if (max(excess) <= 1 || points == 1) break
    points <- points * min(0.97, 1 / max(excess))
  }
  bent <- lapply(which(labels$bend != 0), function(i) {
    bent_letters(labels[i, ], points)
  })
  labels <- do.call(rbind, c(list(labels[labels$bend == 0, ]), bent))
  grid::setChildren(x, grid::gList(grid::textGrob(
    labels$label, labels$x, labels$y,
    default.units = "in", hjust = labels$hjust, rot = labels$angle,
    gp = grid::gpar(
      fontsize = points, fontface = labels$fontface, lineheight = line_height
    )
  )))
}

# One row a letter, along an arc through the label's middle.
# `label` (one row of labels, in inches).
bent_letters <- function(label, points) {
  glyphs <- strsplit(label$label, "")[[1]]
  # Measured large, where devices do not round to pixels.
  widths <- text_inches(glyphs, 10 * points, label$fontface) / 10
  turn <- (cumsum(widths) - widths / 2 - sum(widths) / 2) / label$bend
  start <- label$angle * pi / 180
  result <- label[rep(1, length(glyphs)), ]
  result$label <- glyphs
  result$x <- label$x + label$bend * (sin(start) - sin(start - turn))
  result$y <- label$y + label$bend * (cos(start - turn) - cos(start))
  result$angle <- (start - turn) * 180 / pi
  result
}

# Labels in a column beside a picture, each with a line to what it names.
# `labels`: data frame of the `x` and `y` of each thing and its `label`.
# `edge` (number): the x where the column starts.
# `room` (number): its width, which is negative if it extends to the left.
# `limits` (numeric): its range of y.
label_column <- function(labels, edge, room, limits) {
  if (nrow(labels) == 0) {
    return(NULL)
  }
  line <- diff(limits) / 24
  moved <- move_apart(labels$y, line * line_counts(labels$label), limits)
  leaders <- data.frame(labels[c("x", "y")], xend = edge, yend = moved$at)
  labels$x <- edge + 0.03 * room
  labels$y <- moved$at
  labels$room <- 0.97 * abs(room)
  labels$height <- moved$sizes
  labels$hjust <- as.numeric(room < 0)
  list(
    ggplot2::geom_segment(
      ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend),
      leaders,
      colour = "grey55", linewidth = 0.2, inherit.aes = FALSE
    ),
    fitted_text(labels, 8)
  )
}
