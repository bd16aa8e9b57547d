# Installs what the other scripts need. They source this file, from a checkout.
#
# As root on Debian, packages come built from apt. Those from CRAN, and acerl
# itself, go into .lib in the checkout, so that no other library changes.

# How many compilers to run at once; each may take half a gigabyte.
jobs <- function() min(4, max(2, parallel::detectCores(), na.rm = TRUE))

# Put the checkout's own library first, here and in child processes.
# `root` (string): the checkout.
use_library <- function(root) {
  path <- file.path(normalizePath(root), ".lib")
  dir.create(path, showWarnings = FALSE)
  .libPaths(c(path, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  Sys.setenv(MAKEFLAGS = Sys.getenv("MAKEFLAGS", paste0("-j", jobs())))
  invisible(path)
}

# The least version of each package in some fields of DESCRIPTION.
# `fields` (character).
# Returns character, named by package.
dependencies <- function(root, fields) {
  text <- read.dcf(file.path(root, "DESCRIPTION"), fields)
  entries <- trimws(unlist(strsplit(text[!is.na(text)], ",")))
  versions <- sub(".*>= *([0-9.-]+).*", "\\1", entries)
  versions[versions == entries] <- "0.0"
  stats::setNames(versions, sub("[ (].*", "", entries))
}

# The packages that are absent or too old.
# `wanted`: character from `dependencies()`.
lacking <- function(wanted) {
  present <- mapply(function(name, version) {
    tryCatch(utils::packageVersion(name) >= version, error = function(e) FALSE)
  }, names(wanted), wanted)
  unique(names(wanted)[!present])
}

# Install those of some Debian packages that exist, if this user can.
# `names` (character).
install_from_apt <- function(names) {
  # Debian's R packages are built for Debian's R alone.
  usable <- Sys.info()[["effective_user"]] == "root" &&
    nzchar(Sys.which("apt-get")) && R.home() == "/usr/lib/R"
  if (!usable || length(names) == 0) {
    return(invisible())
  }
  apt <- function(...) {
    system2("apt-get", c("-qq", ...), env = "DEBIAN_FRONTEND=noninteractive")
  }
  apt("update")
  names <- intersect(names, system2("apt-cache", "pkgnames", stdout = TRUE))
  apt("install", "-y", "--no-install-recommends", names)
}

install_packages <- function(wanted) {
  names <- tolower(lacking(wanted))
  install_from_apt(c(sprintf("r-cran-%s", names), sprintf("r-bioc-%s", names)))
  if (length(lacking(wanted)) > 0) {
    if ("@CRAN@" %in% getOption("repos", "@CRAN@")) {
      utils::chooseCRANmirror(ind = 1, local.only = TRUE)
    }
    # The tests compare with sva, which is in Bioconductor.
    if ("sva" %in% lacking(wanted)) utils::setRepositories(ind = 1:3)
    utils::install.packages(lacking(wanted), Ncpus = 2)
  }
  if (length(lacking(wanted)) > 0) {
    stop("Could not install ", toString(lacking(wanted)), call. = FALSE)
  }
}

# `programs` (character): each is also the name of its Debian package.
install_programs <- function(programs) {
  install_from_apt(programs[Sys.which(programs) == ""])
  absent <- programs[Sys.which(programs) == ""]
  if (length(absent) > 0) {
    stop("Please install ", toString(absent), call. = FALSE)
  }
}

# Evaluate `code`, whose builds leave out the debugging symbols, which are slow
# to write, and reuse earlier builds if ccache is installed.
# `code` (expression).
# `makevars` (character): further lines for make.
with_quick_build <- function(code, makevars = NULL) {
  path <- tempfile("Makevars")
  own <- unlist(lapply(tools::makevars_user(), readLines))
  cached <- if (nzchar(Sys.which("ccache"))) "CXX17 := ccache $(CXX17)"
  writeLines(c(own, cached, "CXX17FLAGS += -g0", makevars), path)
  withr::with_envvar(c(R_MAKEVARS_USER = path), code)
}

# Build acerl outside the checkout, unless the library has these very sources.
# `library` (string).
# `options` (character): options of R CMD INSTALL.
install_acerl <- function(root, library, options = NULL, makevars = NULL) {
  parts <- c("DESCRIPTION", "NAMESPACE", "R", "src", "inst", "man")
  parts <- file.path(root, parts)
  files <- c(parts[1:2], list.files(parts, recursive = TRUE, full.names = TRUE))
  digest <- c(R.version.string, unname(tools::md5sum(files)))
  stamp <- file.path(library, "acerl", "sources.md5")
  if (file.exists(stamp) && identical(readLines(stamp), digest)) {
    return(invisible())
  }
  copy <- tempfile("acerl")
  dir.create(copy)
  file.copy(parts, copy, recursive = TRUE)
  unlink(
    list.files(copy, "[.](o|so|dll)$", recursive = TRUE, full.names = TRUE)
  )
  log <- tempfile()
  message("Compiling acerl, which takes a minute or two ...")
  status <- with_quick_build(makevars = makevars, tools::Rcmd(
    c("INSTALL", options, "-l", shQuote(c(library, copy))),
    stdout = log, stderr = log
  ))
  if (status != 0) {
    writeLines(readLines(log))
    stop("Could not install acerl", call. = FALSE)
  }
  writeLines(digest, stamp)
}

# Install acerl with all that it needs.
# `suggested` (character): suggested packages to add, or `TRUE` for all.
set_up <- function(root, suggested = TRUE) {
  library <- use_library(root)
  install_packages(c(
    dependencies(root, c("Imports", "LinkingTo")),
    dependencies(root, "Suggests")[suggested]
  ))
  install_acerl(root, library)
}
