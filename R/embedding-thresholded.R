# The paper's estimator: a fit that keeps a given number of edges, or all.

# `request`: list from `acerl_request()`.
fit_thresholded <- function(data, request, control) {
  core <- run_core(
    cpp_acerl, data$view, request,
    given_start(control$init, data, request$rank),
    threads = control$threads, progress = control$progress
  )
  if (control$solver == "sampled") core$converged <- NA
  loss_unit <- if (request$weighting == "none") data$unit^4 else 1
  fit <- new_embedding(
    core, data, request$rank, loss_unit, c("thresholded_fit", "acerl")
  )
  fit$mask_probability <- core$shared
  fit$smoothing <- request$smoothing
  fit
}

#' @export
describe_fit.thresholded_fit <- function(fit) {
  sprintf(
    "Solver: %s; masks: %s; start: %s; weighting: %s", fit$settings$solver,
    fit$settings$masking, fit$settings$init, fit$weighting
  )
}

#' @export
fit_arguments.thresholded_fit <- function(fit, changed) {
  control <- control_arguments(fit, keeps_all_edges(fit), changed)
  c(NextMethod(), list(weighting = fit$weighting, control = control))
}

#' @export
warn_about_fit.thresholded_fit <- function(fit, data) {
  warn_lost_components(fit)
  if (fit$weighting == "noise") warn_noise_floor(fit, data)
}

# Warn if noise weighting has locked on to edges that explain each other.
# `fit` (a fit with scores).
warn_noise_floor <- function(fit, data) {
  at_floor <- sum(signal_share(fit)[fit$support] >= 1 - cpp_noise_floor())
  if (at_floor <= length(fit$support) / 4) {
    return(invisible())
  }
  basis <- qr.Q(qr(fit$scores))
  explained <- rowSums(run_core(cpp_product, data$view, basis, TRUE)^2)
  if (stats::median(1 - explained / data$view$variance) > 0.1) {
    caution("noise_floor", c(
      "{at_floor} of the {length(fit$support)} kept edges have a noise variance
       at the floor, although the data are noisy.",
      i = "The fit has probably settled on near-duplicate edges or on outliers.
           Use {.code weighting = \"none\"}, or more edges."
    ))
  }
}
