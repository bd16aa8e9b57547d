# Compiles the C++ with warnings as errors, and each source by itself, and runs
# clang-tidy on it.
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

joined <- list.files("src", "^joined_.*cpp$", full.names = TRUE)
parts <- lapply(joined, function(path) {
  sub('#include "(.*)"', "src/\\1", readLines(path)[-1])
})
apart <- setdiff(
  list.files("src", "[.]cpp$", full.names = TRUE),
  c(joined, unlist(parts), "src/RcppExports.cpp")
)

# The analyser skips included files, so it gets their text.
texts <- vapply(parts, function(paths) {
  text <- tempfile(fileext = ".cpp")
  writeLines(unlist(lapply(paths, readLines)), text)
  text
}, "")
commands <- c(
  paste(
    "clang-tidy --quiet --config-file=.clang-tidy", c(rev(texts), apart), "--",
    flags
  ),
  paste(compile, c(joined, apart)),
  # The joined build would hide a missing include.
  paste(compiler, "-fsyntax-only", flags, unlist(parts)),
  # The threads of platforms without TBB.
  paste(compile, "-DRCPP_PARALLEL_USE_TBB=0 src/threads.cpp")
)
statuses <- parallel::mclapply(
  commands, system,
  mc.preschedule = FALSE, mc.cores = jobs()
)
quit(status = as.integer(any(unlist(statuses) != 0)))
