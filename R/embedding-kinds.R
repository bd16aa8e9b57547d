# What a kind of fit may do in its own way, and what is done if it does not.
#
# Each kind is a subclass of `edge_embedding`, with its methods in its own file.

# A fit with its subclass, which one saved before format 4 lacks.
with_kind <- function(fit) {
  if (class(fit)[1] == "acerl") {
    learned <- !is.null(fit[["inclusion"]])
    class(fit) <- c(
      if (!is.null(fit[["guide"]])) "guided_fit",
      if (learned) "learned_fit" else "thresholded_fit", class(fit)
    )
  }
  fit
}

# The function that made a fit.
fitter_name <- function(fit) {
  class(fit)[match("edge_embedding", class(fit)) - 1]
}

# Lines of text for print(), on how it was fitted and what that found.
describe_fit <- function(fit) UseMethod("describe_fit", with_kind(fit))

# The arguments of the fitter that would make it again.
# `changed` (character): the names of those that will be replaced.
fit_arguments <- function(fit, changed) {
  UseMethod("fit_arguments", with_kind(fit))
}

#' @export
fit_arguments.edge_embedding <- function(fit, changed) {
  sparsity <- if (!keeps_all_edges(fit)) fit$sparsity
  list(rank = fit$rank, sparsity = sparsity, missing = fit$missing)
}

# Did a fit keep every edge that varied?
keeps_all_edges <- function(fit) fit$sparsity == sum(fit$variance > 0)

# Warn of what is amiss with a new fit, which has its scores.
warn_about_fit <- function(fit, data) UseMethod("warn_about_fit")

# A sentence that a figure needs `about` the "norms", the "variance" or the
# "training" scores; or `NULL`.
fit_caveat <- function(fit, about) UseMethod("fit_caveat", with_kind(fit))

#' @export
fit_caveat.edge_embedding <- function(fit, about) NULL

# The positions of the edges that may have loadings, increasing.
loaded_edges <- function(fit) UseMethod("loaded_edges", with_kind(fit))

#' @export
loaded_edges.edge_embedding <- function(fit) fit$support

# What the kept edges are: the "strongest", or a finding by another name.
kept_as <- function(fit) UseMethod("kept_as", with_kind(fit))

#' @export
kept_as.edge_embedding <- function(fit) "strongest"

# The positions of the edges at a false discovery rate.
discovered_edges <- function(fit, fdr) {
  UseMethod("discovered_edges", with_kind(fit))
}

#' @export
discovered_edges.edge_embedding <- function(fit, fdr) {
  fail("argument", c(
    "{.arg fdr} needs each edge's inclusion probability, which only a fit with
     {.code sparsity = \"auto\"} has.",
    i = "Fit with that, or give a number of edges."
  ))
}

# Each edge's noise variance, without names.
residual_variance <- function(fit) {
  UseMethod("residual_variance", with_kind(fit))
}

#' @export
residual_variance.edge_embedding <- function(fit) {
  pmax(fit$variance - signal_variance(fit), cpp_noise_floor() * fit$variance)
}

# Each edge's squared norm, without names.
signal_variance <- function(fit) {
  # It also runs within fits, whose control may allow no second thread.
  run_core(cpp_row_squares, fit$loadings, threads = 1)
}

# The ways in which it can score subjects, its own first.
scoring_methods <- function(fit) UseMethod("scoring_methods", with_kind(fit))

#' @export
scoring_methods.edge_embedding <- function(fit) {
  union(if (fit$weighting == "noise") "weighted", score_methods[1:2])
}

score_methods <- c("least_squares", "weighted", "posterior")

# Can a gap in `explained_variance(fit, beyond = TRUE)` be believed?
has_honest_spectrum <- function(fit) {
  UseMethod("has_honest_spectrum", with_kind(fit))
}

#' @export
has_honest_spectrum.edge_embedding <- function(fit) {
  !is.null(fit[["scree"]]) || keeps_all_edges(fit)
}
