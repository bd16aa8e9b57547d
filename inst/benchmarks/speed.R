# Whole fits against truncated PCA, at the size of the paper's ABIDE study.
#
#   Rscript inst/benchmarks/speed.R

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()

fitters <- list(
  "150 edges" = function(x) acerl(x, 10, 150),
  "all edges" = function(x) acerl(x, 10),
  "150 edges, weighted" = function(x) acerl(x, 10, 150, "noise"),
  "all edges, weighted" = function(x) acerl(x, 10, weighting = "noise"),
  "sparse PCA, 150 edges" = function(x) sparse_pca(x, 10, 150)
)
ways <- list(
  two = list(), one = list(acerl.threads = 1),
  portable = list(acerl.simd = "portable")
)

#' @param x Numeric matrix.
plain_pca <- function(x) irlba::irlba(x, nv = 10, center = colMeans(x))

#' The fits of one data set, and a bare pass over it. The pass has next to no
#' serial part, so its gain shows what a second core is worth in those minutes.
#' @param x Numeric matrix.
jobs_on <- function(x) {
  view <- acerl:::prepare_training(x, "error")$view
  # X b, since X' z also pays for the page faults of a large result.
  b <- t(x[1:10, view$columns])
  fits <- lapply(fitters, function(fit) function() suppressWarnings(fit(x)))
  c(fits, "a bare pass" = function() {
    acerl:::run_core(acerl:::cpp_product, view, b, FALSE)
  })
}

#' One row a job, averaged over the data sets
#' @param sets List of numeric matrices.
compare <- function(sets) {
  labels <- names(jobs_on(sets[[1]]))
  grid <- expand.grid(job = labels, way = names(ways))
  times <- rowMeans(vapply(sets, function(x) {
    jobs <- Map(function(job, way) {
      function() withr::with_options(way, job())
    }, jobs_on(x)[grid$job], ways[grid$way])
    median_seconds(c(jobs, irlba = function() plain_pca(x)), rounds = 9)
  }, numeric(nrow(grid) + 1)))
  own <- split(times[seq_len(nrow(grid))], grid$way)
  fits <- lapply(fitters, function(fit) suppressWarnings(lapply(sets, fit)))
  average <- function(name) {
    vapply(fits, function(some) mean(vapply(some, `[[`, 0, name)), 0)[labels]
  }
  data.frame(
    job = labels, ms = 1000 * own$two,
    irlba_ms = 1000 * times[["irlba"]], of_irlba = own$two / times[["irlba"]],
    two_threads_gain = own$one / own$two,
    portable_of_irlba = own$portable / times[["irlba"]],
    passes = unname(average("passes")), converged = unname(average("converged"))
  )
}

set.seed(1)
sets <- replicate(5, as.matrix(simulate_networks(786, 116, 10, 4)$x), FALSE)
report("786 x 6,670, rank 10, noise 4; mean of 5 data sets", compare(sets))

x <- sets[[1]]
fantope <- acerl_control(init = "fantope")
times <- median_seconds(list(
  acerl = function() acerl(x, 10, 150),
  rspca = function() sparsepca::rspca(x, k = 10, verbose = FALSE),
  fantope = function() acerl(x, 10, 150, control = fantope)
), rounds = 9)
report("Other fits of the first of them", data.frame(
  rspca_s = times[["rspca"]],
  rspca_over_acerl = times[["rspca"]] / times[["acerl"]],
  fit_from_fantope_s = times[["fantope"]]
))

# Component k has a variance in proportion to 1 / k, on every edge.
set.seed(2)
slow <- lapply(sets[1:3], function(x) {
  scores <- matrix(stats::rnorm(786 * 200), 786)
  x + scores %*% (matrix(stats::rnorm(200 * 6670), 200) / sqrt(1:200))
})
report("3 of the sets, with a slowly decaying spectrum added", compare(slow))

mice <- real_study("mice332")
if (!is.null(mice)) {
  counts <- as.matrix(as_networks(mice$networks, transform = "log1p"))
  report("mice332 with log1p, 32 x 54,946", compare(list(counts)))
}
