# The connectogram: nodes on a circle of radius 1, and their groups in a band
# around it. Angles run clockwise from the top.

band_radii <- c(1.05, 1.16)
# The room for one character and for one line of text, in radii.
letter_width <- 0.041
line_room <- 0.088
# The lines of level text that fit on the two sides of the circle.
level_lines <- 56

# `picture` (a picture with nodes).
plot_circle <- function(picture) {
  nodes <- picture$nodes
  nodes$angle <- node_angles(nodes)
  nodes[c("x", "y")] <- polar(nodes$angle, 1)
  arcs <- if (!is.null(nodes$group)) group_arcs(nodes)
  labels <- circle_labels(nodes, arcs)
  new_plot(nodes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_path(
      ggplot2::aes(
        group = .data$line, colour = .data$value, linewidth = .data$width
      ),
      curved_lines(picture_lines(picture), nodes),
      alpha = 0.85, lineend = "round", arrow = edge_arrow(picture)
    ) +
    (if (!is.null(arcs)) band_layers(arcs)) +
    ggplot2::geom_point(colour = "grey65", size = 0.7, stroke = 0) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$degree), nodes[nodes$degree > 0, ],
      colour = "grey20", stroke = 0
    ) +
    labels +
    graph_scales(picture, 3.6)
}

polar <- function(angle, radius) {
  data.frame(x = radius * sin(angle), y = radius * cos(angle))
}

# Each node's angle, by group and with a gap between groups.
#
# The nodes run down the left side first, where atlases' first hemisphere
# belongs. Two halves that are divided further mirror each other.
# `nodes`: data frame, perhaps with the columns of `node_groups()`.
node_angles <- function(nodes) {
  groups <- nodes$group %||% factor(rep(1, nrow(nodes)))
  count <- nlevels(groups)
  placed <- order(groups)
  if (nlevels(nodes$outer) == 2 && count > 2) {
    halves <- split(placed, nodes$outer[placed])
    placed <- c(halves[[1]], rev(halves[[2]]))
  }
  arc <- match(groups, unique(groups[placed]))
  gap <- if (count > 1) min(0.05, 0.6 / count) else 0
  step <- (2 * pi - count * gap) / length(groups)
  2 * pi - (order(placed) - 0.5) * step - (arc - 0.5) * gap
}

# Parabolas between nodes; the further apart those are, the deeper they bend.
# `nodes` (data frame with `x` and `y`).
curved_lines <- function(lines, nodes) {
  along <- seq(0, 1, length.out = 25)
  line <- rep(seq_len(nrow(lines)), each = length(along))
  along <- rep(along, nrow(lines))
  places <- complex(real = nodes$x, imaginary = nodes$y)
  from <- places[lines$from[line]]
  to <- places[lines$to[line]]
  control <- (from + to) / 2 * 0.8 * (1 - Mod(from - to) / 2)
  path <- (1 - along)^2 * from + 2 * along * (1 - along) * control +
    along^2 * to
  data.frame(
    x = Re(path), y = Im(path), line = line, value = lines$value[line],
    width = lines$width[line]
  )
}

# Each group's arc, and whether its name fits `inside`.
# `nodes`: data frame with `group` and `angle`.
group_arcs <- function(nodes) {
  half_step <- min(diff(sort(nodes$angle))) / 2
  arcs <- data.frame(
    label = short_names(levels(nodes$group), 40),
    start = c(tapply(nodes$angle, nodes$group, min)) - half_step,
    end = c(tapply(nodes$angle, nodes$group, max)) + half_step,
    colour = group_colours(nodes)
  )
  arcs$angle <- (arcs$start + arcs$end) / 2
  arcs$room <- 0.96 * (arcs$end - arcs$start) * mean(band_radii)
  arcs$inside <- letter_width * name_widths(arcs$label) < arcs$room
  arcs
}

band_outlines <- function(arcs) {
  do.call(rbind, lapply(seq_len(nrow(arcs)), function(i) {
    angles <- seq(arcs$start[i], arcs$end[i], length.out = 90)
    outline <- polar(c(angles, rev(angles)), rep(band_radii, each = 90))
    cbind(outline, arc = i, colour = arcs$colour[i])
  }))
}

