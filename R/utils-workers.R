# Many fits, spread over the workers of future::plan().

#' Apply `work` to each job, with a random stream of its own
#'
#' Each worker gets its jobs as one chunk, so `shared` travels once a worker.
#' Warnings come back as one for each kind, with a count, and of our messages
#' the first.
#' @param work Function in this namespace, of a job and `shared`.
#' @param shared List.
#' @param functions List of users' functions in `shared`, whose global variables
#'   and packages the workers need.
#' @param tick Function that reports progress, or `NULL` for a new one.
#' @noRd
map_jobs <- function(jobs, work, shared, functions = list(), tick = NULL) {
  if (is.null(tick)) tick <- progressr::progressor(length(jobs))
  # The data are large on purpose.
  withr::local_options(future.globals.maxSize = Inf)
  settings <- list(acerl.simd = getOption("acerl.simd"))
  if (future::nbrOfWorkers() > 1) settings$acerl.threads <- 1L
  needs <- function_needs(functions)
  done <- future.apply::future_lapply(
    jobs, run_job,
    work = work, shared = shared, settings = settings, tick = tick,
    future.seed = TRUE, future.globals = needs$globals,
    future.packages = needs$packages
  )
  repeat_conditions(done)
  lapply(done, `[[`, "value")
}

function_needs <- function(functions) {
  found <- lapply(unname(functions), function(f) {
    future::getGlobalsAndPackages(f, envir = environment(f) %||% baseenv())
  })
  globals <- do.call(c, lapply(found, function(needs) {
    # A closure brings its own local variables.
    names <- as.character(names(needs$globals))
    global <- vapply(names, exists, NA, envir = globalenv())
    mget(names[global], globalenv(), inherits = TRUE)
  }))
  list(
    globals = as.list(globals[!duplicated(names(globals))]),
    packages = unique(unlist(lapply(found, `[[`, "packages")))
  )
}

run_job <- function(job, work, shared, settings, tick) {
  withr::local_options(settings)
  done <- hold_conditions(work(job, shared))
  tick()
  done
}
