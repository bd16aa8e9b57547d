#' Which components replicate
#'
#' Shows which components of a fit are found again in other people. The people
#' are repeatedly divided into two random halves, and the whole `method` is run
#' on each. Each half's components are matched to those of the fit of all
#' subjects, as in [compare_components()]. A component's *agreement* is the
#' median, over the divisions, of the correlation between its loadings in the
#' two halves. It counts as 0 in a division where a half has no match for it.
#'
#' The figure is cautious, since each half has only half of the subjects. On
#' pure noise it is about 0. Above 0.7, a component can be expected in another
#' sample of the same kind. That does not make it biology: site and motion
#' replicate too.
#'
#' The scans of one person stay in the same half. Put any [steps] inside
#' `method`, so that each half learns its own.
#'
#' @inheritSection assess_outcome Workers
#' @inheritParams edge_stability
#' @param x Networks, or anything that [as_networks()] takes. For the methods,
#'   the result.
#' @param method A function that takes networks and returns a fit or a result of
#'   [tune_acerl()], such as
#'   `function(x) rotate_components(acerl(x, 10, smoothing = 10))`.
#' @param resamples Integer: the number of divisions. Each takes two fits.
#' @param ... For `plot()`, must be empty.
#' @return A data frame of class `component_stability`, with one row for each
#'   `component` of `method(x)`: its `agreement`, and the `low` and `high` ends
#'   of its range over the divisions. `plot()` gives a ggplot of these.
#' @family components
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(200, nodes = 20, rank = 2, noise = 2)
#' stable <- component_stability(sim$x, function(x) acerl(x, 4), resamples = 5)
#' stable
#' plot(stable)
#' @export
component_stability <- function(x, method, resamples = 20, groups = NULL,
                                blocks = NULL, y = NULL) {
  check_given()
  x <- as_edge_data(x)
  resamples <- check_count(resamples, max = 1e5)
  task <- halves_task(x, method, y, groups, blocks)
  task$whole <- with_scratch_stores(
    fit_of_method(run_method(method, task$x, task$y))
  )
  pairs <- lapply(seq_len(resamples), function(k) 2 * k - 1:0)
  found <- do.call(cbind, map_jobs(pairs, halves_agreement, task, list(method)))
  structure(
    data.frame(
      component = seq_len(nrow(found)),
      agreement = apply(found, 1, stats::median),
      low = apply(found, 1, min), high = apply(found, 1, max)
    ),
    resamples = resamples, subjects = nrow(x),
    class = c("component_stability", "data.frame")
  )
}

fit_of_method <- function(result) check_fit(result, "the method's result")

# For each component of the whole fit, the correlation between its two halves.
halves_agreement <- function(numbers, task) {
  halves <- fit_halves(numbers, task, fit_of_method)
  matched <- lapply(halves, function(half) {
    match_components(loading_correlations(task$whole, half))
  })
  between <- loading_correlations(halves[[1]], halves[[2]])
  found <- between[cbind(matched[[1]]$match, matched[[2]]$match)] *
    matched[[1]]$sign * matched[[2]]$sign
  replace(found, is.na(found), 0)
}

replicating_agreement <- 0.7

#' @rdname component_stability
#' @export
print.component_stability <- function(x, ...) {
  about <- attributes(x)
  if (!is.null(about$resamples)) {
    say(
      paste(
        "<component_stability> {about$resamples} division{?s} of",
        "{about$subjects} subjects into halves"
      ),
      paste(
        "{sum(x$agreement > replicating_agreement)} of {nrow(x)} component{?s}",
        "agree above {replicating_agreement} between halves."
      ),
      "The figure is cautious: each half has only half of the subjects."
    )
  }
  print(as.data.frame(x), digits = 2, row.names = FALSE)
  invisible(x)
}
