# A picture is what every view of edges draws: one value an edge, and the edges
# to show. Fits, edge tables and networks each make one.

# `values`: numeric, one an edge of the layout.
# `shown` (integer): positions, strongest first.
# `title` (string): what the values are.
# `signed` (flag): do they need a diverging scale?
# `rule` (string): what the shown edges are, such as `"strongest"`.
# `note` (string or `NULL`): a second line for the caption.
new_picture <- function(layout, values, shown, title, signed,
                        rule = "strongest", note = NULL) {
  require_nodes(layout, "A plot of edges")
  list(
    edges = layout, values = values, shown = shown, title = title,
    signed = signed, rule = rule, note = note
  )
}

# A picture with `nodes`: their `degree`, rank as a `hub`, and groups.
picture_nodes <- function(picture, by, hubs) {
  shown <- picture$shown
  nodes <- node_degrees(picture$edges, shown, picture$values[shown])
  if (!identical(hubs, Inf)) hubs <- optional(hubs, check_count, min = 0)
  nodes$named <- if (is.null(hubs) && nrow(nodes) <= few_nodes) {
    TRUE
  } else {
    nodes$hub <= (hubs %||% default_hubs) &
      (nodes$degree > 0 | isTRUE(hubs >= nrow(nodes)))
  }
  if (!is.null(by)) nodes <- cbind(nodes, node_groups(picture$edges, by))
  picture$nodes <- nodes
  picture
}

# Up to this many nodes, all are named.
few_nodes <- 40
default_hubs <- 10
# Large points would hide the edges if many nodes had them. So the largest needs
# a degree of this share of the nodes that have an edge.
hub_share <- 1 / 15

# More lines than this only fill the page, and slowly.
most_lines <- 3000

# The shown edges that join two nodes, with the strongest last, to lie on top.
picture_lines <- function(picture) {
  edges <- rev(utils::head(picture$shown, most_lines))
  lines <- data.frame(
    from = picture$edges$from[edges], to = picture$edges$to[edges],
    value = picture$values[edges]
  )
  # An infinite statistic is drawn like the largest finite one.
  top <- max(abs(lines$value[is.finite(lines$value)]), .Machine$double.xmin)
  lines$value <- pmax(pmin(lines$value, top), -top)
  # Many lines need to be thinner.
  thickest <- min(1.2, 9 / sqrt(length(edges)))
  lines$width <- thickest * (0.2 + 0.8 * (lines$value / top)^2)
  lines[lines$from != lines$to, ]
}

# How many edges are shown, in words.
shown_words <- function(picture) {
  count <- function(n) format(n, big.mark = ",")
  shown <- count(length(picture$shown))
  total <- count(sum(!is.na(picture$values)))
  words <- if (picture$rule == "strongest") {
    paste("The", shown, "strongest of", total, "edges")
  } else {
    paste(shown, "of", total, "edges", picture$rule)
  }
  paste(c(words, picture$note), collapse = "\n")
}

# The arrowheads of directed edges, or `NULL`.
edge_arrow <- function(picture, millimetres = 3) {
  if (picture$edges$directed) {
    ggplot2::arrow(15, ggplot2::unit(millimetres, "mm"), type = "closed")
  }
}

# The scales and caption of a picture that is drawn with lines and points.
# `picture` (a picture with nodes).
# `largest` (number): the size of the point of highest degree.
graph_scales <- function(picture, largest) {
  top <- max(picture$nodes$degree, 1)
  linked <- sum(picture$nodes$degree > 0)
  if (length(picture$shown) > most_lines) {
    picture$note <- c(picture$note, paste(
      "Lines are drawn for the strongest", format(most_lines, big.mark = ",")
    ))
  }
  list(
    value_colours("colour", picture$title, picture$signed),
    ggplot2::scale_linewidth_identity(),
    ggplot2::scale_fill_identity(),
    ggplot2::scale_size_area(
      "Degree",
      max_size = largest, limits = c(0, max(top, hub_share * linked)),
      breaks = unique(ceiling(c(1, top / 2, top)))
    ),
    ggplot2::labs(caption = shown_words(picture))
  )
}
