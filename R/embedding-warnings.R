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
