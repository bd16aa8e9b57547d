# Runs R CMD check --as-cran, and fails on any finding that is ours to remove.
#
#   Rscript tools/check-cran.R [further options of the check]

source("inst/scripts/setup.R")
use_library(".")
install_packages(dependencies(".", c("Imports", "LinkingTo", "Suggests")))
# With pngquant the vignettes' figures take a third of the space.
install_programs(c("pandoc", "pngquant", "qpdf"))

Sys.unsetenv(c("ACERL_DATA", "NOT_CRAN"))
Sys.setenv(
  # These two need the internet.
  "_R_CHECK_CRAN_INCOMING_REMOTE_" = "false",
  "_R_CHECK_SYSTEM_CLOCK_" = "false",
  # Debugging symbols would count toward the size, and CRAN bars a package from
  # stripping its own.
  "_R_SHLIB_STRIP_" = "true", R_STRIP_SHARED_LIB = "strip -S",
  # Without it, loading recipes asks systemd, whose complaint becomes a note.
  TZ = "UTC",
  # The manual's default font is not in a basic LaTeX.
  R_RD4PDF = "times,hyper",
  # More than two threads show as CPU time beyond 2.5 times the elapsed time.
  "_R_CHECK_EXAMPLE_TIMING_CPU_TO_ELAPSED_THRESHOLD_" = "2.5",
  "_R_CHECK_TEST_TIMING_CPU_TO_ELAPSED_THRESHOLD_" = "2.5",
  "_R_CHECK_VIGNETTE_TIMING_CPU_TO_ELAPSED_THRESHOLD_" = "2.5"
)
root <- getwd()
setwd(tempdir())
# This compiles only for the vignettes.
built <- with_quick_build(tools::Rcmd(c("build", shQuote(root))))
if (built != 0) quit(status = 1)
options <- c(
  if (Sys.which("pdflatex") == "") "--no-manual",
  commandArgs(trailingOnly = TRUE)
)
# The check compiles as CRAN does, but for the symbols that it would strip.
time <- system.time(status <- with_quick_build(
  tools::Rcmd(c("check --as-cran", options, Sys.glob("acerl_*.gz")))
))
message("The check took ", round(time[["elapsed"]] / 60, 1), " minutes.")

findings <- tools::check_packages_in_dir_details(
  logs = "acerl.Rcheck/00check.log"
)
findings <- findings[findings$Status %in% c("NOTE", "WARNING", "ERROR"), ]
quit(status = as.integer(status != 0 || nrow(findings) > 0))
