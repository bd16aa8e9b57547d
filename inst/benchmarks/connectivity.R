# Making networks: the tangent step and mutual information.
#
#   Rscript inst/benchmarks/connectivity.R [library]
#
# The library, if given, holds another version of acerl to compare with. If
# the variable PYTHON names a Python with SciPy, the tangent is timed there too.

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()
other_library <- commandArgs(trailingOnly = TRUE)

# Time series of regions that share five signals.
# `times`, `regions` (integers).
made_up_series <- function(times, regions = 116) {
  signals <- matrix(rnorm(times * 5), times)
  signals %*% matrix(rnorm(5 * regions, sd = 0.5), 5) + rnorm(times * regions)
}

# The tangent step as one would write it in R.
# `stack` (array of correlation matrices).
# `k` (number): the shrinkage.
plain_tangent <- function(stack, k = 0.3) {
  map <- function(a, f) {
    parts <- eigen(a, symmetric = TRUE)
    parts$vectors %*% (f(parts$values) * t(parts$vectors))
  }
  shrink <- function(r) (1 - k) * r + diag(k, nrow(r))
  w <- map(shrink(rowMeans(stack, dims = 2)), function(values) values^-0.5)
  upper <- upper.tri(w)
  t(apply(stack, 3, function(r) map(w %*% shrink(r) %*% w, log)[upper]))
}

set.seed(1)
stack <- replicate(200, cor(made_up_series(200)))
x <- as_networks(stack, transform = "fisher_z")
times <- median_seconds(list(
  plain = function() plain_tangent(stack),
  two = function() to_tangent(x),
  one = function() withr::with_options(list(acerl.threads = 1), to_tangent(x))
))
report("to_tangent(), 200 subjects x 116 nodes", data.frame(
  threads = 2:1, seconds = times[-1], over_plain_r = times[-1] / times[1],
  difference = max(abs(as.matrix(to_tangent(x)) - plain_tangent(stack)))
))

# Our processor time for the tangent over SciPy's, each on one thread.
# `regions` (integer).
beside_scipy <- function(regions) {
  withr::local_options(acerl.threads = 1)
  stack <- replicate(200, cor(made_up_series(200, regions)))
  x <- as_networks(stack)
  path <- tempfile()
  script <- system.file("benchmarks", "tangent.py", package = "acerl")
  times <- apply(MARGIN = 1, FUN = median, replicate(3, {
    writeBin(c(stack), path)
    theirs <- system2(
      Sys.getenv("PYTHON"), c(shQuote(c(script, path)), regions, 0.3),
      stdout = TRUE, env = "OPENBLAS_NUM_THREADS=1"
    )
    c(acerl = sum(system.time(to_tangent(x))[1:2]), scipy = as.numeric(theirs))
  }))
  logarithms <- matrix(readBin(path, 0, length(stack)), ncol = 200)
  edges <- t(logarithms[upper.tri(stack[, , 1]), ])
  data.frame(
    regions, t(times),
    ratio = times[1] / times[2],
    difference = max(abs(as.matrix(to_tangent(x)) - edges))
  )
}
if (Sys.getenv("PYTHON") != "") {
  report(
    "to_tangent() beside SciPy, 200 subjects, in processor seconds",
    do.call(rbind, lapply(c(116, 200, 400), beside_scipy))
  )
}

# The values, and the least seconds of two runs, in a new process.
# `library` (character): where to look for acerl first.
# `series` (list of matrices).
# `simd` (string or `NULL`): the instruction set.
time_information <- function(library, series, simd = NULL) {
  callr::r(function(series, simd) {
    options(acerl.threads = 2, acerl.simd = simd)
    run <- function() acerl::connectivity(series, "mutual_information")
    values <- as.matrix(run())
    list(values = values, seconds = min(replicate(2, system.time(run())[[3]])))
  }, list(series, simd), libpath = c(library, .libPaths()))
}

report("Mutual information, 116 regions", do.call(rbind, Map(
  function(times, subjects) {
    series <- replicate(subjects, made_up_series(times), simplify = FALSE)
    ours <- time_information(NULL, series)
    portable <- time_information(NULL, series, "portable")
    row <- data.frame(times, seconds_a_subject = ours$seconds / subjects)
    if (length(other_library) > 0) {
      other <- time_information(other_library, series)
      row$over_other <- ours$seconds / other$seconds
      row$portable_over_other <- portable$seconds / other$seconds
      row$difference <- max(abs(ours$values - other$values))
    }
    row
  },
  times = c(200, 1200), subjects = c(5, 1)
)))
