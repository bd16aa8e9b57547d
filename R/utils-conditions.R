# Users' text reaches a message only as a value between braces, never pasted
# into the template, so that cli does not evaluate it.

#' Signal an error of class `acerl_error_<kind>`
#' @param message Character: a cli template.
#' @param env Environment in which the template is evaluated.
#' @noRd
fail <- function(kind, message, parent = NULL, env = parent.frame()) {
  cli::cli_abort(
    message,
    class = c(paste0("acerl_error_", kind), "acerl_error"),
    parent = parent, call = entry_call(), .envir = env
  )
}

#' Signal a warning of class `acerl_warning_<kind>`
#' @noRd
caution <- function(kind, message, env = parent.frame()) {
  cli::cli_warn(
    message,
    class = c(paste0("acerl_warning_", kind), "acerl_warning"), .envir = env
  )
}

#' Signal a message of class `acerl_message`
#' @noRd
notify <- function(message, env = parent.frame()) {
  cli::cli_inform(message, class = "acerl_message", .envir = env)
}

#' The outermost call to this package, which is the one the user wrote
#' @noRd
entry_call <- function() {
  for (i in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(i)), environment(entry_call))) {
      return(sys.call(i))
    }
  }
}

#' The first few values, quoted if they are text, as one phrase
#' @param values Atomic vector.
#' @param most Integer: how many to show.
#' @noRd
listing <- function(values, most = 5) {
  shown <- utils::head(values, most)
  if (!is.numeric(shown)) {
    shown <- encodeString(strtrim(as.character(shown), 80), quote = "\"")
  }
  more <- length(values) - length(shown)
  paste0(
    paste(shown, collapse = ", "), if (more > 0) paste(" and", more, "more")
  )
}

#' Write lines to standard output, for print methods
#' @param ... Strings: cli templates, one a line.
#' @param env Environment in which they are evaluated.
#' @noRd
say <- function(..., env = parent.frame()) {
  for (line in c(...)) {
    cat(cli::format_inline(line, .envir = env), "\n", sep = "")
  }
}

#' Stop unless a suggested package is installed
#' @param purpose String: the subject of the message.
#' @noRd
require_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail("package", c(
      "{purpose} needs the {.pkg {package}} package.",
      i = "Install it with {.code install.packages(\"{package}\")}."
    ))
  }
}

lower_first <- function(text) {
  paste0(tolower(substr(text, 1, 1)), substring(text, 2))
}

#' Evaluate another package's reader, for which a warning is a failure too
#' @param kind String: what the file was taken for.
#' @noRd
attempt <- function(code, where, kind) {
  result <- tryCatch(code, error = identity, warning = identity)
  if (inherits(result, "condition")) {
    fail("file", c(
      "{where} cannot be read as {kind}: it may be truncated or damaged.",
      x = "{conditionMessage(result)}"
    ))
  }
  result
}

#' Paths cut to their last folder, since messages need the end of a long one
#' @noRd
short_paths <- function(paths) {
  short <- file.path(basename(dirname(paths)), basename(paths))
  short <- ifelse(nchar(short, "bytes") > 80, basename(paths), short)
  ifelse(nchar(paths, "bytes") > 50, short, paths)
}

file_label <- function(path) {
  paste("File", encodeString(short_paths(path), quote = "\""))
}
