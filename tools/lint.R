# Checks the style of all code, the layers, and that the generated files
# are up to date.
#
#   Rscript tools/lint.R

source("inst/scripts/setup.R")
use_library(".")
install_packages(dependencies(".", "Config/Needs/lint"))
install_programs("clang-format")
set_up(".")

library(lintr)
methods <- parseNamespaceFile(basename(getwd()), dirname(getwd()))$S3methods
is_method <- function(found) {
  sub(" <- .*", "", found$line) %in% paste0(methods[, 1], ".", methods[, 2])
}
lint_file <- function(path) {
  names <- Filter(Negate(is_method), lint(path, object_name_linter()))
  structure(c(lint(path), names), class = "lints")
}
# A file that lintr fails on gives its error, which counts as a finding.
lints <- parallel::mclapply(
  setdiff(list.files(".", "[.](R|Rmd)$", recursive = TRUE), "R/RcppExports.R"),
  lint_file,
  mc.cores = jobs()
)
clean <- vapply(lints, function(x) inherits(x, "lints") && length(x) == 0, NA)
lints <- lints[!clean]
for (found in lints) print(found)

source("tools/layers.R")
faults <- c(layer_faults("R"), include_faults("src/core"))

# The readers are finished. Lower this number when they shrink.
most_reader_lines <- 4788
readers <- unlist(lapply(Sys.glob("R/read-*.R"), readLines))
if (sum(!grepl("^ *(#|$)", readers)) > most_reader_lines) {
  faults <- c(faults, "The read- files have grown.")
}
writeLines(faults)

sources <- list.files("src", "[.](cpp|h)$", recursive = TRUE, full.names = TRUE)
sources <- setdiff(sources, "src/RcppExports.cpp")
unformatted <- system2("clang-format", c("--dry-run", "--Werror", sources))

copy <- tempfile()
dir.create(copy)
stopifnot(file.copy(c("DESCRIPTION", "R", "src"), copy, recursive = TRUE))
stopifnot(file.copy("NAMESPACE", copy))
rscript <- file.path(R.home("bin"), "Rscript")
stopifnot(system2(rscript, c("tools/generate.R", shQuote(copy))) == 0)
generated <- c(
  "NAMESPACE", "R/RcppExports.R", "src/RcppExports.cpp",
  list.files("src", "^joined_.*cpp$", full.names = TRUE),
  file.path("man", list.files(c("man", file.path(copy, "man")), "[.]Rd$"))
)
same <- tools::md5sum(generated) == tools::md5sum(file.path(copy, generated))
stale <- unique(generated[!same %in% TRUE])
if (length(stale) > 0) {
  message("Out of date: ", toString(stale))
  message("Run tools/generate.R.")
}

findings <- length(lints) + length(faults) + unformatted + length(stale)
quit(status = as.integer(findings > 0))
