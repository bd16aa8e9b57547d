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
  sub(".*= ", "", grep("^PKG_CPP", readLines("src/Makevars"), value = TRUE)),
  paste("-isystem", shQuote(c(R.home("include"), headers)))
)
compiler <- tools::Rcmd(c("config", "CXX17"), stdout = TRUE)
flags <- paste(flags, collapse = " ")
compile <- paste(compiler, "-O2 -Werror -c -o /dev/null", flags)

sources <- list.files("src", "[.]cpp$", recursive = TRUE, full.names = TRUE)
sources <- setdiff(sources, "src/RcppExports.cpp")
commands <- c(
  paste(compile, sources),
  # The threads of platforms without TBB.
  paste(compile, "-DRCPP_PARALLEL_USE_TBB=0 src/threads.cpp"),
  paste("clang-tidy --quiet", sources, "--", flags)
)
statuses <- parallel::mclapply(commands, system, mc.preschedule = FALSE)
quit(status = as.integer(any(unlist(statuses) != 0)))
