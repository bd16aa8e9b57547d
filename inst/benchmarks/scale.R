# Large atlases: time, memory, growth and interrupts. It needs 8 GB.
#
#   Rscript inst/benchmarks/scale.R [library]
#
# The library, if given, holds another version of acerl. The largest fit of all
# edges is then timed in both, and nothing else.

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()

# The fit of all edges at 500 x 499,500.
# `library` (character): where to look for acerl first.
largest_fit <- function(library) {
  callr::r(function() {
    options(acerl.threads = 2)
    set.seed(1)
    x <- acerl::simulate_networks(500, 1000, 10, 4)$x
    time <- system.time(fit <- acerl::acerl(x, 10))[["elapsed"]]
    data.frame(
      seconds = time, passes = fit$passes, converged = fit$converged,
      loss = sprintf("%.11g", utils::tail(fit$history$loss, 1))
    )
  }, libpath = c(library, .libPaths()))
}
other_library <- commandArgs(trailingOnly = TRUE)
if (length(other_library) > 0) {
  report("All edges at 500 x 499,500", cbind(
    version = c("this", "other"),
    rbind(largest_fit(NULL), largest_fit(other_library))
  ))
  quit()
}

# From a fit to communities and plots.
# `n`, `nodes` (integers).
whole_analysis <- function(n, nodes) {
  set.seed(1)
  sim <- simulate_networks(n, nodes, 10, 4)
  node_data(sim$x) <- data.frame(
    x = stats::runif(nodes), y = stats::runif(nodes), z = stats::runif(nodes),
    system = factor(rep_len(1:7, nodes))
  )
  memory <- peak_bytes(sparse <- acerl(sim$x, 10, 150))
  draw <- function(plot) {
    ggplot2::ggsave(tempfile(fileext = ".png"), plot, width = 6, height = 5)
  }
  types <- eval(formals(utils::getS3method("plot", "edge_embedding"))$type)
  data.frame(
    subjects = n, edges = ncol(sim$x),
    sparse_s = seconds(acerl(sim$x, 10, 150)), passes = sparse$passes,
    selected = mean(select_edges(sparse, 50)$edge %in% sim$support),
    memory_of_data = memory / (8 * prod(dim(sim$x))),
    all_edges_s = seconds(dense <- acerl(sim$x, 10)),
    all_edges_passes = dense$passes,
    converged = sparse$converged && dense$converged,
    communities_s = seconds(found <- find_communities(dense, 7)),
    all_plots_s = seconds({
      for (type in setdiff(types, "systems")) draw(plot(dense, type))
      draw(plot(dense, "systems", by = "system"))
      draw(plot(found))
    })
  )
}
report("Rank 10, noise 4, 150 edges or all", rbind(
  in_new_process(whole_analysis, 1000, 400),
  in_new_process(whole_analysis, 500, 1000)
))

# The time of a sparse fit on a large design over that on a small one.
# `small`, `large` (integers): the subjects and the nodes.
growth <- function(small, large) {
  times <- rowMeans(replicate(3, median_seconds(
    lapply(list(small, large), function(size) {
      x <- simulate_networks(size[1], size[2], 10, 4)$x
      function() acerl(x, 10, 150)
    })
  )))
  label <- function(size) paste(size[1], "x", choose(size[2], 2))
  data.frame(
    from = label(small), to = label(large), ratio = times[2] / times[1]
  )
}
set.seed(1)
report("Ten times the data; mean of 3 data sets", rbind(
  growth(c(786, 116), c(786, 366)), growth(c(500, 317), c(500, 1000)),
  growth(c(786, 116), c(7860, 116)), growth(c(200, 400), c(2000, 400))
))

# Start each kind of fit several times, for the parent to interrupt.
# `flag` (string): a file that exists while a fit runs.
# `tries` (integer).
interrupted_fits <- function(flag, tries) {
  set.seed(1)
  x <- simulate_networks(500, 1000, 10, 4)$x
  part <- as.matrix(x)[, 1:49950]
  # A fit must last until its interrupt.
  start <- function(...) acerl_control(..., tol = 1e-300)
  fits <- list(
    "all edges" = function() acerl(x, 10, control = start()),
    "rank 100" = function() acerl(x, 100),
    weighted = function() acerl(x, 10, NULL, "noise", control = start()),
    # On a tenth of the edges, the interrupt falls in the two searches.
    "weighted 150" = function() {
      control <- acerl_control(inner = 1, outer = 1e9, tol = 1e-300)
      acerl(part, 10, 150, "noise", control = control)
    },
    sampled = function() acerl(x, 10, control = start("sampled")),
    fantope = function() {
      acerl(x, 10, 150, control = start(init = "fantope", fantope_edges = 600))
    },
    "sparse PCA" = function() sparse_pca(x, 10, tol = 1e-300)
  )
  do.call(rbind, lapply(names(fits), function(name) {
    runs <- replicate(tries, {
      file.create(flag)
      stopped <- tryCatch(fits[[name]](), interrupt = function(...) Sys.time())
      delay <- as.numeric(stopped - readRDS(paste0(flag, ".sent")), "secs")
      gc()
      c(delay, resident_bytes())
    })
    data.frame(
      fit = name, longest_delay_s = max(runs[1, ]),
      memory_growth_mb = (runs[2, tries] - runs[2, 1]) / 1e6
    )
  }))
}
flag <- tempfile()
child <- in_new_process(interrupted_fits, flag, 8, run = callr::r_bg)
while (child$is_alive()) {
  if (file.exists(flag)) {
    unlink(flag)
    Sys.sleep(stats::runif(1, 0.1, 5))
    saveRDS(Sys.time(), paste0(flag, ".sent"))
    child$interrupt()
  }
  Sys.sleep(0.05)
}
report("8 interrupts of each fit at 500 x 499,500", child$get_result())
