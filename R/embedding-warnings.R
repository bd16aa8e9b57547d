# What a user must be told about a fit.

warn_unconverged <- function(fit, remedy) {
  if (isFALSE(fit$converged)) {
    last <- fit$history[nrow(fit$history), ]
    caution("convergence", c(
      "The fit did not converge in {last$iteration} iteration{?s}.",
      x = if (last$change > fit$settings$tol) {
        "The last relative change was {signif(last$change, 2)}, and {.arg tol}
         is {fit$settings$tol}."
      } else {
        "The set of kept edges had not settled."
      },
      i = "{gsub('[[:space:]]+', ' ', remedy)}"
    ))
  }
}

warn_lost_components <- function(fit) {
  carried <- carried_rank(fit)
  if (carried < fit$rank) {
    caution("components", c(
      "The kept edges share only {carried} component{?s}, so the other
       {fit$rank - carried} {?is/are} zero.",
      i = "Lower {.arg rank} or raise {.arg sparsity}. If a few edges are on a
           far larger scale than the rest, transform the weights."
    ))
  }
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
