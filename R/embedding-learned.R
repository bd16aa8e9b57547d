# Fits with `sparsity = "auto"`, whose shrinkage is learned from the data.

# Stop at what only a given number of edges can use.
# `guided` (flag).
check_learnable <- function(control, guided) {
  clashes <- c(
    "a guide" = guided, "the sampled solver" = control$solver == "sampled",
    "masks other than the adaptive ones" = control$masking != "adaptive",
    "a start other than the spectral one" = !identical(control$init, "spectral")
  )
  if (any(clashes)) {
    fail("argument", c(
      "{.code sparsity = \"auto\"} cannot be combined with
       {names(which(clashes))}.",
      i = "Leave that out, or give {.arg sparsity} a number of edges."
    ))
  }
}

# What `fit_acerl()` gives for `sparsity = "auto"`.
# `request`: list from `acerl_request()`.
fit_learned <- function(data, request, control) {
  core <- run_core(
    cpp_learn_sparsity, data$view, request, subject_design(data$networks),
    threads = control$threads, progress = control$progress
  )
  varying <- data$varying
  fit <- new_embedding(
    core$embedding, data, request$rank, 1, c("learned_fit", "acerl"),
    varying[core$taking_part]
  )
  spread <- function(values) replace(0 * data$variance, varying, values)
  fit$noise <- spread(core$noise * data$unit^2)
  fit$inclusion <- spread(core$inclusion)
  fit$evidence <- core$evidence
  fit$subject_noise <- stats::setNames(
    sqrt(core$subject_variances), subject_names(data$networks)
  )
  fit[c("dependence", "independent")] <- core[c("dependence", "independent")]
  counted <- core$counts > 0
  fit$scoring <- list(
    edges = varying[counted], low = core$low[counted],
    high = core$high[counted], mean = core$mean[counted],
    scale = (sqrt(data$variance[varying]) / core$sd)[counted],
    information = matrix(0, fit$rank, fit$rank)
  )
  carried <- seq_len(nrow(core$information))
  fit$scoring$information[carried, carried] <- core$information
  fit
}

# What the model of the subjects' noise takes as known: who is one person, and a
# basis of the columns that were `removed`, the mean among them.
subject_design <- function(x) {
  design <- qr(cbind(1, scale(removed_design(x), scale = FALSE)))
  # In a few subjects of a larger study, the covariates could leave nothing.
  columns <- seq_len(min(design$rank, nrow(x) - 1))
  list(people = people_of(x), removed = qr.Q(design)[, columns, drop = FALSE])
}

found_nothing <- function(fit) carried_rank(fit) == 0

# The edges that it does not keep are shrunk, but not quite to zero.
#' @export
loaded_edges.learned_fit <- function(fit) which(fit$variance > 0)

#' @export
kept_as.learned_fit <- function(fit) "included"

#' @export
residual_variance.learned_fit <- function(fit) fit$noise

#' @export
scoring_methods.learned_fit <- function(fit) c("posterior", NextMethod())

#' @export
fit_arguments.learned_fit <- function(fit, changed) {
  control <- control_arguments(fit, FALSE, changed)
  c(replace(NextMethod(), "sparsity", "auto"), list(control = control))
}

# The longest list of edges, by inclusion, whose mean chance of being false is
# at most `fdr`.
#' @export
discovered_edges.learned_fit <- function(fit, fdr) {
  warn_dependence(fit)
  ranked <- order(-fit$inclusion)
  false <- cumsum(1 - fit$inclusion[ranked]) / seq_along(ranked)
  ranked[false <= fdr & fit$inclusion[ranked] > 0]
}

warn_dependence <- function(fit) {
  if (is.null(fit[["independent"]])) {
    notify(c(
      "This fit was saved by version 0.3.0, whose {.arg fdr} holds only if all
       subjects have equal and independent noise.",
      i = "Fit it again to allow for their differences."
    ))
  } else if (!fit$independent && !found_nothing(fit)) {
    caution("dependence", c(
      "The false discovery rate does not hold for this fit: the noise of its
       edges is not independent, so far more of them may be false.",
      i = "List a set number of the strongest edges, and see which are reliable
           with {.fn edge_stability}. To test edges against an outcome, use
           {.fn test_edges}.",
      i = "Correlation networks are like this by nature. In other data, look for
           a {.arg rank} that is too low, or for repeated scans that have no
           {.field person} in {.fn subject_data}."
    ))
  }
}

# With a larger share of the edges taking part, the data are not sparse.
dense_share <- 0.8

#' @export
describe_fit.learned_fit <- function(fit) {
  c("Sparsity: learned from the data", learned_findings(fit))
}

learned_findings <- function(fit) {
  if (found_nothing(fit)) {
    return("Found nothing: no component stands out from independent noise")
  }
  varying <- sum(fit$variance > 0)
  carried <- carried_rank(fit)
  c(
    cli::pluralize(
      "{fit$sparsity} edge{?s} take{?s/} part (inclusion probability over 0.5)"
    ),
    if (fit$sparsity > dense_share * varying) {
      "That is nearly every edge: these networks are not sparse"
    },
    if (isFALSE(fit[["independent"]])) {
      paste0(
        "The edges' noise is not independent (z = ", round(fit$dependence),
        "): inclusion and fdr cannot be trusted"
      )
    },
    if (carried < fit$rank) {
      paste(
        "Dropped", fit$rank - carried, "of the", fit$rank,
        "components, which the data do not support"
      )
    }
  )
}

#' @export
fit_caveat.learned_fit <- function(fit, about) {
  if (found_nothing(fit)) {
    switch(about,
      norms = "The fit found nothing, so every norm is zero.",
      variance =
        "The fit found nothing: these are the leading components of noise."
    )
  }
}

#' @export
warn_about_fit.learned_fit <- function(fit, data) {
  if (found_nothing(fit)) {
    caution("nothing", c(
      "The fit found nothing: no component stands out from independent noise.",
      i = "Its loadings and scores are zero, and it reports no edge."
    ))
  }
}
