#' Find subjects whose networks are unlike the others
#'
#' A subject's distance is the root mean square of its differences from the mean
#' network, over its observed edges. The subject is outlying if the logarithm of
#' its distance is over 3.5 robust standard deviations ([mad()]) above the
#' median, and the distance is at least 10% above the median distance. Look at
#' such scans before you drop them: the usual causes are motion, a failed
#' registration or different units.
#'
#' @param x Networks, or anything that [as_networks()] takes.
#' @return A data frame in the order of `x`, with each subject's `id`, its
#'   `distance` (`NA` if it has no edge) and whether it is `outlying`.
#' @family data
#' @seealso [plot.networks()] shows them.
#' @examples
#' x <- as.matrix(simulate_networks(30, nodes = 12, rank = 2, noise = 1)$x)
#' x[7, ] <- 10 * x[7, ]
#' subset(subject_distances(x), outlying)
#' @export
subject_distances <- function(x) {
  check_given()
  x <- as_edge_data(x)
  centre <- mean_network(x)
  squares <- counts <- numeric(nrow(x))
  for (block in position_blocks(ncol(x), nrow(x))) {
    gaps <- edge_weights(x, edges = block) - rep(centre[block], each = nrow(x))
    squares <- squares + rowSums(gaps^2, na.rm = TRUE)
    counts <- counts + rowSums(!is.na(gaps))
  }
  distance <- ifelse(counts > 0, sqrt(squares / counts), NA_real_)
  logs <- log(pmax(distance, .Machine$double.xmin))
  cut <- stats::median(logs, na.rm = TRUE) +
    max(outlier_deviations * stats::mad(logs, na.rm = TRUE), log(outlier_ratio))
  data.frame(
    id = as.character(subject_labels(x, seq_len(nrow(x)))),
    distance = distance, outlying = (logs > cut) %in% TRUE
  )
}

outlier_deviations <- 3.5
outlier_ratio <- 1.1

# Each edge's mean, or `NA` where no subject has it.
mean_network <- function(x) {
  moments <- scan_weights(x)
  replace(moments$mean, moments$missing == nrow(x), NA)
}
