# Runs the tests under AddressSanitizer and UndefinedBehaviorSanitizer, and then
# looks for leaks after errors and interrupts. It needs Linux and gcc.
#
#   Rscript tools/sanitize.R

source("inst/scripts/setup.R")
use_library(".")
install_packages(dependencies(".", c("Imports", "LinkingTo", "Suggests")))

library <- tempfile("library")
dir.create(library)
flags <- paste(
  "CXX17FLAGS = -O1 -g1 -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS",
  "-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all",
  # Debian's TBB is built without the type information that this check reads.
  "-fno-sanitize=vptr"
)
install_acerl(".", library, "--no-test-load", flags)

runtimes <- c("libasan.so", "libubsan.so", "libstdc++.so")
runtimes <- vapply(runtimes, function(name) {
  system2("gcc", paste0("-print-file-name=", name), stdout = TRUE)
}, "")

# Run R with the sanitizers' runtime, and give what it prints.
# `code` (call).
# `leaks` (flag): report leaks at exit?
run_sanitized <- function(code, leaks) {
  script <- tempfile()
  writeLines(deparse(code), script)
  # R's own binary, since the shells before it have leaks of theirs.
  suppressWarnings(system2(
    file.path(R.home("bin"), "exec", "R"), c("--no-echo -f", script),
    stdout = TRUE, stderr = TRUE, env = c(
      paste0("R_LIBS=", shQuote(paste0(library, ":", Sys.getenv("R_LIBS")))),
      paste0("LD_PRELOAD=", paste(runtimes, collapse = ":")),
      paste0("ASAN_OPTIONS=detect_leaks=", as.integer(leaks)),
      "UBSAN_OPTIONS=print_stacktrace=1"
    )
  ))
}

# The test files are dealt out among the processes. Those of plots, tidiers and
# text files reach no C++ that others do not.
topics <- sub("^test-(.*)[.]R$", "\\1", dir("tests/testthat", "^test-.*[.]R$"))
text <- "read-(cases|containers|folders|frames|kinds|layouts|series|t)"
topics <- topics[!grepl(paste0("^(plot|recipes|tidy|", text, ")"), topics)]
hands <- split(topics, seq_along(topics) %% jobs())
tests <- parallel::mclapply(hands, mc.cores = jobs(), function(hand) {
  run_sanitized(leaks = FALSE, bquote(testthat::test_dir(
    "tests/testthat",
    filter = .(paste0("^(", paste(hand, collapse = "|"), ")$")),
    package = "acerl", load_package = "installed", reporter = "check"
  )))
})
writeLines(unlist(tests))
passed <- vapply(tests, function(output) {
  is.character(output) && is.null(attributes(output))
}, NA)

exits <- run_sanitized(leaks = TRUE, quote({
  library(acerl)
  x <- simulate_networks(100, 60, 3, 2)$x
  # An interrupt arrives at the core's third report outside the spectral start.
  settings <- acerl:::runtime_settings
  assignInNamespace("runtime_settings", ns = "acerl", function(threads, ...) {
    reports <- 0
    settings(threads, function(stage) {
      reports <<- reports + (stage != "spectral start")
      if (reports == 3) tools::pskill(Sys.getpid(), tools::SIGINT)
    })
  })
  long <- function(...) acerl_control(..., tol = 1e-14, inner = 1e5)
  endless <- acerl_control(inner = 1, outer = 1e9, tol = 1e-300, threads = 2)
  fits <- expression(
    acerl(x, 20, 500, "noise", control = endless),
    acerl(x, 60, control = long()),
    acerl(x, 20, "auto", control = endless),
    acerl(x, 60, 1000, "noise", control = long()),
    acerl(x, 3, control = long(init = "fantope")),
    acerl(x, 3, control = long("sampled"))
  )
  writeLines(rep("started", length(fits) + 1))
  for (fit in fits) {
    tryCatch(eval(fit), interrupt = function(condition) cat("stopped\n"))
  }
  assignInNamespace("runtime_settings", settings, "acerl")
  wild <- acerl_control("sampled", step = 1e6)
  tryCatch(acerl(x, 3, control = wild), error = function(e) cat("stopped\n"))
}))
# R and its packages keep some memory until exit, so only our frames count.
ours <- grep("^ +#[0-9]+ .*acerl(::|_|[.]so)", exits, value = TRUE)
started <- sum(exits == "started")
stopped <- sum(exits == "stopped")
writeLines(c(ours, sprintf(
  "%d of %d fits stopped; %d frames of acerl in leaks",
  stopped, started, length(ours)
)))

clean <- started > 0 && stopped == started && length(ours) == 0
quit(status = as.integer(!all(passed) || !clean))
