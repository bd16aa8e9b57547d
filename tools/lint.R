# Checks the style of all code, the layers of R/, and that the generated files
# are up to date.
#
#   Rscript tools/lint.R

source("inst/scripts/setup.R")
use_library(".")
install_packages(dependencies(".", "Config/Needs/lint"))
install_programs("clang-format")
set_up(".")

lints <- lintr::lint_dir(".", pattern = "[.](R|Rmd)$")
print(lints)

source("tools/layers.R")
faults <- layer_faults("R")
writeLines(faults)

sources <- list.files("src", "[.](cpp|h)$", recursive = TRUE, full.names = TRUE)
sources <- setdiff(sources, "src/RcppExports.cpp")
unformatted <- system2("clang-format", c("--dry-run", "--Werror", sources))

copy <- tempfile()
dir.create(copy)
stopifnot(file.copy(c("DESCRIPTION", "R", "src"), copy, recursive = TRUE))
stopifnot(file.copy("NAMESPACE", copy))
Rcpp::compileAttributes(copy)
invisible(utils::capture.output(suppressMessages(withCallingHandlers(
  roxygen2::roxygenise(copy, load_code = "source"),
  warning = function(warning) stop(warning)
))))
generated <- c(
  "NAMESPACE", "R/RcppExports.R", "src/RcppExports.cpp",
  file.path("man", list.files(c("man", file.path(copy, "man")), "[.]Rd$"))
)
same <- tools::md5sum(generated) == tools::md5sum(file.path(copy, generated))
stale <- unique(generated[!same %in% TRUE])
if (length(stale) > 0) {
  message("Out of date: ", toString(stale))
  message("Run Rcpp::compileAttributes() and roxygen2::roxygenise().")
}

findings <- length(lints) + length(faults) + unformatted + length(stale)
quit(status = as.integer(findings > 0))
