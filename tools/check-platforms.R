# Checks the package for other platforms. It needs Debian on x86-64.
#
#   Rscript tools/check-platforms.R [windows] [arm] [clang] [arm-tests]
#
# "windows" and "arm", the default, cross-compile the core, the thread pool and
# the file mapping, with warnings as errors. They run them under Wine and QEMU,
# and compare the results with those of this machine. They use no R there, and
# so check neither the bindings, Makevars.win, TBB nor LAPACK.
#
# "clang", also a default, builds and runs the same here with clang and libc++,
# as the nearest thing to macOS.
#
# "arm-tests" cross-compiles the whole package, and runs chosen tests of its
# core under Debian's R for 64-bit ARM; see tools/arm-tests.R.

source("inst/scripts/setup.R")
source("tools/arm-tests.R")

platforms <- list(
  windows = list(
    packages = c("g++-mingw-w64-x86-64-posix", "wine", "wine64"),
    compiler = "x86_64-w64-mingw32-g++-posix", runner = "wine",
    instructions = c("avx2", "portable")
  ),
  arm = list(
    packages = c("g++-aarch64-linux-gnu", "qemu-user"),
    compiler = "aarch64-linux-gnu-g++", runner = "qemu-aarch64",
    instructions = "portable"
  ),
  clang = list(
    packages = c("clang", "libc++-dev", "libc++abi-dev"),
    compiler = "clang++", flags = "-stdlib=libc++", runner = "env",
    instructions = c("avx512", "avx2", "portable")
  )
)
chosen <- commandArgs(trailingOnly = TRUE)
if (length(chosen) == 0) chosen <- names(platforms)
if (!all(chosen %in% c(names(platforms), "arm-tests"))) {
  stop("Choose among windows, arm, clang and arm-tests.", call. = FALSE)
}
platforms <- platforms[names(platforms) %in% chosen]
Sys.setenv(WINEPREFIX = tempfile("wine"), WINEDEBUG = "-all")

# `...` (character): the words of some shell commands, pasted together.
run_all <- function(...) {
  statuses <- parallel::mclapply(paste(...), system,
    mc.preschedule = FALSE, mc.cores = jobs()
  )
  if (any(unlist(statuses) != 0)) stop("A command failed.", call. = FALSE)
}

# `compiler`, `flags` (strings).
# Returns the path of the program.
build <- function(compiler, flags = NULL) {
  folder <- tempfile()
  dir.create(folder)
  compile <- paste(
    compiler, flags,
    "-std=gnu++17 -O2 -DNDEBUG -Wall -Wextra -Werror -Isrc -isystem",
    shQuote(system.file("include", package = "RcppArmadillo"))
  )
  sources <- c(
    "src/joined_core.cpp", "src/joined_embedding.cpp", "src/pool.cpp",
    "src/mapping.cpp", "tools/check-platforms.cpp"
  )
  objects <- file.path(folder, sub("cpp$", "o", basename(sources)))
  run_all(compile, "-c", sources, "-o", objects)
  # The problems are too small to reach LAPACK, whose routines only abort.
  symbols <- system2(sub("(clan)?g[+][+].*", "nm", compiler), c("-u", objects),
    stdout = TRUE
  )
  symbols <- unique(sub(".* ", "", symbols))
  routines <- grep("^[a-z0-9]+_$", symbols, value = TRUE)
  absent <- file.path(folder, "lapack.cpp")
  writeLines(
    sprintf('extern "C" void %s() { __builtin_abort(); }', routines), absent
  )
  program <- file.path(folder, "check.exe")
  inputs <- paste(c(objects, absent), collapse = " ")
  run_all(compiler, flags, "-static -pthread", inputs, "-o", program)
  program
}

tests_passed <- !"arm-tests" %in% chosen || run_arm_tests()
if (length(platforms) == 0) quit(status = as.integer(!tests_passed))

set_up(".", character())
set.seed(1)
subjects <- 101
nodes <- 40
x <- as.matrix(acerl::simulate_networks(subjects, nodes, 3, 1)$x)
x <- unname(x / max(abs(x)) / 4)
data <- tempfile()
writeBin(c(x), data)

exact <- acerl::acerl_control(tol = 1e-9)
loadings <- function(...) stats::coef(acerl::acerl(x, 3, ..., control = exact))
expected <- list(
  gram = tcrossprod(scale(x, scale = FALSE)) / subjects,
  all_edges = loadings(), sparse = loadings(50),
  weighted = loadings(50, "noise"),
  logarithms = t(apply(as.array(acerl::as_networks(x)), 3, function(r) {
    parts <- eigen(0.7 * r + diag(nodes), symmetric = TRUE)
    (parts$vectors %*% (log(parts$values) * t(parts$vectors)))[upper.tri(r)]
  })),
  information = acerl:::run_core(acerl:::cpp_mutual_information, x[, 1:9], 4)
)

passed <- vapply(names(platforms), function(name) {
  platform <- platforms[[name]]
  install_from_apt(platform$packages)
  program <- build(platform$compiler, platform$flags)
  outputs <- lapply(c(1, 3), function(threads) {
    system2(platform$runner, c(program, data, subjects, nodes, threads), TRUE)
  })
  rows <- strsplit(trimws(outputs[[1]]), " ")
  names(rows) <- vapply(rows, `[`, "", 1)
  errors <- vapply(names(expected), function(result) {
    found <- as.numeric(rows[[result]][-1])
    wanted <- c(expected[[result]])
    if (length(found) != length(wanted)) {
      return(Inf)
    }
    max(abs(found - wanted)) / max(abs(wanted))
  }, 0)
  alike <- identical(outputs[[1]], outputs[[2]])
  cat("\n", name, ": identical on 1 and 3 threads: ", alike, "\n", sep = "")
  cat(rows$instructions, "\n")
  print(signif(errors, 2))
  fastest <- intersect(platform$instructions, acerl:::cpp_instruction_sets())[1]
  alike && identical(rows$instructions[2], fastest) &&
    isTRUE(all(errors < 1e-6))
}, NA)
quit(status = as.integer(!all(passed, tests_passed)))
