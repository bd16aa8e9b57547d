#' Plot an assessment
#'
#' * `"errors"`: the `measure` in each split, with each method's mean and its
#'   95% interval from [summary.outcome_assessment()].
#' * `"roc"`: for classes, each method's ROC curve, averaged over the splits.
#'   With more than two classes, each has a panel against the rest.
#' * `"predicted"`: predicted against observed. For a numeric outcome, a point
#'   is the mean of one subject's held-out predictions. For classes, each row
#'   shows how the subjects of one true class were classified.
#' * `"calibration"`: the mean outcome against the mean prediction, in up to ten
#'   groups of subjects with like predictions. For classes it needs the
#'   probabilities of [assess_model()].
#'
#' The last three leave out the reference `"majority"` or `"mean"`. To show only
#' some methods, plot their rows: `x[x$method == "ridge", ]`.
#'
#' @param x The result of [assess_outcome()] or [assess_model()].
#' @param type String; see above.
#' @param ... Must be empty.
#' @param measure String: for `"errors"`, the column to show, such as `"auc"`.
#' @return A ggplot object.
#' @family plots
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 4)
#' found <- assess_outcome(sim$x, sim$y, splits = 5)
#' plot(found)
#' plot(found, "roc")
#' @export
plot.outcome_assessment <- function(x, type = c(
                                      "errors", "roc", "predicted",
                                      "calibration"
                                    ),
                                    ..., measure = "error") {
  check_no_dots(...)
  type <- check_choice(type)
  if (nrow(x) == 0 || !all(c("split", "method", "error") %in% names(x))) {
    fail("argument", "{.arg x} must keep some rows, and the columns
                      {.field split}, {.field method} and {.field error}.")
  }
  if (type == "errors") {
    return(plot_measure(x, check_choice(measure, measure_names(x))))
  }
  constant <- x$method %in% constant_references
  if (!all(constant)) x <- x[!constant, ]
  held <- predict(x)
  means <- summary(x)
  if (type == "roc") {
    plot_roc(if (is_pooled(means)) pooled_decisions(held, x) else held, means)
  } else if (type == "calibration") {
    plot_calibration(held)
  } else if (is.factor(held$observed)) {
    plot_confusion(held, means)
  } else {
    plot_predicted(held, means)
  }
}

constant_references <- c("majority", "mean")

plot_measure <- function(x, measure) {
  kinds <- c("method", "reference")
  references <- c(constant_references, "ridge", "covariates", attr(x, "layers"))
  means <- summary(x, measure)
  place <- function(rows) {
    rows$kind <- factor(rows$method %in% references, c(FALSE, TRUE), kinds)
    rows$height <- -match(rows$method, means$method)
    rows
  }
  splits <- place(data.frame(method = x$method, value = x[[measure]]))
  splits$height <- splits$height + 0.18 * spread_offsets(nrow(splits))
  chance <- c(auc = 0.5, correlation = 0)[measure]
  title <- measure_title(
    measure, attr(x, "measure") %||% "Error", attr(x, "positive")
  )
  new_plot(splits, ggplot2::aes(.data$value, .data$height)) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$kind),
      size = 1.4, alpha = 0.55, na.rm = TRUE
    ) +
    ggplot2::geom_linerange(
      ggplot2::aes(
        .data$mean,
        xmin = .data$conf_low, xmax = .data$conf_high
      ), place(means),
      linewidth = 0.7, na.rm = TRUE
    ) +
    ggplot2::geom_point(
      ggplot2::aes(.data$mean), place(means),
      shape = 18, size = 4, na.rm = TRUE
    ) +
    (if (is.na(chance)) {
      ggplot2::expand_limits(x = 0)
    } else {
      ggplot2::geom_vline(xintercept = chance, linetype = "dashed")
    }) +
    cut_colours(kinds) +
    ggplot2::scale_y_continuous(
      NULL, -seq_len(nrow(means)),
      labels = wrapped_names(means$method, 20),
      expand = ggplot2::expansion(add = 0.3)
    ) +
    ggplot2::labs(x = title, caption = paste(
      "Points: splits. Diamonds: means, with 95% intervals.",
      if (is_pooled(means)) paste0("\n", pooling_note(means))
    ))
}
