#' Each edge's signed loading on one component, or its norm over several
#' @noRd
component_strength <- function(fit, components) {
  loadings <- fit$loadings[, components, drop = FALSE]
  if (length(components) == 1) loadings[, 1] else sqrt(rowSums(loadings^2))
}
