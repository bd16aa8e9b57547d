# ggplot2's name for plot().

#' @rdname biplot.edge_embedding
#' @importFrom ggplot2 autoplot
#' @export
autoplot.edge_embedding <- function(object, ...) plot(object, ...)

#' @rdname biplot.edge_embedding
#' @export
autoplot.edge_table <- function(object, ...) plot(object, ...)

#' @rdname biplot.edge_embedding
#' @export
autoplot.networks <- function(object, ...) plot(object, ...)

#' @rdname biplot.edge_embedding
#' @export
autoplot.node_communities <- function(object, ...) plot(object, ...)

#' @rdname biplot.edge_embedding
#' @export
autoplot.acerl_tuning <- function(object, ...) plot(object, ...)

#' @rdname biplot.edge_embedding
#' @export
autoplot.outcome_assessment <- function(object, ...) plot(object, ...)

#' @rdname biplot.edge_embedding
#' @export
autoplot.acerl_study <- function(object, ...) plot(object, ...)

#' @rdname biplot.edge_embedding
#' @export
autoplot.component_stability <- function(object, ...) plot(object, ...)

#' @rdname biplot.edge_embedding
#' @export
autoplot.component_comparison <- function(object, ...) plot(object, ...)
