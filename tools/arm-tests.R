# Runs the package's tests under Debian's R for 64-bit ARM, emulated by QEMU.
# tools/check-platforms.R sources this file, after inst/scripts/setup.R.
#
# That R and the cross-compiled acerl (550 MB) are not installed in the system,
# but kept under tools::R_user_dir("acerl", "cache"). Delete that folder to
# fetch them again.

# Emulation is over 20 times slower, and the emulated R cannot start another R.
# So these are the tests that compare each part of the C++ core with plain R or
# another package, and those of threads and mapped files. Each is given by its
# file and a part of its name.
arm_tests <- list(
  acerl = c(
    "fixed point of eigen-fits", "leading eigenvectors of N",
    "fixed masks converge", "every fit has one form", "is factanal()",
    "constant but for rounding", "far smaller than the rest"
  ),
  backing = c("reading writes one file", "a project can move"),
  communities = c("normalised similarity", "negative eigenvalues count"),
  "dense-solvers" = c("fitted in subject space", "swaps copies of edges"),
  "edge-designs" = c("Welch's t", "clubSandwich's", "resampled p-values"),
  "edge-tests" = c(
    "those of lm()", "permutation p-values", "ties count", "the seed decides",
    "keep their digits"
  ),
  fantope = c(
    "is in the Fantope", "a known projector", "with no penalty",
    "other feasible points", "the Fantope start"
  ),
  guide = c("the merit follows", "usual fit of the best edges"),
  learned = c("fixed point of its formulas", "no edge's units", "noiseless"),
  "mutual-information" = c("finds the neighbours", "tied series"),
  predict = c("scores follow both formulas", "small systems"),
  products = c(
    "remainder of its tiles", "where they lie", "row-wise arithmetic",
    "moments match R", "forked children", "the Gram matrix",
    "bits of their copy"
  ),
  ridge = c("leaving out each subject", "the iterative solver"),
  sampled = c("finite differences", "the expected gradient", "line by line"),
  "saved-objects" = "give their old answers",
  scree = "at the true rank",
  "sparse-pca" = c("is prcomp()", "the published iteration", "met exactly"),
  tangent = c("tangent edges are", "repeated eigenvalues"),
  threads = c("exception reaches R", "identical with TBB")
)
arm_test_packages <- c("testthat", "bigmemory", "clubSandwich", "igraph")

# Unpack Debian's arm64 packages, and all that they need, into a folder.
# `packages` (character): the names of Debian packages.
# `root` (string): the folder. It appears only once it is complete.
unpack_arm_packages <- function(packages, root) {
  state <- tempfile("apt")
  for (folder in c("lists/partial", "archives/partial")) {
    dir.create(file.path(state, folder), recursive = TRUE)
  }
  # With an empty status, apt takes nothing to be installed.
  file.create(file.path(state, "status"))
  settings <- c(
    "APT::Architecture" = "arm64", "APT::Architectures" = "arm64",
    "APT::Sandbox::User" = Sys.info()[["effective_user"]],
    "Dir::State" = state, "Dir::State::status" = file.path(state, "status"),
    "Dir::Cache" = state
  )
  apt <- paste("-o", shQuote(paste0(names(settings), "=", settings)))
  apt <- paste("apt-get -qq", paste(apt, collapse = " "))
  run_all(apt, "update")
  run_all(
    apt, "install --download-only --no-install-recommends",
    paste(packages, collapse = " ")
  )
  partial <- paste0(root, "-partial")
  unlink(partial, recursive = TRUE)
  for (archive in Sys.glob(file.path(state, "archives", "*.deb"))) {
    run_all("dpkg -x", shQuote(archive), shQuote(partial))
  }
  # Debian's installer would make this copy.
  file.copy(
    file.path(partial, "usr/lib/R/etc/Renviron.ucf"),
    file.path(partial, "etc/R/Renviron")
  )
  # A link to an absolute path would lead to this machine's own files.
  links <- system2("find", c(shQuote(partial), "-lname '/*'"), stdout = TRUE)
  targets <- paste0(root, Sys.readlink(links))
  file.remove(links)
  file.symlink(targets, links)
  file.rename(partial, root)
}

# The folders of shared libraries. Debian's installer would link the BLAS and
# LAPACK into the usual one.
arm_libraries <- function(root) {
  c(
    r = file.path(root, "usr/lib/R/lib"),
    blas = file.path(root, "usr/lib/aarch64-linux-gnu/blas"),
    lapack = file.path(root, "usr/lib/aarch64-linux-gnu/lapack")
  )
}

