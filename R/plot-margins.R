# The names and strips of colour around a matrix, whose row i lies at y = -i.

# Layers that name every row, and the columns by name or by the rows' numbers.
# Returns a list of the `layers`, and the limits `x` and `y` that they need.
all_row_labels <- function(names) {
  size <- length(names)
  at <- seq_len(size)
  rows <- if (size <= 12) {
    wrapped_names(names, if (max(nchar(names)) <= 28) 14 else 22)
  } else {
    short_names(names, 26)
  }
  turned <- max(name_widths(rows)) <= 16
  columns <- if (turned) rows else as.character(at)
  if (!turned) rows <- paste0(rows, " (", at, ")")
  room <- function(text) 0.018 * size * min(max(name_widths(text)) + 1, 30)
  upright <- !turned && size <= 25
  gap <- 0.012 * size
  list(
    layers = fitted_text(rbind(
      data.frame(
        x = 0.5 - gap, y = -at, label = rows, room = room(rows), height = 1,
        hjust = 1, angle = 0
      ),
      data.frame(
        x = at, y = -size - 0.5 - gap * (1 + 1.5 * upright), label = columns,
        room = if (upright) 1 else room(columns), height = 1,
        hjust = 1 - upright / 2, angle = 90 * !upright
      )
    )),
    x = c(0.5 - gap - room(rows), size + 0.5),
    y = c(-size - 0.5 - gap - room(columns), -0.5)
  )
}

# Layers that name what can be named: all nodes, or groups, or some nodes.
# `nodes`: data frame of `node`, `named` and perhaps `group`, in order.
# Returns as `all_row_labels()`.
matrix_labels <- function(nodes) {
  size <- nrow(nodes)
  grouped <- !is.null(nodes$group)
  if (size <= few_nodes) {
    labels <- all_row_labels(nodes$node)
    if (grouped) labels <- with_group_strips(labels, nodes, "right")
    return(labels)
  }
  labels <- list(x = c(0.5, size + 0.5), y = c(-size - 0.5, -0.5))
  if (grouped) {
    return(with_group_strips(labels, nodes, "left"))
  }
  named <- data.frame(x = 0.5, y = -seq_len(size), label = nodes$node)
  named$label <- wrapped_names(named$label, 20)
  named <- named[nodes$named, ]
  room <- 0.018 * size * min(max(name_widths(named$label), 0) + 2, 23)
  ticks <- setdiff(c(1, pretty(c(1, size))), 0)
  ticks <- ticks[ticks <= size]
  labels$layers <- list(
    label_column(named, -0.05 * size, -room, labels$y),
    fitted_text(data.frame(
      x = c(ticks, size / 2), y = -size * c(rep(1.04, length(ticks)), 1.08),
      label = c(ticks, "Node"), room = size / 8, height = size / 25
    ), colour = "grey35")
  )
  labels$x[1] <- -0.05 * size - room
  labels$y[1] <- -1.1 * size
  labels
}

# Add a coloured strip for each group above and beside a matrix, with its name.
# `labels`: list, as from `all_row_labels()`.
# `side` (string): `"left"` or `"right"`.
with_group_strips <- function(labels, nodes, side) {
  groups <- nodes$group
  size <- length(groups)
  ends <- cumsum(tabulate(groups)) + 0.5
  starts <- c(0.5, utils::head(ends, -1))
  way <- if (side == "left") -1 else 1
  out <- function(share) (size + 1) / 2 + way * size * (0.5 + share)
  strip <- function(...) {
    ggplot2::annotate("rect", ..., fill = group_colours(nodes))
  }
  names <- data.frame(
    x = out(0.03), y = -(starts + ends) / 2,
    label = wrapped_names(levels(groups), 16)
  )
  room <- 0.018 * size * min(max(name_widths(names$label)) + 2, 20)
  cuts <- starts[-1]
  line <- function(...) {
    ggplot2::annotate("segment", ..., colour = "grey60", linewidth = 0.2)
  }
  labels$layers <- list(
    labels$layers,
    strip(xmin = out(0.008), xmax = out(0.03), ymin = -ends, ymax = -starts),
    strip(
      xmin = starts, xmax = ends,
      ymin = 0.008 * size - 0.5, ymax = 0.03 * size - 0.5
    ),
    if (length(cuts) > 0) {
      list(
        line(x = cuts, xend = cuts, y = -0.5, yend = -size - 0.5),
        line(x = 0.5, xend = size + 0.5, y = -cuts, yend = -cuts)
      )
    },
    label_column(names, out(0.055), way * room, c(-size - 0.5, -0.5))
  )
  labels$x <- range(labels$x, out(0.055) + way * room)
  labels$y[2] <- 0.03 * size - 0.5
  labels
}
