# What all plots share. The colours are Okabe and Ito's, and scales of even
# lightness, which colour-blind readers can tell apart.

okabe_ito <- stats::setNames(
  grDevices::palette.colors(9, "Okabe-Ito")[c(6, 7, 4, 2, 8, 3, 1, 9)],
  c("blue", "vermillion", "green", "orange", "purple", "sky", "black", "grey")
)

class_colours <- function(count) rep_len(unname(okabe_ito), count)

# An empty plot in the package's theme.
# `mapping`: from `ggplot2::aes()`.
new_plot <- function(data, mapping = ggplot2::aes()) {
  ggplot2::ggplot(data, mapping) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.title.position = "plot", plot.caption.position = "plot",
      plot.caption = ggplot2::element_text(size = 8, colour = "grey35")
    )
}

# Colours for the two sides of a cut.
# `labels` (character): the side that counts, then the other.
cut_colours <- function(labels, aesthetics = "colour") {
  ggplot2::scale_discrete_manual(
    aesthetics,
    values = stats::setNames(okabe_ito[c("blue", "grey")], labels), name = NULL
  )
}

# Breaks at whole numbers only.
# `limits` (numeric): the range of an axis.
whole_breaks <- function(limits) {
  breaks <- pretty(limits, 8)
  breaks[breaks == round(breaks)]
}

# At most `most` of the positions 1 to `count`, densest at the start.
thin_positions <- function(count, most = 3000) {
  if (count <= most) {
    return(seq_len(count))
  }
  unique(round(c(
    count^seq(0, 1, length.out = most / 2), seq(1, count, length.out = most / 2)
  )))
}

# Offsets between -1 and 1 that spread points without the random seed.
spread_offsets <- function(count) 2 * (seq_len(count) * 0.618034) %% 1 - 1

# A scale for the values of edges: diverging about zero if they have a sign.
# `pale` (flag): may the least value be as pale as the page?
value_colours <- function(aesthetics, title, signed, pale = FALSE) {
  steps <- rev(grDevices::hcl.colors(13, "YlGnBu"))
  ggplot2::scale_colour_gradientn(
    name = title, aesthetics = aesthetics, na.value = "grey80",
    colours = if (signed) {
      grDevices::hcl.colors(11, "Blue-Red 3")
    } else if (pale) {
      steps
    } else {
      steps[-(1:4)]
    },
    limits = if (signed) about_zero,
    breaks = bar_breaks,
    guide = ggplot2::guide_colourbar(order = 1)
  )
}

# The fewest round numbers that give a bar of colours its scale.
# `range` (numeric).
bar_breaks <- function(range) {
  for (count in 3:10) {
    breaks <- pretty(range, count)
    breaks <- breaks[breaks >= range[1] & breaks <= range[2]]
    if (length(breaks) > 1) break
  }
  breaks
}

# `range`: numeric, or `NULL` if nothing is drawn.
about_zero <- function(range) {
  reach <- max(abs(c(range, 0)))
  c(-1, 1) * if (reach > 0) reach else 1
}

# Light colours for groups of nodes, on which dark text can be read.
# `nodes`: data frame with a `group`. Groups of one `inner` level, such as a
#   system's two hemispheres, share a colour.
# Returns one colour a group.
group_colours <- function(nodes) {
  # Paul Tol's light scheme, which colour-blind readers can tell apart.
  light <- c(
    "#77AADD", "#EE8866", "#EEDD88", "#44BB99", "#FFAABB", "#99DDFF",
    "#BBCC33", "#DDDDDD", "#AAAA00"
  )
  kinds <- nodes$inner %||% nodes$group
  count <- nlevels(kinds)
  if (count > length(light)) {
    hues <- 360 * seq_len(count) / count
    light <- grDevices::hcl(hues, 50, rep_len(c(70, 86), count))
  }
  light[kinds[match(levels(nodes$group), nodes$group)]]
}

# What a drawing without axes adds to a plot.
# `x`, `y` (numeric): its limits.
# `legend` (string): where the legend goes.
canvas <- function(x, y, legend = "right") {
  blank <- ggplot2::element_blank()
  list(
    ggplot2::coord_equal(xlim = x, ylim = y, expand = FALSE, clip = "off"),
    ggplot2::theme(
      panel.grid.major = blank, axis.text = blank, axis.title = blank,
      legend.position = legend, legend.margin = ggplot2::margin(),
      legend.box.spacing = ggplot2::unit(6, "pt"),
      legend.title = ggplot2::element_text(size = 9),
      legend.text = ggplot2::element_text(size = 8)
    ),
    if (legend == "bottom") {
      ggplot2::theme(
        legend.title = ggplot2::element_text(vjust = 0.95),
        legend.key.width = ggplot2::unit(22, "pt"),
        legend.key.height = ggplot2::unit(10, "pt")
      )
    }
  )
}
