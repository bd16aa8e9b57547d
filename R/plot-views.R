# The views of a picture of edges. A new view goes here, and serves fits, edge
# tables and networks at once.

edge_views <- c("network", "anatomy", "systems", "adjacency")

# `type` (string): one of `edge_views`.
plot_picture <- function(picture, type, by, coordinates, hubs) {
  if (type == "systems") by <- by %||% "system"
  if (type == "anatomy") hubs <- hubs %||% default_hubs
  picture <- picture_nodes(picture, by, hubs)
  plot <- switch(type,
    network = if (is.null(coordinates)) {
      plot_circle(picture)
    } else {
      plot_map(picture, coordinates)
    },
    anatomy = plot_anatomy(picture, coordinates),
    systems = plot_systems(picture),
    adjacency = plot_adjacency(picture)
  )
  empty <- length(picture$shown) == 0 && type != "systems"
  plot + if (empty) ggplot2::theme(legend.position = "none")
}
