#' Plot an edge table
#'
#' Draws the significant, stable or most important edges of an [edge_table],
#' coloured by their statistic, stability or importance. To choose the edges by
#' a rule of your own, or to show the importance for one class, take those rows
#' with [subset()] and give `n_edges = Inf`.
#'
#' @inheritSection plot.edge_embedding Views of edges
#' @param x An edge table.
#' @param type String; see Views of edges.
#' @param n_edges Integer or `Inf`: how many of the strongest edges to show.
#'   `NULL` shows the significant, stable or 100 strongest ones.
#' @inheritParams plot.edge_embedding
#' @return A ggplot object.
#' @family plots
#' @examples
#' x <- read_networks(system.file("extdata", "study", package = "acerl"))
#' set.seed(1)
#' tests <- test_edges(x, "diagnosis", c("site", "motion"), permutations = 200)
#' plot(tests, by = "system")
#' plot(tests, "anatomy", n_edges = 20)
#' @export
plot.edge_table <- function(x,
                            type = c(
                              "network", "anatomy", "systems", "adjacency"
                            ),
                            ..., n_edges = NULL, by = NULL, coordinates = NULL,
                            hubs = NULL) {
  check_no_dots(...)
  type <- check_choice(type)
  chosen <- chosen_edges(x, n_edges)
  listed <- chosen_edges(x, Inf)
  values <- rep(NA_real_, edges_layout(x)$edges)
  values[listed$rows$edge] <- listed$value
  picture <- new_picture(
    edges_layout(x), values, chosen$rows$edge, chosen$name, chosen$signed,
    chosen$rule,
    note = if (anyDuplicated(x$edge)) {
      "Each edge has the value of the class for which it is strongest"
    } else if (!is.null(attr(x, "about")$positive)) {
      paste("Positive: higher in", strtrim(attr(x, "about")$positive, 40))
    }
  )
  plot_picture(picture, type, by, coordinates, hubs)
}
