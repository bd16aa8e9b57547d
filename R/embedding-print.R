# A fit in words.

#' @rdname edge_embedding
#' @export
print.edge_embedding <- function(x, ...) {
  check_fit(x)
  settings <- x$settings
  state <- "Ran"
  if (!is.na(x$converged)) {
    state <- if (x$converged) "Converged in" else "Did NOT converge in"
  }
  say(
    paste(
      "<{class(x)[1]}> rank {x$rank}, {x$sparsity} of {x$layout$edges} edges,",
      "{x$subjects} subjects"
    ),
    if (is_learned(x)) {
      c("Sparsity: learned from the data", learned_findings(x))
    } else if (inherits(x, "acerl")) {
      paste(
        "Solver: {settings$solver}; masks: {settings$masking};",
        "start: {settings$init}; weighting: {x$weighting}"
      )
    } else {
      "Lambda: {signif(x$lambda, 4)}"
    },
    if (is_guided(x)) "Guided by {guide_label(x)}",
    "Explains {round(100 * sum(explained_variance(x)), 1)}% of the variance",
    "{state} {nrow(x$history)} iteration{?s}"
  )
  describe_processing(x$layout)
  invisible(x)
}
