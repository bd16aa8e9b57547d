# Whole fits of rank 10 against truncated PCA.
#
#   Rscript inst/benchmarks/speed.R [--quick] [paper slow wide mice332 rpn122]
#
# --quick takes one data set of each kind and 5 rounds instead of 9, and leaves
# out one thread, the portable kernels and the slow rivals.

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()
arguments <- commandArgs(trailingOnly = TRUE)
quick <- "--quick" %in% arguments
rounds <- if (quick) 5 else 9

fitters <- list(
  "150 edges" = function(x) acerl(x, 10, 150),
  "150 edges, guided" = function(x) {
    acerl(x, 10, 150, guide = seq_len(nrow(x)) %% 2)
  },
  "all edges" = function(x) acerl(x, 10),
  "150 edges, weighted" = function(x) acerl(x, 10, 150, "noise"),
  "all edges, weighted" = function(x) acerl(x, 10, weighting = "noise"),
  "sparse PCA, 150 edges" = function(x) sparse_pca(x, 10, 150)
)
ways <- list(
  two = list(), one = list(acerl.threads = 1),
  portable = list(acerl.simd = "portable")
)
if (quick) ways <- ways["two"]

# Data sets of the paper's design, at noise 4.
# `count`, `subjects`, `nodes` (integers).
paper_sets <- function(count, subjects, nodes) {
  set.seed(1)
  lapply(seq_len(if (quick) 1 else count), function(i) {
    as.matrix(simulate_networks(subjects, nodes, 10, 4)$x)
  })
}

# Each gives a list of matrices, which is empty if a real study is absent.
designs <- list(
  paper = function() paper_sets(5, 786, 116),
  # Component k has a variance in proportion to 1 / k, on every edge.
  slow = function() {
    sets <- paper_sets(3, 786, 116)
    set.seed(2)
    lapply(sets, function(x) {
      scores <- matrix(stats::rnorm(786 * 200), 786)
      x + scores %*% (matrix(stats::rnorm(200 * 6670), 200) / sqrt(1:200))
    })
  },
  wide = function() paper_sets(1, 400, 300),
  mice332 = function() {
    counts <- real_study("mice332")$networks
    if (!is.null(counts)) {
      list(as.matrix(as_networks(counts, transform = "log1p")))
    }
  },
  rpn122 = function() {
    series <- real_study("rpn122")$series
    whole <- Filter(function(one) all(apply(one, 2, stats::sd) > 0), series)
    if (length(whole) > 0) {
      r <- simplify2array(lapply(whole, stats::cor))
      list(as.matrix(as_networks(r, transform = "fisher_z")))
    }
  }
)

# `x` (numeric matrix).
plain_pca <- function(x) irlba::irlba(x, nv = 10, center = colMeans(x))

# The fits of one data set, and a bare pass over it. The pass has next to no
# serial part, so its gain shows what a second core is worth in those minutes.
# `x` (numeric matrix).
jobs_on <- function(x) {
  view <- acerl:::prepare_training(x, "error")$view
  # X b, since X' z also pays for the page faults of a large result.
  b <- t(x[1:10, view$columns])
  fits <- lapply(fitters, function(fit) function() suppressWarnings(fit(x)))
  c(fits, "a bare pass" = function() {
    acerl:::run_core(acerl:::cpp_product, view, b, FALSE)
  })
}

# One row a job, averaged over the data sets.
# `sets` (list of numeric matrices).
compare <- function(sets) {
  labels <- names(jobs_on(sets[[1]]))
  grid <- expand.grid(job = labels, way = names(ways))
  times <- rowMeans(vapply(sets, function(x) {
    jobs <- Map(function(job, way) {
      function() withr::with_options(way, job())
    }, jobs_on(x)[grid$job], ways[grid$way])
    median_seconds(c(jobs, irlba = function() plain_pca(x)), rounds)
  }, numeric(nrow(grid) + 1)))
  own <- split(times[seq_len(nrow(grid))], grid$way)
  fits <- lapply(fitters, function(fit) suppressWarnings(lapply(sets, fit)))
  average <- function(name) {
    vapply(fits, function(some) mean(vapply(some, `[[`, 0, name)), 0)[labels]
  }
  table <- data.frame(
    job = labels, ms = 1000 * own$two,
    irlba_ms = 1000 * times[["irlba"]], of_irlba = own$two / times[["irlba"]],
    passes = unname(average("passes")), converged = unname(average("converged"))
  )
  if (!quick) {
    table$two_threads_gain <- own$one / own$two
    table$portable_of_irlba <- own$portable / times[["irlba"]]
  }
  table
}

chosen <- intersect(arguments, names(designs))
if (length(chosen) == 0) chosen <- names(designs)
for (name in chosen) {
  sets <- designs[[name]]()
  if (length(sets) == 0) next
  size <- paste(dim(sets[[1]]), collapse = " x ")
  report(paste0(name, ": ", length(sets), " of ", size), compare(sets))
}

if (!quick && "paper" %in% chosen) {
  x <- paper_sets(1, 786, 116)[[1]]
  fantope <- acerl_control(init = "fantope")
  times <- median_seconds(list(
    acerl = function() acerl(x, 10, 150),
    rspca = function() sparsepca::rspca(x, k = 10, verbose = FALSE),
    fantope = function() acerl(x, 10, 150, control = fantope)
  ), rounds)
  report("Other fits of the first set of the paper's design", data.frame(
    rspca_s = times[["rspca"]],
    rspca_over_acerl = times[["rspca"]] / times[["acerl"]],
    fit_from_fantope_s = times[["fantope"]]
  ))
}
