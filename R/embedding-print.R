# A fit in words: print() and summary().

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
    if (inherits(x, "acerl")) {
      paste(
        "Solver: {settings$solver}; masks: {settings$masking};",
        "start: {settings$init}; weighting: {x$weighting}"
      )
    } else {
      "Lambda: {signif(x$lambda, 4)}"
    },
    "Explains {round(100 * sum(explained_variance(x)), 1)}% of the variance",
    "{state} {nrow(x$history)} iteration{?s}"
  )
  invisible(x)
}

#' @rdname edge_embedding
#' @export
summary.edge_embedding <- function(object, ...) {
  share <- unname(explained_variance(object))
  structure(
    list(
      fit = object,
      components = data.frame(
        component = seq_along(share), variance = share * sum(object$variance),
        share = share, cumulative = cumsum(share)
      ),
      edges = describe_edges(
        object, strongest_edges(object, min(5, object$sparsity))
      )
    ),
    class = "summary.edge_embedding"
  )
}

#' @rdname edge_embedding
#' @export
print.summary.edge_embedding <- function(x, ...) {
  print(x$fit)
  cat("\nComponents:\n")
  print(x$components, digits = 3, row.names = FALSE)
  cat("\nStrongest edges:\n")
  print(x$edges, digits = 3, row.names = FALSE)
  invisible(x)
}
