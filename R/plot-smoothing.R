# The held-out score of each strength of smoothing.

plot_smoothing <- function(fit) {
  scores <- smoothing_scores(fit) %||% fail("argument", c(
    "This fit has tried no strengths of smoothing.",
    i = "Fit with {.code smoothing = \"auto\"}."
  ))
  # The axis is logarithmic, and 0 stands one decade before the rest.
  origin <- log10(scores$smoothing[2]) - 1
  scores$place <- pmax(log10(scores$smoothing), origin)
  scores[c("share", "se")] <- 100 * scores[c("share", "se")]
  blue <- okabe_ito[["blue"]]
  new_plot(scores, ggplot2::aes(.data$place, .data$share)) +
    ggplot2::geom_hline(
      yintercept = scores$share[1], colour = "grey60", linetype = 2
    ) +
    ggplot2::geom_line(data = scores[-1, ], colour = blue) +
    ggplot2::geom_linerange(
      ggplot2::aes(
        ymin = .data$share - .data$se, ymax = .data$share + .data$se
      ),
      colour = blue, alpha = 0.6
    ) +
    ggplot2::geom_point(colour = blue) +
    ggplot2::geom_point(
      data = scores[scores$smoothing == smoothing_of(fit), ],
      colour = okabe_ito[["vermillion"]], size = 4, shape = 18
    ) +
    ggplot2::scale_x_continuous(
      breaks = scores$place, labels = c("none", scores$smoothing[-1])
    ) +
    ggplot2::labs(
      x = "Strength of smoothing", y = "Held-out variance captured (%)",
      caption = paste(
        "Diamond: the chosen strength. Bars: one standard error of the gain",
        "over no smoothing"
      )
    )
}
