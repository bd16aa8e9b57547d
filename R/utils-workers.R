# Many fits, spread over the workers of future::plan().

# Apply `work` to each job, with a random stream of its own.
#
# Each worker gets its jobs as one chunk, so `shared` travels once a worker.
# Warnings come back as one for each kind, with a count, and of our messages
# the first.
# `work`: function in this namespace, of a job and `shared`.
# `shared` (list).
# `functions`: list of users' functions in `shared`, whose global variables and
#   packages the workers need.
# `tick`: function that reports progress, or `NULL` for a new one.
map_jobs <- function(jobs, work, shared, functions = list(), tick = NULL) {
  if (is.null(tick)) {
    return(with_ticks(length(jobs), function(tick) {
      map_jobs(jobs, work, shared, functions, tick)
    }))
  }
  # The data are large on purpose. This lifts the limit of future before 1.40.
  # Later versions take theirs from plan(), and it is the user's to lift.
  withr::local_options(future.globals.maxSize = Inf)
  settings <- list(acerl.simd = getOption("acerl.simd"))
  if (future::nbrOfWorkers() > 1) settings$acerl.threads <- 1L
  needs <- function_needs(functions)
  done <- withCallingHandlers(
    future.apply::future_lapply(
      jobs, run_job,
      work = work, shared = shared, settings = settings, tick = tick,
      future.seed = TRUE, future.globals = needs$globals,
      future.packages = needs$packages
    ),
    error = explain_size_limit
  )
  repeat_conditions(done)
  lapply(done, `[[`, "value")
}

# future gives this error no class of its own.
explain_size_limit <- function(error) {
  if (grepl("exceeds the maximum allowed size", conditionMessage(error))) {
    fail("limit", c(
      "The data are larger than this {.fn future::plan} may send to a worker.",
      i = "Set the plan again with {.code maxSizeOfObjects = Inf}, as in
           {.code plan(multisession, maxSizeOfObjects = Inf)}."
    ))
  }
}

# Call `work` with a function that reports each of so many steps.
#
# In an interactive session a bar shows after two seconds, unless the user has
# set progressr up, in which case that is obeyed.
with_ticks <- function(steps, work) {
  run <- function() {
    tick <- progressr::progressor(steps)
    work(tick)
  }
  watched <- isTRUE(progressr::handlers(global = NA)) ||
    any(vapply(seq_len(sys.nframe()), function(frame) {
      identical(sys.function(frame), progressr::with_progress) ||
        identical(sys.function(frame), progressr::without_progress)
    }, NA))
  if (watched || !rlang::is_interactive()) {
    return(run())
  }
  progressr::with_progress(
    run(),
    handlers = progressr::handlers(default = progressr::handler_cli(
      show_after = getOption("cli.progress_show_after", 2)
    ))
  )
}

# The global variables and the packages that some functions use.
#
# A function may reach others through a list or an environment, as in
# `function(x) settings$fit(x)`. Those are searched too.
function_needs <- function(functions) {
  globals <- list()
  packages <- NULL
  seen <- list()
  while (length(functions) > 0) {
    f <- functions[[1]]
    functions <- functions[-1]
    if (any(vapply(seen, identical, NA, f))) next
    seen <- c(seen, f)
    home <- environment(f) %||% baseenv()
    needs <- future::getGlobalsAndPackages(f, envir = home)
    # A closure brings its own local variables.
    names <- as.character(names(needs$globals))
    global <- vapply(names, exists, NA, envir = globalenv())
    globals[names[global]] <- mget(names[global], globalenv(), inherits = TRUE)
    packages <- union(packages, needs$packages)
    holders <- Filter(Negate(is.function), unclass(needs$globals))
    functions <- c(functions, held_functions(holders))
  }
  list(globals = globals, packages = packages)
}

# The user's functions in a list or environment, a few levels deep.
held_functions <- function(value, depth = 4) {
  if (is.function(value)) {
    own <- !is.primitive(value) && !isNamespace(environment(value))
    return(if (own) list(value))
  }
  if (is.environment(value) && environmentName(value) == "") {
    value <- as.list.environment(value)
  }
  if (is.list(value) && depth > 0) {
    do.call(c, lapply(unname(unclass(value)), held_functions, depth - 1))
  }
}

run_job <- function(job, work, shared, settings, tick) {
  withr::local_options(settings)
  done <- hold_conditions(work(job, shared))
  tick()
  done
}
