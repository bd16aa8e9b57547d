# The picture of a fit's edges.

# The edges that a plot puts forward.
# `as_lines` (flag): is each drawn, so that many would hide each other?
# Returns a list: their positions as `edges`, the `rule` that chose them in
# words, and the edges `among` which a component has its own strongest.
plotted_edges <- function(fit, n_edges, fdr, as_lines) {
  kept <- kept_edges(fit)
  if (!is.null(fdr)) {
    edges <- strongest_edges(fit, n_edges, fdr)
    return(list(edges = edges, among = edges, rule = paste("at FDR", fdr)))
  }
  crowded <- length(kept) > 100 && (as_lines || kept_as(fit) == "strongest")
  if (is.null(n_edges) && crowded) n_edges <- 100
  if (identical(n_edges, Inf)) n_edges <- NULL
  edges <- strongest_edges(fit, n_edges)
  list(
    edges = edges, among = union(kept, edges),
    rule = if (is.null(n_edges)) kept_as(fit) else "strongest"
  )
}

# `cut`: list from `plotted_edges()`.
fit_picture <- function(fit, cut, components) {
  title <- "Edge norm"
  values <- sqrt(signal_variance(fit))
  if (!is.null(components)) {
    components <- check_grid(components, "components")
    check_count(max(components), max = fit_rank(fit), arg = "components")
    values <- component_strength(fit, components)
    title <- paste(
      if (length(components) == 1) "Loading on" else "Norm on",
      toString(component_names(fit_rank(fit))[components], 20)
    )
  }
  ranked <- cut$among[order(-abs(values[cut$among]))]
  new_picture(
    fit_layout(fit), values, ranked[seq_along(cut$edges)], title,
    signed = length(components) == 1, rule = cut$rule
  )
}
