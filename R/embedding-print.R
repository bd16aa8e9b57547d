# A fit in words.

#' @rdname edge_embedding
#' @export
print.edge_embedding <- function(x, ...) {
  check_fit(x)
  state <- "Ran"
  if (!is.na(x$converged)) {
    state <- if (x$converged) "Converged in" else "Did NOT converge in"
  }
  say(paste(
    "<{fitter_name(x)}> rank {x$rank}, {x$sparsity} of {x$layout$edges} edges,",
    "{x$subjects} subjects"
  ))
  writeLines(describe_fit(x))
  say(
    "Explains {round(100 * sum(explained_variance(x)), 1)}% of the variance",
    "{state} {nrow(x$history)} iteration{?s}"
  )
  describe_processing(x$layout)
  invisible(x)
}
