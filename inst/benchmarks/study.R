# A whole study at the size of a large cohort: 848 subjects and 200 regions,
# from a folder of series to predictions and edge tests.
#
#   Rscript study.R [library]
#
# Given a library with another version of the package, its stages are timed in
# turn with this one's, and their results compared.

source(system.file("benchmarks", "common.R", package = "acerl"))

# Series whose subjects differ a little along many directions of slowly falling
# size. The spectrum of their tangent networks is as flat as that of real ones.
# `folder` (string).
write_cohort <- function(folder, subjects = 848, regions = 200, times = 200) {
  set.seed(1)
  table <- data.frame(
    participant_id = sprintf("sub-%03d", seq_len(subjects)),
    diagnosis = sample(c("control", "patient"), subjects, TRUE),
    site = sample(LETTERS[1:17], subjects, TRUE), motion = rexp(subjects)
  )
  maps <- matrix(rnorm(150 * regions), 150) / sqrt(1:150)
  for (i in seq_len(subjects)) {
    effect <- 0.3 * (1:150 == 9) * (table$diagnosis[i] == "patient")
    sizes <- exp(rnorm(150, sd = 0.2) + effect)
    series <- matrix(rnorm(times * 150), times) %*% (sizes * maps) +
      rnorm(times * regions)
    data.table::fwrite(
      as.data.frame(round(series, 6)),
      file.path(folder, paste0(table$participant_id[i], ".tsv")),
      sep = "\t"
    )
  }
  write.csv(table, file.path(folder, "participants.csv"), row.names = FALSE)
}

# The seconds of each stage, and something of its result.
# `folder` (string).
# `real`: list of series, or `NULL` to read the folder.
# `tune` (flag): time the tuning too?
stages <- function(folder, real, tune) {
  library(acerl)
  time <- function(code, threads = 2) {
    options(acerl.threads = threads)
    data.table::setDTthreads(threads)
    system.time(code)[["elapsed"]]
  }
  # R loads each function when it is first called.
  acerl(to_tangent(connectivity(replicate(9, matrix(rnorm(99), 11), FALSE))), 1)
  times <- c(
    read = time(series <- if (is.null(real)) read_timeseries(folder), 1),
    correlate = time(x <- connectivity(c(series, real)), 1),
    tangent = time(tangent <- to_tangent(x)), fit = time(acerl(x, 10, 150))
  )
  set.seed(1)
  some <- as.matrix(tangent[seq_len(min(300, nrow(x))), ])
  tuned <- NULL
  times[["tune"]] <- if (tune) time(tuned <- tune_acerl(some)) else NA
  list(
    times = times, values = c(as.matrix(x[1:5, ]), as.matrix(tangent[1:5, ])),
    loss = min(tuned$results$error, Inf)
  )
}

folder <- tempfile()
dir.create(folder)
write_cohort(folder)

clean <- function(x) adjust_for(to_tangent(x), c("site", "motion"))
guided <- function(x) acerl(x, 10, 150, guide = "diagnosis")
set.seed(1)
times <- c(
  read = seconds(x <- connectivity(read_timeseries(folder))),
  assess = seconds(
    assess_outcome(x, "diagnosis", guided, prepare = clean, folds = 10)
  ),
  test = seconds(test_edges(x, "diagnosis", c("site", "motion")))
)
report("A whole study, in seconds", data.frame(t(times), all = sum(times)))

other <- commandArgs(trailingOnly = TRUE)
varied <- function(series) all(apply(series, 2, sd) > 0)
cohorts <- list(simulated = NULL)
cohorts$rpn122 <- Filter(varied, real_study("rpn122")$series)
for (name in if (length(other) > 0) names(cohorts)) {
  libraries <- rep(list(c(other, .libPaths()), .libPaths()), 3)
  # The old tuning takes minutes, so it has one turn.
  runs <- Map(function(path, tune) {
    callr::r(stages, list(folder, cohorts[[name]], tune), libpath = path)
  }, libraries, seq_along(libraries) <= 2)
  times <- vapply(runs, `[[`, numeric(5), "times")
  medians <- lapply(list(other = c(1, 3, 5), this = c(2, 4, 6)), function(k) {
    apply(times[, k], 1, stats::median, na.rm = TRUE)
  })
  report(paste("Stages on", name), data.frame(
    stage = rownames(times), medians, ratio = medians$this / medians$other
  ))
  cat(
    "Largest difference of weights:",
    max(abs(runs[[1]]$values - runs[[2]]$values)),
    "\nHeld-out loss of the tuning:", runs[[1]]$loss, runs[[2]]$loss, "\n"
  )
}
