#' Networks too large for memory
#'
#' With `backing = "weights.bin"`, [read_networks()], [as_networks()],
#' [connectivity()] and the steps keep the weights in that file, and the system
#' pages them in as they are needed. Everything else is used as before, and
#' gives the same results. It needs the bigmemory package.
#'
#' @section The file:
#' It holds the subjects x edges matrix, column by column, at 8 bytes per
#' weight. Put it on a fast local disk. Reading writes straight into it, and a
#' read that fails leaves no file behind.
#'
#' An existing file is never overwritten. To delete one that no networks need
#' any more, call `release_backing()` and then [unlink()]. The first call is
#' needed because Windows cannot delete a file that is still mapped into memory.
#'
#' Saved networks, and those sent to the workers of [future::plan()], hold only
#' the file's full path and checksum, and reopen the file when they are used. If
#' the project's folder has moved, set the working directory to it: the file is
#' then looked for under the last parts of its old path, such as
#' `data/weights.bin`. A file that is missing or has changed is an error. Fits
#' and models do not need the file.
#'
#' @section What is copied:
#' * Subsets of subjects, edges or nodes, and the result of [na.omit()], use the
#'   same file, and copy nothing.
#' * A step or a transform writes a new file. Unless you give it `backing`, that
#'   is a temporary file, which is removed once no networks in the R session use
#'   it. So give `backing` to the last step if you mean to save its result.
#'   `c()` of networks in different files also writes a temporary file.
#' * Within a split of [assess_outcome()] or [tune_acerl()], and when a fit
#'   applies its steps to new data, files are removed as soon as they have been
#'   used. There `backing` only chooses their folder.
#' * `as.matrix()`, `as.array()` and the like load all the weights.
#'
#' Temporary files lie in [tempdir()]. If that is small, or is itself in memory,
#' set the environment variable `TMPDIR` before R starts.
#'
#' A source file that holds all subjects, such as a wide table or a stack, must
#' itself fit in memory. Give a large cohort as one file per subject.
#' @param x Networks.
#' @return `release_backing()` closes the file of `x`, and returns its path
#'   invisibly, or `NULL` for networks in memory. Using `x` opens it again.
#' @family data
#' @examplesIf requireNamespace("bigmemory", quietly = TRUE)
#' folder <- system.file("extdata", "study", package = "acerl")
#' path <- tempfile(fileext = ".bin")
#' x <- read_networks(folder, transform = "fisher_z", backing = path)
#' acerl(x[1:40, ], rank = 3, sparsity = 40)
#' unlink(release_backing(x))
#' @name backing
NULL

# The life of the files that hold weights. One is described by an environment,
# which all views of it share:
# - `path`, and the flag `temporary`;
# - `shape`, subjects and edges, once it exists;
# - `checksum` and `stamp`, once it is complete;
# - `opened`, a weak reference to its mappings, which saving leaves empty.

# Claim a path for weights, which is removed if the calling function fails.
# `backing`: string, a file that is claimed already, or `NULL`.
# `env` (environment): that function's frame.
# Returns a file that does not exist yet, or `NULL`.
local_backing <- function(backing, env = parent.frame()) {
  if (is.null(backing) || is.environment(backing)) {
    return(backing)
  }
  path <- backing_path(backing)
  if (!is.null(process$scratch)) {
    return(local_temporary(dirname(path), env))
  }
  refuse_existing(path)
  new_backing(path, FALSE, env)
}

local_temporary <- function(folder = tempdir(check = TRUE),
                                 env = parent.frame()) {
  path <- tempfile("acerl-", normalizePath(folder, "/"), ".bin")
  file <- new_backing(path, TRUE, env)
  if (!is.null(process$scratch)) process$scratch <- c(process$scratch, file)
  reg.finalizer(file, file_remover(Sys.getpid()))
  file
}

# A finalizer for a temporary file. A forked copy of R must not run it.
# `owner` (integer): the id of the process that made the file.
file_remover <- function(owner) {
  force(owner)
  function(file) {
    if (Sys.getpid() == owner) unlink(file$path, expand = FALSE)
  }
}

new_backing <- function(path, temporary, env) {
  require_package("bigmemory", "Keeping weights in a file")
  file <- list2env(list(path = path, temporary = temporary), NULL, emptyenv())
  withr::defer(
    if (identical(returnValue(quote(failed)), quote(failed))) {
      remove_backings(list(file))
    },
    env
  )
  file
}

# Returns the full path, which workers and later sessions can follow.
backing_path <- function(backing) {
  path <- path.expand(check_string(backing))
  if (!nzchar(path) || dir.exists(path) || grepl("[/\\\\]$", path)) {
    refuse(backing, "backing", "the path of a new file")
  }
  folder <- dirname(path)
  if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    fail("backing", c(
      "{.arg backing} must lie in a folder that exists and can be written to.",
      x = "{.file {folder}} is no such folder."
    ))
  }
  file.path(normalizePath(folder, "/"), basename(path))
}

refuse_existing <- function(path) {
  if (file.exists(path)) {
    fail("backing", c(
      "{.file {path}} exists already, and {.arg backing} overwrites nothing.",
      i = "Give another path, or if no networks need the file, remove it with
           {.fn release_backing} and {.fn unlink}."
    ))
  }
}

# Remove those of some files that were made.
remove_backings <- function(files) {
  files <- Filter(function(file) !is.null(file$shape), files)
  for (file in files) file$opened <- NULL
  # Only the collector ends a mapping, and a mapped file keeps its disk space.
  if (length(files) > 0) gc()
  unlink(vapply(files, `[[`, "", "path"), expand = FALSE)
}

# Evaluate the work of one split; what it stores in files is temporary.
# `code`: expression. Its value must hold no networks that it made.
with_scratch_stores <- function(code) {
  # In `predict(fit, read_networks(backing = ))` the file is the user's own.
  force_arguments(parent.frame())
  outer <- process$scratch
  process$scratch <- list()
  on.exit({
    files <- process$scratch
    process$scratch <- outer
    remove_backings(files)
  })
  code
}

# `frame`: environment of a running function.
force_arguments <- function(frame) {
  for (name in ls(frame)) {
    if (!eval(call("missing", as.name(name)), frame)) force(frame[[name]])
  }
}

# `file` (a complete file).
# `rows`, `columns` (integer): positions in it.
file_view <- function(file, rows = seq_len(file$shape[1]),
                      columns = seq_len(file$shape[2])) {
  structure(
    list(file = file, rows = rows, columns = columns),
    class = "acerl_file_view"
  )
}

#' @export
dim.acerl_file_view <- function(x) c(length(x$rows), length(x$columns))

in_file <- function(store) inherits(store, "acerl_file_view")

# Close the file of a store, if it has one, and give its path.
release_store <- function(store) {
  if (in_file(store)) {
    assign("opened", NULL, store$file)
    gc()
    store$file$path
  }
}
