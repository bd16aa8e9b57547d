# Whether an outcome chose the edges of a fit.

#' @param fit A fit.
#' @noRd
is_guided <- function(fit) !is.null(guide_label(fit))

#' @param fit A fit.
#' @noRd
guide_label <- function(fit) fit[["guide"]]
