#' Regress covariates out of every edge
#'
#' Removes confounders, such as the site or head motion. Each edge is regressed
#' on the covariates \eqn{w} by least squares, with factors coded as indicators.
#' With the coefficients \eqn{B}, a subject's edge weights \eqn{x} become
#' \deqn{x - B^\top (w - \bar w),}
#' where \eqn{\bar w} is the training mean of the covariates, so that each edge
#' keeps its mean. New subjects are adjusted with the same coefficients and
#' their own covariates. A factor level that did not occur in training is
#' treated as an unseen site: see [steps].
#'
#' @param x Networks without missing values, or anything that [as_networks()]
#'   takes.
#' @param covariates Character: columns of [subject_data()]. Or a vector, matrix
#'   or data frame with one value or row per subject, which is added to that
#'   table. A numeric column gets a slope; character, factor and logical columns
#'   define groups.
#' @inheritParams as_networks
#' @return Networks that remember the step.
#' @family steps
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' adjust_for(x, c("site", "motion"))
#' @export
adjust_for <- function(x, covariates, backing = NULL) {
  check_given()
  x <- as_edge_data(x)
  if (length(covariates) == 0) {
    refuse(covariates, "covariates", "column names, or values for each subject")
  }
  named <- name_variables(x, subject_frame(x, covariates, "covariates"))
  take_step(learn_adjustment(named$x, named$frame), named$x, backing)
}

# `frame` (data frame of covariates).
learn_adjustment <- function(x, frame) {
  moments <- complete_moments(x, "adjust_for")
  refuse_lone_levels(frame)
  design <- covariate_design(frame)
  learned <- list(
    levels = design_levels(frame), centre = colMeans(design),
    mean = moments$mean, slopes = edge_slopes(x, moments, design)
  )
  label <- paste0("adjust_for(", toString(names(frame)), ")")
  new_step("adjust_for", label, x, learned, removed = frame)
}

#' @export
apply_step.adjust_for_step <- function(step, x, backing) { # nolint
  learned <- step$learned
  frame <- replay_variables(step, x, step$removed)
  complete_moments(x, step$name)
  design <- centred_design(frame, learned$levels, learned$centre)
  unseen <- unseen_indicators(frame, learned$levels)
  map_weights(x, 2, backing = backing, function(block, edges) {
    block <- without_effects(block, design, learned$slopes, edges)
    if (is.null(unseen)) {
      return(block)
    }
    block - qr.fitted(qr(unseen), sweep(block, 2, learned$mean[edges]))
  })
}

# A column for each level that was not in training, or `NULL` for none.
unseen_indicators <- function(frame, levels) {
  columns <- lapply(names(Filter(Negate(is.null), levels)), function(name) {
    unseen <- unseen_levels(frame[[name]], levels[[name]], name)
    if (length(unseen) > 0) outer(id_text(frame[[name]]), unseen, `==`)
  })
  do.call(cbind, columns)
}
