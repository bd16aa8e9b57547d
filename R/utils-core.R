# How R calls the C++ core: threads, instruction set, progress and failures.

process <- new.env(parent = emptyenv())
most_threads <- 1024

.onLoad <- function(libname, pkgname) {
  process$id <- if (!parallelly::isForkedChild()) Sys.getpid()
}

# The number of threads to use.
# `threads`: integer, or `NULL` for the default.
resolve_threads <- function(threads = NULL) {
  # The thread pool does not survive a fork.
  if (!identical(process$id, Sys.getpid())) {
    return(1L)
  }
  process$cores <- process$cores %||% as.integer(parallelly::availableCores())
  threads <- threads %||% getOption("acerl.threads") %||% shared_threads()
  check_count(threads %||% process$cores, 1, most_threads, "acerl.threads")
}

# The count from `RcppParallel::setThreadOptions()`, or `NULL`. As in that
# package, a setting that is no positive number means the default.
shared_threads <- function() {
  count <- strtoi(Sys.getenv("RCPP_PARALLEL_NUM_THREADS"), 10)
  if (isTRUE(count >= 1)) min(count, most_threads)
}

# The list that the bindings turn into a runtime.
# `report`: function of the stage's name, or `NULL`.
runtime_settings <- function(threads = NULL, report = NULL) {
  sets <- cpp_instruction_sets()
  list(
    threads = resolve_threads(threads),
    # RcppParallel's own switch.
    tbb = Sys.getenv("RCPP_PARALLEL_BACKEND") != "tinythread",
    simd = check_choice(getOption("acerl.simd", sets), sets, "acerl.simd"),
    report = report
  )
}

# Call a binding, and turn a failure of the core into an error.
# `binding`: function whose last argument is the runtime settings.
# `progress` (flag): show a spinner once the call has run for a while?
run_core <- function(binding, ..., threads = NULL, progress = FALSE) {
  report <- NULL
  if (progress) {
    bar <- cli::cli_progress_bar(
      format = "{cli::pb_spin} {cli::pb_status} ({cli::pb_elapsed})"
    )
    report <- function(stage) cli::cli_progress_update(id = bar, status = stage)
  }
  result <- binding(..., runtime_settings(threads, report))
  if (is.list(result) && !is.null(result[["failure"]])) {
    explain_failure(result$failure, result$detail)
  }
  result
}

# `key` (string): the core's name for the failure.
explain_failure <- function(key, detail) {
  switch(key,
    rank = fail("rank", c(
      "{.arg rank} is above what the data carry: centred, they have rank
       {detail}.",
      i = "Use a {.arg rank} of at most {detail}."
    )),
    components = fail("rank", c(
      "{.arg rank} is above what the data carry: the kept edges share
       {cli::no(detail)} component{?s}.",
      i = "Lower {.arg rank} or raise {.arg sparsity}. If a few edges are on a
           far larger scale than the rest, transform the weights."
    )),
    diverged = fail("diverged", c(
      "The sampled solver diverged in round {detail}.",
      i = "Use a smaller {.arg step} in {.fn acerl_control}."
    )),
    lambda = fail("lambda", c(
      "{.arg lambda} leaves {detail} edge{?s}, fewer than {.arg rank}.",
      i = "Lower {.arg lambda}, or give {.arg sparsity} instead."
    )),
    memory = fail("limit", "There is not enough memory for this request."),
    fail("numerical", c(
      "The computation broke down in floating point.",
      i = "Look for edges or starting values on an extreme scale."
    ))
  )
}

# Some columns of a matrix, centred and scaled, for the core.
# `mean`: numeric, one for every column of `weights`.
# `variance`: like `mean`, or `NULL` if no fit follows.
# `complete` (flag): are all of `weights` known to be finite? It is faster.
edge_view <- function(weights, columns, mean, scale = 1, variance = NULL,
                      complete = FALSE) {
  if (!identical(columns, seq_along(mean))) {
    mean <- mean[columns]
    variance <- variance[columns]
  }
  list(
    x = weights, columns = columns, mean = mean,
    scale = rep(scale, length(columns)),
    variance = variance %||% numeric(length(columns)), complete = complete
  )
}
