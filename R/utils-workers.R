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
  if (is.null(tick)) {
    return(with_ticks(length(jobs), function(tick) {
      map_jobs(jobs, work, shared, functions, tick)
    }))
  }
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

#' Call `work` with a function that reports each of so many steps
#'
#' In an interactive session a bar shows after two seconds, unless the user has
#' set progressr up, in which case that is obeyed.
#' @noRd
with_ticks <- function(steps, work) {
  run <- function() {
    tick <- progressr::progressor(steps)
    work(tick)
  }
  watched <- isTRUE(progressr::handlers(global = NA)) ||
    any(vapply(seq_len(sys.nframe()), function(frame) {
      identical(sys.function(frame), progressr::with_progress)
    }, NA))
  if (watched || !rlang::is_interactive()) {
    return(run())
  }
  progressr::with_progress(
    run(),
    handlers = progressr::handlers(default = progressr::handler_cli(
      show_after = getOption("cli.progress_show_after", 2)
    )),
    enable = getOption("progressr.enable", TRUE)
  )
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
