# The time of fits from rank 5 to 150 and from 100 edges to all, where the
# spectrum is flat or steep.
#
#   Rscript inst/benchmarks/solvers.R [--sweep] [library]
#
# Given a library with another version of the package, the hardest fits are
# timed in turn with it, and their losses compared.

source(system.file("benchmarks", "cohorts.R", package = "acerl"))
describe_machine()
arguments <- commandArgs(trailingOnly = TRUE)

# 19,900 edges of unequal noise, with 200 components.
#
# With `decay` 0.5 the spectrum is as flat as that of real tangent networks: the
# first eigenvalue is a few times the mean, and the 36th is next to the noise.
spectral_cohort <- function(subjects, size = 0.06, decay = 0.5, edges = 19900) {
  set.seed(1)
  loadings <- matrix(rnorm(200 * edges), 200) * size / (1:200)^decay
  spread <- rep(runif(edges, 0.8, 1.2), each = subjects)
  acerl:::run_core(
    acerl:::cpp_add_product, matrix(rnorm(spread, sd = spread), subjects),
    matrix(rnorm(subjects * 200), subjects), loadings
  )
}

# The seconds and the loss of a call on `x`, in a process with `library` first.
timed_in <- function(library, x, call) {
  callr::r(function(x, call) {
    options(acerl.threads = 2)
    acerl::acerl(x[1:20, ], 2)
    set.seed(1)
    time <- system.time(found <- eval(call, list(x = x), asNamespace("acerl")))
    losses <- c(utils::tail(found$history$loss, 1), found$results$error)
    c(seconds = time[["elapsed"]], loss = min(losses))
  }, list(x, call), libpath = c(library, .libPaths()))
}

other <- setdiff(arguments, "--sweep")
if (length(other) > 0) {
  tangent <- cohort("aomic268")
  cohorts <- list(
    flat = spectral_cohort(860),
    aomic268 = if (!is.null(tangent)) as.matrix(to_tangent(tangent))
  )
  calls <- list(
    flat = alist(acerl(x, 10), acerl(x, 20), acerl(x, 36), acerl(x, 60)),
    aomic268 = alist(
      acerl(x, 10), acerl(x, 60), acerl(x, 10, 3200), acerl(x, 10, 12800),
      tune_acerl(x)
    )
  )
  for (name in names(Filter(Negate(is.null), cohorts))) {
    report(name, do.call(rbind, lapply(calls[[name]], function(call) {
      runs <- replicate(3, cbind(
        timed_in(other, cohorts[[name]], call),
        timed_in(NULL, cohorts[[name]], call)
      ))
      middle <- apply(runs, 1:2, median)
      data.frame(
        call = deparse(call), other = middle[1, 1], this = middle[1, 2],
        ratio = middle[1, 2] / middle[1, 1],
        loss_worse_by = diff(middle[2, ]) / abs(middle[2, 1])
      )
    })))
  }
}

ranks <- c(5, 10, 20, 40, 75, 150)
edges <- c(100 * 2^(0:7), 19900)
sweep <- function(subjects, spectrum) {
  x <- if (spectrum == "flat") {
    spectral_cohort(subjects)
  } else {
    spectral_cohort(subjects, 1, 1)
  }
  time <- function(rank, sparsity) {
    if (rank >= subjects) NA else seconds(acerl(x, rank, sparsity))
  }
  times <- c(mapply(time, ranks, Inf), mapply(time, 10, edges))
  steps <- c(NA, exp(diff(log(times))))[-(length(ranks) + 1)]
  names(times) <- c(paste0("r", ranks), paste0("s", edges))
  data.frame(subjects, spectrum, t(times), worst = max(steps, na.rm = TRUE))
}
if ("--sweep" %in% arguments) {
  sizes <- rep(c(100, 860, 5000), each = 2)
  report(
    "Seconds by rank (r) with all edges, and by edges (s) at rank 10",
    do.call(rbind, Map(sweep, sizes, c("flat", "steep")))
  )
}
