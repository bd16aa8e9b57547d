# Edges as straight lines between the nodes' places: in three views of the
# brain, or on one map.

view_axes <- list(sagittal = 2:3, coronal = c(1, 3), axial = 1:2)

# A matrix of coordinates, one row a node.
# `layout` (a layout with nodes).
# `coordinates`: what the user gave, or `NULL` for the node table's.
# `count` (integer): 2 or 3 columns.
node_places <- function(layout, coordinates, count) {
  nodes <- layout$nodes
  coordinates <- coordinates %||% layout_nodes(layout)
  if (!is_table(coordinates)) {
    refuse(coordinates, "coordinates", "a table with one row a node")
  }
  if (!is.data.frame(coordinates)) coordinates <- as.matrix(coordinates)
  frame <- as.data.frame(coordinates)
  own <- identical(names(frame)[1], "node")
  axes <- axis_columns(frame, count, own)
  places <- numeric_table(frame[axes], "The coordinates")
  key <- node_key(id_candidates(frame, is_node_name), nodes)
  rows <- unlist(key$rows)
  if (length(rows) < length(nodes)) {
    names <- if (own) id_text(frame$node) else given_row_names(coordinates)
    if (length(rows) > 0) names <- key$ids
    rows <- stats::setNames(seq_len(nrow(places)), names)
    rows <- match_by_name(rows, nodes, "coordinates", "node")
  }
  if (length(rows) != length(nodes)) {
    fail("argument", "{.arg coordinates} needs a row for each of the
                      {length(nodes)} nodes, and has {length(rows)}.")
  }
  places <- unname(places[rows, ])
  lost <- nodes[!is.finite(rowSums(places))]
  if (length(lost) > 0) {
    fail("argument", "The coordinates of node {listing(lost)} are not finite.")
  }
  places
}

# The columns of the first `count` axes.
#
# They are those whose names differ only in x, y and z, or in R, A and S. Else
# they are the first numbers that are no index, with a warning if others could
# be meant.
# `own` (flag): is it a node table, whose other numbers mean other things?
axis_columns <- function(frame, count, own) {
  numbers <- which(vapply(frame, is.numeric, NA))
  counting <- vapply(frame, function(a) is_numbering(id_text(a)), NA)
  # read.csv() calls an index `X`, and then an axis of that name `X.1`.
  ranked <- order(counting)
  names <- sub("[.]1$", "", tolower(names(frame)))[ranked]
  for (letters in list(c("x", "y", "z"), c("r", "a", "s"))) {
    first <- sprintf("(?<![a-z])%1$s|%1$s(?![a-z])", letters[1])
    for (name in grep(first, names, perl = TRUE, value = TRUE)) {
      wanted <- vapply(letters[seq_len(count)], function(letter) {
        sub(first, letter, name, perl = TRUE)
      }, "")
      if (all(wanted %in% names)) {
        return(ranked[match(wanted, names)])
      }
    }
  }
  index <- counting | vapply(frame, function(a) {
    is.numeric(a) && isTRUE(all(a >= 0 & a == round(a), diff(a) > 0))
  }, NA)
  # The columns of a bare matrix are meant in their order.
  titled <- !grepl("^V[0-9]+$", names(frame))
  spare <- sum((titled & !counting)[numbers]) > 3 ||
    any(index[numbers] & !counting[numbers]) && length(numbers) > count
  if (sum(!index[numbers]) >= count) numbers <- numbers[!index[numbers]]
  if (own || length(numbers) < count) {
    fail("column", c(
      "This plot needs {count} coordinates of each node, such as {.field x},
       {.field y} and {.field z}. The table has {listing(names(frame))}.",
      i = "Give them as {.arg coordinates}, or attach them with
           {.code node_data(x) <- table} before fitting or testing."
    ))
  }
  axes <- numbers[seq_len(count)]
  if (spare || any((index & titled)[axes])) {
    caution("column", c(
      "The columns {listing(names(frame)[axes])} were taken for the axes.",
      i = "To settle it, call the right ones {.field x}, {.field y} and
           {.field z}."
    ))
  }
  axes
}

# The longest side of the box around some places, or 1 if they coincide.
# `places` (numeric matrix).
extent_of <- function(places) {
  extent <- max(diff(apply(places, 2, range)))
  if (extent > 0) extent else 1
}

# The layers of edges and nodes.
# `picture` (a picture with nodes).
# `places` (data frame of `x` and `y`): all nodes, once for each view.
graph_layers <- function(picture, places) {
  nodes <- picture$nodes
  nodes$colour <- node_colours(nodes)
  lines <- picture_lines(picture)
  starts <- seq(0, nrow(places) - 1, by = nrow(nodes))
  ends <- function(at) places[c(outer(at, starts, `+`)), c("x", "y")]
  lines <- cbind(
    lines[rep(seq_len(nrow(lines)), length(starts)), ], ends(lines$from),
    stats::setNames(ends(lines$to), c("xend", "yend"))
  )
  nodes <- cbind(nodes[rep(seq_len(nrow(nodes)), length(starts)), ], places)
  list(
    ggplot2::geom_segment(
      ggplot2::aes(
        xend = .data$xend, yend = .data$yend, colour = .data$value,
        linewidth = 0.75 * .data$width
      ), lines,
      alpha = 0.8, arrow = edge_arrow(picture)
    ),
    ggplot2::geom_point(
      ggplot2::aes(fill = .data$colour), nodes[nodes$degree == 0, ],
      shape = 21, size = 0.9, stroke = 0.1, colour = "grey60", alpha = 0.6
    ),
    ggplot2::geom_point(
      ggplot2::aes(size = .data$degree, fill = .data$colour),
      nodes[nodes$degree > 0, ],
      shape = 21, stroke = 0.25, colour = "grey20"
    ),
    graph_scales(picture, 4)
  )
}

# `nodes`: data frame, perhaps with a `group`.
node_colours <- function(nodes) {
  if (is.null(nodes$group)) {
    return(rep("grey85", nrow(nodes)))
  }
  group_colours(nodes)[nodes$group]
}

# `picture` (a picture with nodes).
plot_map <- function(picture, coordinates) {
  places <- node_places(picture$edges, coordinates, 2)
  extent <- extent_of(places)
  nodes <- picture$nodes
  nodes[c("x", "y")] <- places
  nodes$label <- wrapped_names(nodes$node, 20)
  hubs <- nodes[nodes$named, c("x", "y", "label")]
  left <- rank(hubs$x, ties.method = "first") <= nrow(hubs) / 2
  room <- 0.02 * extent * min(max(name_widths(hubs$label), 0) + 2, 23)
  sides <- range(nodes$x) + c(-0.08, 0.08) * extent
  heights <- mean(range(nodes$y)) + c(-0.54, 0.54) * extent
  width <- sides + c(-room, room)
  key <- key_layers(group_key(nodes), width, heights[1])
  new_plot(nodes, ggplot2::aes(.data$x, .data$y)) +
    graph_layers(picture, nodes[c("x", "y")]) +
    label_column(hubs[left, ], sides[1], -room, heights) +
    label_column(hubs[!left, ], sides[2], room, heights) +
    key$layers +
    canvas(width, c(key$bottom, heights[2]), "bottom")
}

plot_anatomy <- function(picture, coordinates) {
  views <- arrange_views(node_places(picture$edges, coordinates, 3))
  nodes <- picture$nodes
  width <- range(views$outlines$x)
  hubs <- which(nodes$named)[order(nodes$hub[nodes$named])]
  named <- data.frame(
    label = short_names(nodes$node, 44)[hubs],
    colour = node_colours(nodes)[hubs], number = seq_along(hubs)
  )
  heights <- range(views$outlines$y, views$titles$y) +
    c(-0.01, 0.015) * diff(width)
  groups <- key_layers(group_key(nodes), width, heights[1])
  key <- key_layers(named, width, groups$bottom)
  marks <- lapply(split(views$places, views$places$view), function(places) {
    cbind(places[hubs, c("x", "y")], named)
  })
  new_plot(views$places, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_polygon(
      ggplot2::aes(group = .data$part), views$outlines,
      fill = "grey97", colour = "grey65", linewidth = 0.35
    ) +
    graph_layers(picture, views$places) +
    lapply(marks, hub_numbers, diff(width) / 45) +
    fitted_text(views$titles, colour = "grey35") +
    groups$layers +
    key$layers +
    canvas(width + c(-0.01, 0.01) * diff(width), c(key$bottom, heights[2]),
      legend = "bottom"
    )
}

# The three views side by side, on one scale.
# `places` (numeric matrix, nodes x 3).
# Returns a list of data frames: `places`, `outlines` and `titles`.
arrange_views <- function(places) {
  mni <- is_mni(places)
  margin <- 0.07 * extent_of(places)
  left <- 0
  views <- list()
  for (k in seq_along(view_axes)) {
    view <- names(view_axes)[k]
    seen <- places[, view_axes[[k]]]
    outline <- if (mni) sketch_outline(view) else hull_outline(seen, margin)
    shift <- c(left - min(outline$x), -mean(range(outline$y)))
    outline <- data.frame(
      x = outline$x + shift[1], y = outline$y + shift[2],
      part = 10 * k + outline$part
    )
    sides <- range(outline$x)
    words <- if (!mni) {
      c("", paste(c("x", "y", "z")[view_axes[[k]]], collapse = ", "), "")
    } else if (view == "sagittal") {
      c("P", view, "A")
    } else {
      c("L", view, "R")
    }
    views[[k]] <- list(
      places = data.frame(
        x = seen[, 1] + shift[1], y = seen[, 2] + shift[2], view = k
      ),
      outlines = outline,
      titles = data.frame(
        x = sides[1] + diff(sides) * c(0.1, 0.5, 0.9), label = words,
        room = diff(sides) / 2 + margin, height = 1.5 * margin
      )
    )
    left <- sides[2] + margin
  }
  views <- do.call(Map, c(rbind, views))
  views$titles$y <- max(views$outlines$y) + margin
  views
}

# The hubs' numbers beside their nodes in one view, apart where they can be.
# `hubs`: data frame of `x`, `y` and `number`.
# `size` (number): the room for one number.
hub_numbers <- function(hubs, size) {
  if (nrow(hubs) == 0) {
    return(NULL)
  }
  nodes <- complex(real = hubs$x, imaginary = hubs$y)
  around <- c(outer(exp(2i * pi * (1:12) / 12), size * c(1, 1.6, 2.4)))
  taken <- nodes
  for (node in nodes) {
    clearance <- apply(Mod(outer(node + around, taken, `-`)), 1, min)
    taken <- c(taken, node + around[which.max(pmin(clearance, 0.99 * size))])
  }
  spots <- taken[-seq_along(nodes)]
  ends <- spots - 0.4 * size * (spots - nodes) / Mod(spots - nodes)
  list(
    ggplot2::annotate(
      "segment",
      x = hubs$x, y = hubs$y, xend = Re(ends), yend = Im(ends),
      linewidth = 0.2, colour = "grey20"
    ),
    ggplot2::annotate(
      "point",
      x = Re(spots), y = Im(spots), size = 3, colour = "white", alpha = 0.75
    ),
    fitted_text(data.frame(
      x = Re(spots), y = Im(spots), label = as.character(hubs$number),
      room = 0.8 * size, height = 0.7 * size
    ), 7, "black")
  )
}
