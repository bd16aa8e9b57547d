# Runs the tests, or those whose file names match a pattern.
#
#   Rscript inst/scripts/test.R [pattern]
#
# Tests on real connectomes need their folder in ACERL_DATA, and skip without.

script <- sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
root <- file.path(dirname(gsub("~+~", " ", script, fixed = TRUE)), "..", "..")
source(file.path(root, "inst", "scripts", "setup.R"))
set_up(root)

Sys.setenv(NOT_CRAN = "true")
if (Sys.getenv("ACERL_DATA") != "") {
  Sys.setenv(ACERL_DATA = normalizePath(Sys.getenv("ACERL_DATA")))
}
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  file.path(root, "tests", "testthat"),
  filter = if (length(pattern) > 0) pattern[1], reporter = "summary",
  package = "acerl", load_package = "installed", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error | results$warning > 0
cat(sprintf(
  "%d passed, %d failed, %d skipped\n", sum(!failed & !results$skipped),
  sum(failed), sum(!failed & results$skipped)
))
quit(status = as.integer(any(failed)))
