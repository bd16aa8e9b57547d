# Users' text reaches a message only as a value between braces, never pasted
# into the template, so that cli does not evaluate it.

# Signal an error of class `acerl_error_<kind>`.
# `message` (character): a cli template.
# `env`: environment in which the template is evaluated.
fail <- function(kind, message, parent = NULL, env = parent.frame()) {
  cli::cli_abort(
    message,
    class = c(paste0("acerl_error_", kind), "acerl_error"),
    parent = parent, call = entry_call(), .envir = env
  )
}

# Signal a warning of class `acerl_warning_<kind>`.
caution <- function(kind, message, env = parent.frame()) {
  cli::cli_warn(
    message,
    class = c(paste0("acerl_warning_", kind), "acerl_warning"), .envir = env
  )
}

# Signal a message of class `acerl_message`.
notify <- function(message, env = parent.frame()) {
  cli::cli_inform(message, class = "acerl_message", .envir = env)
}

# The outermost call to this package, which is the one the user wrote.
entry_call <- function() {
  for (i in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(i)), environment(entry_call))) {
      return(sys.call(i))
    }
  }
}

# The first few values, quoted if they are text, as one phrase.
# `values` (atomic vector).
# `most` (integer): how many to show.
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

# Write lines to standard output, for print methods.
# `...` (strings): cli templates, one a line.
# `env`: environment in which they are evaluated.
say <- function(..., env = parent.frame()) {
  for (line in c(...)) {
    cat(cli::format_inline(line, .envir = env), "\n", sep = "")
  }
}

# Stop unless a suggested package is installed.
# `purpose` (string): the subject of the message.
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

# Evaluate another package's reader, for which a warning is a failure too.
# `kind` (string): what the file was taken for.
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

# Paths cut to their last folder, since messages need the end of a long one.
short_paths <- function(paths) {
  short <- file.path(basename(dirname(paths)), basename(paths))
  short <- ifelse(nchar(short, "bytes") > 80, basename(paths), short)
  ifelse(nchar(paths, "bytes") > 50, short, paths)
}

file_label <- function(path) {
  paste("File", encodeString(short_paths(path), quote = "\""))
}
