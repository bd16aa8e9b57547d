# Compiles the C++ with warnings as errors, and runs clang-tidy on it.
#
#   Rscript tools/check-cpp.R

source("inst/scripts/setup.R")
use_library(".")
linked <- dependencies(".", "LinkingTo")
install_packages(linked)
install_programs("clang-tidy")

headers <- vapply(names(linked), function(name) {
  system.file("include", package = name)
}, "")
flags <- c(
  "-std=c++17", "-DNDEBUG", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow",
  "-Isrc",
  sub(".*= ", "", grep("^PKG_CPP", readLines("src/Makevars"), value = TRUE)),
  paste("-isystem", shQuote(c(R.home("include"), headers)))
)
compiler <- tools::Rcmd(c("config", "CXX17"), stdout = TRUE)
flags <- paste(flags, collapse = " ")
compile <- paste(compiler, "-O2 -Werror -c -o /dev/null", flags)

sources <- list.files("src", "[.]cpp$", recursive = TRUE, full.names = TRUE)
sources <- setdiff(sources, "src/RcppExports.cpp")

# Most of the time goes on Armadillo's headers, so the core's sources are read
# as one, and the bindings as another. Private names must differ.
# Only the checks that skip included files run on each source.
apart <- c(
  "clang-analyzer-*", "misc-unused-using-decls", "misc-unused-alias-decls"
)
in_core <- startsWith(sources, "src/core/")
folders <- vapply(split(normalizePath(sources), in_core), function(x) {
  joined <- tempfile(fileext = ".cpp")
  writeLines(sprintf('#include "%s"  // NOLINT', x), joined)
  joined
}, "")
tidy <- function(files, checks) {
  paste(
    "clang-tidy --quiet --config-file=.clang-tidy",
    shQuote(paste0("--checks=", paste(checks, collapse = ","))), files, "--",
    flags
  )
}
commands <- c(
  tidy(folders, paste0("-", apart)),
  paste(compile, folders),
  tidy(sources, c("-*", apart)),
  # The threads of platforms without TBB.
  paste(compile, "-DRCPP_PARALLEL_USE_TBB=0 src/threads.cpp")
)
statuses <- parallel::mclapply(
  commands, system,
  mc.preschedule = FALSE, mc.cores = jobs()
)
quit(status = as.integer(any(unlist(statuses) != 0)))