# Install acerl by its own Makevars, with this machine's R and a cross-compiler.
# `library` (string): where to install.
cross_install <- function(root, library) {
  folders <- lapply(arm_libraries(root), shQuote)
  headers <- shQuote(file.path(root, "usr/share/R/include"))
  install_acerl(".", library, "--no-test-load", c(
    "CXX17 = aarch64-linux-gnu-g++",
    paste0("R_XTRA_CPPFLAGS = -DNDEBUG -I", headers),
    paste0("LIBR = -L", folders$r, " -lR"),
    paste0("BLAS_LIBS = -L", folders$blas, " -l:libblas.so.3"),
    paste0("LAPACK_LIBS = -L", folders$lapack, " -l:liblapack.so.3"),
    "FLIBS ="
  ))
}

# Evaluate `code` in the emulated R, as R's own shell script would start it.
# `code` (a call).
# Returns the exit status.
run_arm_r <- function(root, library, code) {
  script <- tempfile(fileext = ".R")
  writeLines(deparse(code), script)
  home <- file.path(root, "usr/lib/R")
  withr::local_envvar(
    R_HOME = home, R_SHARE_DIR = file.path(root, "usr/share/R/share"),
    R_LIBS = library, R_LIBS_USER = library,
    R_LIBS_SITE = file.path(home, "site-library"),
    LD_LIBRARY_PATH = paste(arm_libraries(root), collapse = ":"),
    # Debian's RcppParallel finds TBB by this.
    DEB_HOST_MULTIARCH = "aarch64-linux-gnu", NOT_CRAN = "true"
  )
  system2("qemu-aarch64-static", shQuote(c(
    "-L", root, "-cpu", "cortex-a72", file.path(home, "bin/exec/R"),
    "--vanilla", "--no-echo", paste0("--file=", script)
  )))
}

# Run some tests, and end R. This runs in the emulated R.
# `chosen` (list like `arm_tests`).
run_chosen_tests <- function(chosen) {
  stopifnot(R.version$arch == "aarch64")
  cat(R.version.string, "on", R.version$platform, "\n")
  parts <- unlist(chosen)
  env <- new.env(parent = asNamespace("acerl"))
  env$test_that <- function(desc, code) {
    if (any(vapply(parts, grepl, NA, desc, fixed = TRUE))) {
      eval.parent(bquote(testthat::test_that(.(desc), .(substitute(code)))))
    }
  }
  results <- as.data.frame(testthat::test_dir("tests/testthat",
    filter = paste0("^(", paste(names(chosen), collapse = "|"), ")$"),
    reporter = "summary", env = env, package = "acerl",
    load_package = "installed", stop_on_failure = FALSE
  ))
  failed <- results$failed > 0 | results$error | results$warning > 0
  passed <- !failed & !results$skipped
  counts <- cbind(
    passed, failed,
    skipped = !failed & !passed, expectations = results$nb,
    seconds = results$real
  )
  print(round(rbind(rowsum(counts, results$file), all = colSums(counts))))
  absent <- parts[lengths(lapply(parts, grep, results$test, fixed = TRUE)) == 0]
  for (part in absent) message("No test has this in its name: ", part)
  quit(status = as.integer(!all(passed) || length(absent) > 0))
}

# Returns flag: did every one of `arm_tests` run on ARM, and pass?
run_arm_tests <- function() {
  use_library(".")
  folder <- file.path(tools::R_user_dir("acerl", "cache"), "arm")
  root <- file.path(folder, "root")
  library <- file.path(folder, "library")
  dir.create(library, showWarnings = FALSE, recursive = TRUE)
  if (any(Sys.which(c("aarch64-linux-gnu-g++", "qemu-aarch64-static")) == "")) {
    install_from_apt(c("g++-aarch64-linux-gnu", "qemu-user-static"))
  }
  needed <- dependencies(".", c("Imports", "LinkingTo"))
  install_packages(needed)
  if (!dir.exists(root)) {
    base <- rownames(utils::installed.packages(priority = "base"))
    packages <- tolower(c(setdiff(names(needed), base), arm_test_packages))
    unpack_arm_packages(c("r-base-core", paste0("r-cran-", packages)), root)
  }
  cross_install(root, library)
  run_arm_r(root, library, as.call(list(run_chosen_tests, arm_tests))) == 0
}
