# What all plots share. The colours are Okabe and Ito's, and viridis, both of
# which colour-blind readers can tell apart.

okabe_ito <- stats::setNames(
  grDevices::palette.colors(9, "Okabe-Ito")[c(6, 7, 4, 2, 8, 3, 1, 9)],
  c("blue", "vermillion", "green", "orange", "purple", "sky", "black", "grey")
)

#' An empty plot in the package's theme
#' @param data Data frame.
#' @param mapping From `ggplot2::aes()`.
#' @noRd
new_plot <- function(data, mapping = ggplot2::aes()) {
  ggplot2::ggplot(data, mapping) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.title.position = "plot"
    )
}

#' A colour scale for classes
#' @param count Integer: how many there are.
#' @noRd
class_colours <- function(count) {
  if (count > length(okabe_ito)) {
    return(ggplot2::scale_colour_viridis_d())
  }
  ggplot2::scale_colour_manual(values = unname(okabe_ito))
}

#' Colours for the two sides of a cut
#' @param labels Character: the side that counts, then the other.
#' @param aesthetics String.
#' @noRd
cut_colours <- function(labels, aesthetics = "colour") {
  ggplot2::scale_discrete_manual(
    aesthetics,
    values = stats::setNames(okabe_ito[c("blue", "grey")], labels), name = NULL
  )
}

#' Breaks at whole numbers only
#' @param limits Numeric: the range of an axis.
#' @noRd
whole_breaks <- function(limits) {
  breaks <- pretty(limits, 8)
  breaks[breaks == round(breaks)]
}

#' At most `most` of the positions 1 to `count`, densest at the start
#' @param count,most Integers.
#' @noRd
thin_positions <- function(count, most = 3000) {
  if (count <= most) {
    return(seq_len(count))
  }
  unique(round(c(
    count^seq(0, 1, length.out = most / 2), seq(1, count, length.out = most / 2)
  )))
}

#' Offsets between -1 and 1 that spread points without the random seed
#' @param count Integer.
#' @noRd
spread_offsets <- function(count) 2 * (seq_len(count) * 0.618034) %% 1 - 1
