# What the benchmarks share: the description of the machine, and the measures.

library(acerl)
options(acerl.threads = 2, width = 120)

# Print what a figure depends on.
describe_machine <- function() {
  info <- if (file.exists("/proc/cpuinfo")) readLines("/proc/cpuinfo")
  # A preloaded BLAS takes the place of the one that R was linked to.
  preloaded <- grep("blas", Sys.getenv("LD_PRELOAD"), value = TRUE)
  write.dcf(list(
    CPU = c(sub(".*: ", "", grep("model name", info, value = TRUE)), "?")[1],
    Cores = parallelly::availableCores(),
    Instructions = acerl:::cpp_instruction_sets()[1],
    R = format(getRversion()),
    BLAS = c(preloaded, extSoftVersion()[["BLAS"]])[1]
  ))
}

# `title` (string), `table` (data frame).
report <- function(title, table) {
  cat("\n", title, "\n", sep = "")
  print(table, digits = 3, row.names = FALSE)
}

# `code` (expression).
seconds <- function(code) {
  gc()
  start <- Sys.time()
  force(code)
  as.numeric(Sys.time() - start, units = "secs")
}

# The seconds of one call; a short job is repeated for a quarter of a second.
# `job` (function without arguments).
seconds_a_call <- function(job) {
  calls <- 0
  total <- seconds({
    end <- Sys.time() + 0.25
    while (Sys.time() < end) {
      job()
      calls <- calls + 1
    }
  })
  total / calls
}

# The median seconds of each job. They take turns, so that a drift in the
# machine's speed touches all alike.
# `jobs`: named list of functions without arguments.
# `rounds` (integer).
median_seconds <- function(jobs, rounds = 3) {
  times <- replicate(rounds, vapply(jobs, seconds_a_call, 0))
  apply(rbind(times), 1, stats::median)
}

# The most bytes that the process holds during `code`, beyond those before it.
# This counts C++ as well as R, and needs Linux.
# `code` (expression).
peak_bytes <- function(code) {
  if (!file.exists("/proc/self/clear_refs")) {
    return(NA_real_)
  }
  gc()
  writeLines("5", "/proc/self/clear_refs")
  before <- resident_bytes()
  force(code)
  resident_bytes("VmHWM") - before
}

# `field` (string): a line of the process's status.
resident_bytes <- function(field = "VmRSS") {
  line <- grep(field, readLines("/proc/self/status"), value = TRUE)
  1024 * as.numeric(gsub("[^0-9]", "", line))
}

# Call a function in a new R process, whose heap holds no freed memory.
# `work`: function, which may use this file's.
# `...` (its arguments), `run` (function from callr).
in_new_process <- function(work, ..., run = callr::r) {
  run(function(work, ...) {
    source(system.file("benchmarks", "common.R", package = "acerl"))
    work(...)
  }, list(work, ...))
}

# A real study from the folder in ACERL_DATA, or `NULL`.
# `name` (string).
real_study <- function(name) {
  path <- file.path(Sys.getenv("ACERL_DATA"), paste0(name, ".rds"))
  if (file.exists(path)) readRDS(path)
}
