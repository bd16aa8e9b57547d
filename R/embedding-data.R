# Checks of the training data, and the view of them that the core works on.

# A loss is in fourth powers of the weights, which must not overflow.
widest_scale <- 1e60
# Nor may an edge's variance, over the largest, underflow when it is cubed.
negligible_share <- 1e-100

# Everything about the training data that does not depend on the request.
#
# The core sees the varying edges alone, in units of the largest standard
# deviation, so that no result depends on the units of the data.
# `x`: anything that `as_networks()` takes.
prepare_training <- function(x, missing, threads = NULL) {
  x <- as_edge_data(x)
  if (nrow(x) < 2) {
    fail("subjects", c(
      "Too few subjects: a fit needs at least 2, and the data have {nrow(x)}.",
      i = if (nrow(x) == 1) "Give one network for each subject."
    ))
  }
  moments <- scan_weights(x, missing, threads)
  complete <- sum(moments$missing) == 0
  if (!complete) check_gaps(x, moments$missing)
  variance <- moments$variance * edges_that_vary(moments)
  unit <- sqrt(max(variance, 0))
  if (unit == 0) {
    fail("constant", "No edge varies between subjects: all are constant.")
  }
  if (unit > widest_scale || unit < 1 / widest_scale) {
    fail("scale", "The weights are on too extreme a scale: the largest standard
      deviation must lie between {1 / widest_scale} and {widest_scale}. Rescale
      them.")
  }
  negligible <- negligible_share * unit^2
  varying <- seq_along(variance)
  if (min(variance) <= negligible) {
    variance[variance <= negligible] <- 0
    varying <- which(variance > 0)
  }
  data <- list(
    networks = x, missing = missing, mean = moments$mean, variance = variance,
    gaps = moments$missing, complete = complete, unit = unit
  )
  with_edges(data, varying)
}

# The training data, of which the core is to see some edges.
# `varying` (integer): increasing positions of edges that vary.
with_edges <- function(data, varying) {
  x <- data$networks
  data$varying <- varying
  data$view <- networks_view(
    x, varying, data$mean, 1 / (data$unit * sqrt(nrow(x))),
    data$variance / data$unit^2, data$complete
  )
  data
}

# The subjects' Gram matrix that a fit of all edges begins with, in the units of
# the weights; or `NULL` if it would begin without one.
shared_gram <- function(data, rank, control) {
  gram <- run_core(
    cpp_first_gram, data$view, rank, control$tol,
    threads = control$threads
  )
  if (length(gram) > 0) gram / data$view$scale[1]^2
}

# The training data with such a matrix, which spares each fit its own.
#
# It only steers the iteration, and a fit's result and its convergence depend on
# the data alone. So it may be a block of a larger cohort's.
with_gram <- function(data, gram) {
  if (!is.null(gram)) {
    centred <- t(gram - rowMeans(gram))
    data$view$gram <- (centred - rowMeans(centred)) * data$view$scale[1]^2
  }
  data
}

# `gaps` (numeric): the count of missing values of each edge.
check_gaps <- function(x, gaps) {
  refuse_empty_subjects(x, gaps)
  unseen <- which(gaps == nrow(x))
  if (length(unseen) > 0) {
    caution("unobserved", "{length(unseen)} edge{?s} {?is/are} missing in every
      subject and left out:
      {listing(edge_names(layout_of(x), unseen) %||% unseen)}.")
  }
}

# Check a rank and a sparsity against the data.
# `sparsity`: integer, `Inf` or `NULL`; or `"auto"` if it is `learnable`.
# Returns a list of `rank`, `sparsity` as the most edges to keep, and the flag
# `auto`.
check_size <- function(data, rank, sparsity, learnable = FALSE) {
  rank <- check_count(rank)
  subjects <- nrow(data$networks)
  varying <- length(data$varying)
  if (rank >= subjects) {
    fail("rank", "Too few subjects for {.arg rank} = {rank}: the limit with
                  {subjects} subjects is {subjects - 1}.")
  }
  if (rank > varying) {
    fail("rank", "{.arg rank} = {rank} is above what the data carry: the limit
                  is the number of varying edges, {varying}.")
  }
  most <- rank_limit(varying)
  if (rank > most) {
    fail("limit", "{.arg rank} = {rank} is above the limit of {most} for
                   {varying} edges.")
  }
  auto <- learnable && is_auto(sparsity)
  if (learnable && !auto && is.character(sparsity)) {
    refuse(sparsity, "sparsity", "a number of edges, \"auto\" or NULL")
  }
  if (auto || keeps_all(sparsity)) sparsity <- varying
  sparsity <- check_count(sparsity)
  if (sparsity < rank) {
    fail("sparsity", "{.arg sparsity} ({sparsity}) must be at least {.arg rank}
                      ({rank}): fewer edges cannot carry that many components.")
  }
  list(rank = rank, sparsity = min(sparsity, varying), auto = auto)
}

keeps_all <- function(sparsity) {
  is.null(sparsity) || (is.numeric(sparsity) && isTRUE(sparsity > 1e9))
}

is_auto <- function(sparsity) identical(unname(sparsity), "auto")

# The nodes of the edges that the core sees.
varying_ends <- function(data) {
  layout <- layout_of(data$networks)
  list(
    from = layout$from[data$varying], to = layout$to[data$varying],
    nodes = length(layout$nodes), directed = layout$directed
  )
}