band_layers <- function(arcs) {
  bands <- band_outlines(arcs)
  # Names in the lower half are turned, so as not to stand on their heads.
  low <- cos(arcs$angle) < 0
  names <- data.frame(
    polar(arcs$angle, mean(band_radii)), arcs[c("label", "room")],
    height = diff(band_radii), angle = 180 * (low - arcs$angle / pi),
    bend = ifelse(low, -1, 1) * mean(band_radii)
  )
  list(
    ggplot2::geom_polygon(
      ggplot2::aes(group = .data$arc, fill = .data$colour), bands
    ),
    fitted_text(names[arcs$inside, ], colour = "black")
  )
}

# The names outside the circle, and a canvas with room for them.
# `arcs`: data frame from `group_arcs()`, or `NULL`.
circle_labels <- function(nodes, arcs) {
  outside <- if (!is.null(arcs)) arcs[!arcs$inside, ]
  count <- sum(nodes$named) + NROW(outside)
  shorten <- if (2 * count <= level_lines) wrapped_names else short_names
  labels <- data.frame(
    label = c(
      shorten(nodes$node, 20)[nodes$named],
      if (!is.null(arcs)) shorten(arcs$label, 20)[!arcs$inside]
    ),
    target = c(nodes$angle[nodes$named], outside$angle),
    fontface = rep(1:2, c(sum(nodes$named), NROW(outside)))
  )
  rim <- if (is.null(arcs)) 1.03 else band_radii[2]
  if (count == 0) {
    return(canvas(c(-rim, rim), c(-rim, rim)))
  }
  longest <- max(name_widths(labels$label))
  # Level text reads best and leaves the circle large, but only so much fits.
  level <- sum(line_counts(labels$label)) <= level_lines && longest > 4
  room <- letter_width * min(longest + 2, 23)
  place <- if (level) level_labels else radial_labels
  labels <- cbind(labels, place(labels, rim + 0.06), room = room)
  reach <- rim + 0.1 + room
  list(
    leader_lines(labels, rim), fitted_text(labels),
    if (level) {
      canvas(c(-reach, reach), c(-1, 1) * (rim + 0.16), "bottom")
    } else {
      canvas(c(-reach, reach), c(-reach, reach))
    }
  )
}

# Places for labels that point outward.
# `labels`: data frame of `label` and the angle of its `target`.
# `radius` (number): where they start.
radial_labels <- function(labels, radius) {
  sizes <- line_room * line_counts(labels$label) / radius
  moved <- move_apart(labels$target, sizes, c(0, 2 * pi))
  left <- moved$at > pi
  data.frame(
    polar(moved$at, radius),
    height = moved$sizes * radius, hjust = as.numeric(left),
    angle = 90 - 180 * (moved$at / pi - left)
  )
}

# Places for level labels, to the left and right of the circle.
level_labels <- function(labels, radius) {
  left <- labels$target > pi
  wanted <- data.frame(
    y = (radius + 0.04) * cos(labels$target),
    size = line_room * (line_counts(labels$label) + 0.15)
  )
  moved <- unsplit(lapply(split(wanted, left), function(side) {
    side[] <- move_apart(side$y, side$size, c(-1, 1) * (radius + 0.1))
    side
  }), left)
  # The corner that is nearest to the centre must clear the circle.
  corner <- pmax(abs(moved$y) - moved$size / 2, 0)
  x <- sqrt(pmax(radius^2 - corner^2, 0))
  x <- pmax(x, (radius + 0.02) * abs(sin(labels$target)) * (corner > 0.9), 0.04)
  data.frame(
    x = ifelse(left, -x, x), y = moved$y, height = moved$size,
    hjust = as.numeric(left)
  )
}

# Lines from the rim to the labels, which go around the circle.
# `labels`: data frame of `target`, `x` and `y`.
# `rim` (number): a radius.
leader_lines <- function(labels, rim) {
  along <- rep(seq(0, 1, length.out = 12), nrow(labels))
  line <- rep(seq_len(nrow(labels)), each = 12)
  ends <- labels[line, ]
  turn <- atan2(ends$x, ends$y) %% (2 * pi) - ends$target
  rise <- sqrt(ends$x^2 + ends$y^2) - 0.012 - rim
  ggplot2::geom_path(
    ggplot2::aes(group = .data$line),
    cbind(polar(ends$target + turn * along^2, rim + rise * along), line = line),
    colour = "grey45", linewidth = 0.2
  )
}
