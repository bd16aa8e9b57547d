# R's base functions on networks. Left alone they would see the list of fields,
# so each either works as `?networks` says, or is refused.

#' @export
length.networks <- function(x) nrow(x)

#' @export
names.networks <- function(x) x$subjects

#' @export
`names<-.networks` <- function(x, value) {
  if (!is.null(value) && (!is.atomic(value) || length(value) != nrow(x))) {
    refuse(value, "value", paste(nrow(x), "names, one a subject"))
  }
  with_subject_names(x, if (!is.null(value)) id_text(value))
}

#' @export
`dimnames<-.networks` <- function(x, value) {
  if (!is.null(value[[2]]) && !identical(value[[2]], colnames(x))) {
    fail("generic", "Edges are named by their nodes. Rename those with
                     {.arg nodes} in {.fn as_networks}.")
  }
  `names<-.networks`(x, value[[1]])
}

#' @export
`[[.networks` <- function(x, i, ...) {
  # Programs may reach a field so, unless a subject has its name.
  if (is_string(i) && i %in% setdiff(names(unclass(x)), x$subjects)) {
    return(.subset2(x, i))
  }
  if (length(i) != 1 || ...length() > 0) refuse(i, "i", "one subject")
  one <- x[i, ]
  if (nrow(one) != 1) refuse(i, "i", "one subject")
  if (is.null(x$layout$nodes)) as.matrix(one)[1, ] else as.array(one)[, , 1]
}

#' @export
as.list.networks <- function(x, ...) {
  lapply(stats::setNames(seq_len(nrow(x)), x$subjects), function(i) x[[i]])
}

#' @export
rbind.networks <- function(..., deparse.level = 1) { # nolint: object_name.
  c.networks(...)
}

#' @export
rep.networks <- function(x, ...) x[rep(seq_len(nrow(x)), ...), ]

#' @export
#' @importFrom utils tail
tail.networks <- function(x, n = 6L, ...) x[utils::tail(seq_len(nrow(x)), n), ]

#' @export
split.networks <- function(x, f, drop = FALSE, ...) {
  if (is.list(f) && !is.data.frame(f)) f <- list2DF(lapply(f, as_classes))
  groups <- subject_frame(x, f, "f")
  rows <- split(seq_len(nrow(x)), lapply(groups, as_classes), drop, ...)
  lapply(rows, function(some) x[some, ])
}

#' @export
duplicated.networks <- function(x, incomparables = FALSE, ...) {
  c(unname(duplicated(as.matrix(x), incomparables, ...)))
}

#' @export
anyDuplicated.networks <- function(x, incomparables = FALSE, ...) {
  anyDuplicated(as.matrix(x), incomparables, ...)
}

#' @export
unique.networks <- function(x, incomparables = FALSE, ...) {
  x[!duplicated(x, incomparables, ...), ]
}

#' @export
with.networks <- function(data, expr, ...) {
  eval(substitute(expr), subject_data(data), parent.frame())
}

#' @export
anyNA.networks <- function(x, recursive = FALSE) has_gaps(x)

#' @export
#' @importFrom stats na.fail
na.fail.networks <- function(object, ...) {
  scan_weights(object, "error")
  object
}

#' @export
#' @importFrom stats na.exclude
na.exclude.networks <- function(object, ...) stats::na.omit(object, ...)

#' @export
#' @importFrom utils str
str.networks <- function(object, ...) {
  cat("Networks, stored as a ")
  utils::str(unclass(object), ...)
}

#' @exportS3Method all.equal networks
all.equal.networks <- function(target, current, ...) {
  if (!inherits(current, "networks")) {
    return("`current` is not networks")
  }
  parts <- function(x) {
    list(weights = as.matrix(x), subjects = subject_data(x), layout = x$layout)
  }
  all.equal(parts(target), parts(current), ...)
}

#' @export
is.na.networks <- function(x) is.na(as.matrix(x))

#' @export
is.nan.networks <- function(x) is.nan(as.matrix(x))

#' @export
is.finite.networks <- function(x) is.finite(as.matrix(x))

#' @export
is.infinite.networks <- function(x) is.infinite(as.matrix(x))

#' @export
t.networks <- function(x) t(as.matrix(x))

#' @export
mean.networks <- function(x, ...) mean(as.matrix(x), ...)

#' @export
#' @importFrom stats median
median.networks <- function(x, na.rm = FALSE, ...) { # nolint: object_name.
  stats::median(as.matrix(x), na.rm, ...)
}

#' @export
#' @importFrom stats quantile
quantile.networks <- function(x, ...) stats::quantile(as.matrix(x), ...)

#' @export
Summary.networks <- function(..., na.rm = FALSE) { # nolint: object_name.
  values <- lapply(list(...), as.matrix)
  do.call(.Generic, c(values, na.rm = na.rm))
}

#' @export
as.double.networks <- function(x, ...) as.double(as.matrix(x))

#' @export
as.integer.networks <- function(x, ...) as.integer(as.matrix(x))

#' @export
as.logical.networks <- function(x, ...) as.logical(as.matrix(x))

#' @exportS3Method lengths networks
lengths.networks <- function(x, use.names = TRUE) { # nolint: object_name.
  lengths(as.list(x), use.names)
}

#' @exportS3Method unlist networks
unlist.networks <- function(x, ...) as.double(x) # nolint: object_name.

#' @export
as.data.frame.networks <- function(x, ...) as.data.frame(as.matrix(x), ...)

# `what` (string): the function or operator.
refuse_generic <- function(what) {
  fail("generic", c(
    "{.code {what}} does not apply to networks.",
    i = "Change weights with {.arg transform} in {.fn as_networks}, choose
         subjects with {.fn subset}, or work on {.code as.matrix(x)}."
  ))
}

#' @export
Ops.networks <- function(e1, e2) refuse_generic(.Generic)

#' @export
Math.networks <- function(x, ...) refuse_generic(paste0(.Generic, "()"))

#' @export
`[<-.networks` <- function(x, ..., value) refuse_generic("[<-")

#' @export
`[[<-.networks` <- function(x, i, ..., value) {
  if (!is_string(i) || i %in% x$subjects) refuse_generic("[[<-")
  NextMethod()
}

#' @export
`length<-.networks` <- function(x, value) refuse_generic("length<-")

#' @export
`dim<-.networks` <- function(x, value) refuse_generic("dim<-")

#' @export
cbind.networks <- function(...) refuse_generic("cbind()")

#' @export
xtfrm.networks <- function(x) refuse_generic("sort() or order()")

#' @export
diff.networks <- function(x, ...) refuse_generic("diff()")

#' @export
as.character.networks <- function(x, ...) refuse_generic("as.character()")

#' @export
merge.networks <- function(x, y, ...) refuse_generic("merge()")

#' @export
transform.networks <- function(`_data`, ...) { # nolint: object_name.
  refuse_generic("transform()")
}

utils::globalVariables(".Generic")
