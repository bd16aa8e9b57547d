# One R object, from saveRDS().

open_rds <- function(path, where, settings) {
  bytes <- read_bytes(path, where)
  # Inside a list, since a variable that held a promise would run its code.
  boxed <- attempt(list(unserialize(bytes)), where, "an .rds file")
  check_inert(boxed, where, 0)
  file_content(mark_subjects(boxed[[1]]), usual = "weight")
}

# Refuse promises, which R before 4.4 reads and then runs (CVE-2024-27322).
# `values` (list).
check_inert <- function(values, where, depth) {
  check_depth(depth, where)
  for (i in seq_along(values)) {
    type <- typeof(.subset2(values, i))
    if (type == "promise") fail("file", "{where} holds code, and is not read.")
    if (type == "symbol") next
    value <- .subset2(values, i)
    inside <- c(if (is.list(value)) unclass(value), attributes(value))
    if (!is.list(value)) inside$names <- NULL
    if (length(inside) > 0) check_inert(unname(inside), where, depth + 1)
  }
}

# In R, a named list of matrices or graphs is a list of subjects.
mark_subjects <- function(value) {
  if (!is.list(value) || is.object(value) || length(value) == 0) {
    return(value)
  }
  single <- vapply(value, function(one) {
    inherits(one, c("igraph", "dist")) || is_table(one)
  }, NA)
  if (!all(single)) {
    return(lapply(value, mark_subjects))
  }
  widths <- vapply(value, function(one) {
    if (inherits(one, "igraph")) 0 else c(extents(one), 0, 0)[2]
  }, 0)
  mixed <- length(unique(widths)) > 1 &&
    !all(vapply(value, function(one) NROW(one) == NCOL(one), NA))
  if (mixed) value else subject_list(value)
}
