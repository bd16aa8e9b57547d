# The held-out predictions of an assessment.

# Methods as a factor whose labels carry their mean of a measure.
# `means`: data frame from the assessment's summary.
# `name` (string): the measure in the labels.
# `values` (numeric): its mean for each method.
rated_methods <- function(methods, means, name, values) {
  rates <- ifelse(is.na(values), "", sprintf("\n%s %.2f", name, values))
  factor(methods, means$method, paste0(wrapped_names(means$method, 20), rates))
}

# `held`: data frame from the assessment's predict().
plot_roc <- function(held, means) {
  if (!is.factor(held$observed)) {
    fail("argument", c(
      "ROC curves need classes, and this outcome is a trait.",
      i = "Use {.code type = \"predicted\"}."
    ))
  }
  curves <- mean_roc_curves(held)
  if (is.null(curves)) {
    fail("argument", "ROC curves need a split that tests two classes.")
  }
  classes <- unique(curves$class)
  curves$class <- factor(curves$class, classes, short_names(classes, 20))
  curves$method <- rated_methods(curves$method, means, "AUC", means$auc)
  count <- nlevels(curves$method)
  several <- length(classes) > 1
  rates <- function(scale, name) scale(name, 0:2 / 2, labels = as.character)
  new_plot(curves, ggplot2::aes(.data$false, .data$true)) +
    ggplot2::geom_path(
      ggplot2::aes(colour = .data$method, linetype = .data$method),
      linewidth = 0.7
    ) +
    ggplot2::geom_abline(colour = "grey70", linewidth = 0.3) +
    (if (several) ggplot2::facet_wrap("class")) +
    ggplot2::scale_colour_manual(NULL, values = class_colours(count)) +
    ggplot2::scale_linetype_manual(
      NULL,
      values = rep_len(c("solid", "42", "12", "6212", "22"), count)
    ) +
    rates(ggplot2::scale_x_continuous, "False positive rate") +
    rates(ggplot2::scale_y_continuous, "True positive rate") +
    ggplot2::coord_equal() +
    ggplot2::theme(
      legend.key.height = ggplot2::unit(min(32, 280 / count), "pt"),
      legend.key.width = ggplot2::unit(28, "pt")
    ) +
    ggplot2::labs(caption = paste(
      if (is_pooled(means)) "The splits pooled." else "Means over the splits.",
      "Positive:",
      if (several) "each class in turn" else levels(curves$class)
    ))
}

plot_predicted <- function(held, means) {
  points <- mean_predictions(held)
  points$method <- rated_methods(points$method, means, "r =", means$correlation)
  limits <- range(points$observed, points$predicted)
  new_plot(points, ggplot2::aes(.data$observed, .data$predicted)) +
    ggplot2::geom_point(colour = okabe_ito[["blue"]], size = 1.2, alpha = 0.6) +
    ggplot2::geom_abline(colour = "grey40", linetype = "dashed") +
    method_panels(nrow(means)) +
    ggplot2::coord_equal(xlim = limits, ylim = limits) +
    ggplot2::labs(
      x = "Observed", y = "Predicted",
      caption = paste0(
        "Points: each subject's mean held-out prediction.\n",
        "r: the mean correlation within a split."
      )
    )
}

# `count` (integer): the number of methods.
method_panels <- function(count) {
  ggplot2::facet_wrap("method", nrow = ceiling(sqrt(count / 3)))
}

plot_confusion <- function(held, means) {
  cells <- confusion_shares(held)
  cells$method <- rated_methods(cells$method, means, "error", means$mean)
  names <- function(classes) short_names(classes, 14)
  shares <- data.frame(
    method = cells$method, x = as.integer(droplevels(cells$predicted)),
    y = as.integer(droplevels(cells$observed)),
    label = as.character(round(100 * cells$share)), room = 0.85, height = 0.8
  )
  shares$y <- max(shares$y) + 1 - shares$y
  dark <- cells$share > 0.55
  new_plot(cells, ggplot2::aes(.data$predicted, .data$observed)) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = 100 * .data$share),
      colour = "white", linewidth = 0.5
    ) +
    fitted_text(shares[!dark, ], colour = "black") +
    fitted_text(shares[dark, ], colour = "white") +
    method_panels(nrow(means)) +
    value_colours("fill", "% of the\nrow", FALSE, pale = TRUE) +
    ggplot2::expand_limits(fill = c(0, 100)) +
    ggplot2::scale_x_discrete(
      "Predicted",
      labels = names, guide = ggplot2::guide_axis(angle = 45)
    ) +
    ggplot2::scale_y_discrete("Observed", labels = names, limits = rev) +
    ggplot2::coord_equal() +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank())
}

plot_calibration <- function(held) {
  curves <- calibration_curves(held)
  levels(curves$panel) <- make.unique(wrapped_names(levels(curves$panel), 20))
  classes <- is.factor(held$observed)
  limits <- range(unlist(curves[1:4]), if (classes) 0:1, na.rm = TRUE)
  blue <- okabe_ito[["blue"]]
  new_plot(curves, ggplot2::aes(.data$predicted, .data$observed)) +
    ggplot2::geom_abline(colour = "grey40", linetype = "dashed") +
    ggplot2::geom_linerange(
      ggplot2::aes(ymin = .data$low, ymax = .data$high),
      colour = blue, alpha = 0.6, na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = blue, size = 2) +
    ggplot2::facet_wrap(
      "panel", nrow = ceiling(sqrt(nlevels(curves$panel) / 3))
    ) +
    ggplot2::coord_equal(xlim = limits, ylim = limits) +
    ggplot2::labs(
      x = if (classes) "Predicted probability" else "Mean prediction",
      y = if (classes) "Observed share" else "Mean outcome",
      caption = "Points: subjects with like predictions. Lines: 95% intervals"
    )
}
