# A key under a drawing. Unlike a legend, it fits any names into its width.

# The key's entries for the groups of nodes, or `NULL`.
# `nodes`: data frame, perhaps with a `group`.
group_key <- function(nodes) {
  if (!is.null(nodes$group)) {
    data.frame(
      label = short_names(levels(nodes$group), 28),
      colour = group_colours(nodes)
    )
  }
}

# A key holds this many characters across, and shrinks beyond this many rows.
key_characters <- 116
key_rows <- 7

# `entries`: `NULL`, or a data frame of `label`, `colour`, and perhaps a
#   `number` that stands in for the dot of colour.
# `width` (numeric): the range of x.
# `top` (number): the y below which it goes.
# Returns a list of the `layers` and the y of their `bottom`.
key_layers <- function(entries, width, top) {
  if (NROW(entries) == 0) {
    return(list(layers = NULL, bottom = top))
  }
  numbered <- !is.null(entries$number)
  if (numbered) entries$label <- paste0(entries$number, "  ", entries$label)
  columns <- max(1, key_characters %/% (max(name_widths(entries$label)) + 5))
  rows <- ceiling(nrow(entries) / columns)
  if (rows > key_rows) rows <- ceiling(sqrt(rows * key_rows))
  step <- diff(width) / ceiling(nrow(entries) / rows)
  line <- diff(width) / 48 * min(1, key_rows / rows)
  place <- seq_len(nrow(entries)) - 1
  entries$x <- width[1] + step * (place %/% rows) + line / 2
  entries$y <- top - line * (place %% rows + 1)
  labels <- data.frame(
    x = entries$x + 0.6 * line, y = entries$y, label = entries$label,
    room = step - 1.5 * line, height = line, hjust = 0
  )
  dots <- ggplot2::geom_point(
    ggplot2::aes(fill = .data$colour), entries,
    shape = 21, size = (if (numbered) 1.6 else 2.8) * min(1, key_rows / rows),
    stroke = 0.25, colour = "grey20"
  )
  list(
    layers = list(dots, fitted_text(labels, 8)),
    bottom = top - line * (rows + 0.5)
  )
}
