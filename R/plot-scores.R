# Subjects on one or two components.

plot_scores <- function(fit, newdata, y, components) {
  scores <- predict(fit, newdata)
  components <- components %||% seq_len(min(2, ncol(scores)))
  if (!is.numeric(components) || !length(components) %in% 1:2) {
    refuse(components, "components", "one or two component numbers")
  }
  for (k in components) check_count(k, max = ncol(scores), arg = "components")
  axes <- utils::tail(c(1, components + 1), 2)
  places <- unname(cbind(seq_len(nrow(scores)), scores))[, axes, drop = FALSE]
  shares <- signif(100 * explained_variance(fit), 2)
  titles <- c("Subject", paste0(names(shares), " (", shares, "% of variance)"))
  data <- data.frame(first = places[, 1], second = places[, 2])
  if (!is.null(y)) data$y <- score_outcome(y, scores, newdata)
  new_plot(data, ggplot2::aes(.data$first, .data$second)) +
    outcome_points(data$y, if (is_string(y)) y else "Outcome") +
    ggplot2::labs(
      x = titles[axes[1]], y = titles[axes[2]],
      caption = if (may_have_trained(fit, scores)) fit_caveat(fit, "training")
    )
}

# Could any of these subjects be training subjects? Only names can tell.
may_have_trained <- function(fit, scores) {
  trained <- rownames(predict(fit))
  is.null(trained) || is.null(rownames(scores)) ||
    any(rownames(scores) %in% trained)
}

# The outcome of the scored subjects, as a factor or a trait.
score_outcome <- function(y, scores, newdata) {
  if (inherits(newdata, "networks")) {
    y <- subject_variable(newdata, y, "y")
    warn_spoilt_numbers(y, "y")
  } else if (is_string(y) && is.null(names(y)) && nrow(scores) > 1) {
    fail("outcome", c(
      "{.arg y} looks like a column name, but a fit holds no subject table.",
      i = "Pass the networks too, as {.arg newdata}."
    ))
  } else {
    y <- subject_values(y, nrow(scores), rownames(scores), "y")
  }
  if (is.numeric(y) && length(unique(y)) > 2) y else droplevels(as_classes(y))
}

# Beyond this many classes, a legend would not fit beside the plot.
most_legend_keys <- 30

# Points whose colour shows a trait, or whose colour and shape show a class.
# `y` (factor, numeric or `NULL`): the data's column `y`.
outcome_points <- function(y, title) {
  if (is.null(y)) {
    return(ggplot2::geom_point(colour = okabe_ito[["blue"]], alpha = 0.8))
  }
  title <- wrapped_names(title, 20)
  if (!is.factor(y)) {
    return(list(
      ggplot2::geom_point(ggplot2::aes(colour = .data$y), size = 2),
      ggplot2::scale_colour_viridis_c(name = title, end = 0.95)
    ))
  }
  count <- nlevels(y)
  names <- short_names(levels(y), if (count > 15) 12 else 28)
  # Seven shapes and eight colours give 56 distinct pairs.
  shapes <- rep_len(c(16, 17, 15, 18, 1, 2, 4), count)
  list(
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$y, shape = .data$y),
      size = 2, alpha = 0.85, show.legend = count <= most_legend_keys
    ),
    ggplot2::scale_colour_manual(
      name = title, values = class_colours(count), labels = names
    ),
    ggplot2::scale_shape_manual(name = title, values = shapes, labels = names),
    if (count > 15) {
      ggplot2::guides(colour = ggplot2::guide_legend(ncol = 2))
    }
  )
}
