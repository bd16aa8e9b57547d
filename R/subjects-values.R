# Checks of outcomes, and of other vectors with one value a subject.

# One value for each subject, in the subjects' order and without names.
# `values`: a vector, or a table with one column.
# `count` (integer): the number of subjects.
# `subjects` (character or `NULL`): their names.
# `column` (string or `NULL`): the column of the subject table that the values
#   are.
subject_values <- function(values, count, subjects, arg, column = NULL) {
  values <- as_plain_vector(values, arg)
  if (!is.null(subjects)) {
    values <- match_by_name(values, subjects, arg, "subject")
  }
  if (length(values) != count) {
    fail("outcome", "{.arg {arg}} has length {length(values)}, but there are
                     {count} subjects.")
  }
  labels <- subjects %||% seq_len(count)
  bad <- is_missing_mark(values) | is.infinite(values)
  if (any(bad)) refuse_missing(labels[bad], arg, column, values)
  if (is.numeric(values)) warn_missing_code(values, labels, column %||% arg)
  dim(values) <- NULL
  unname(values)
}

as_plain_vector <- function(values, arg) {
  if (is.data.frame(values) && ncol(values) == 1) {
    values <- stats::setNames(values[[1]], given_row_names(values))
  }
  if (is.matrix(values) && ncol(values) == 1) values <- values[, 1]
  values <- without_labels(values)
  if (!is_plain_vector(values)) {
    refuse(values, arg, "a factor, or a vector of text, numbers or flags")
  }
  values
}

# A labelled column from SPSS or Stata: a factor if every value has a label, and
# otherwise its values. What the file declares missing becomes `NA`.
without_labels <- function(column) {
  if (!inherits(column, c("haven_labelled", "labelled")) || is.factor(column)) {
    return(column)
  }
  about <- attributes(column)
  values <- stats::setNames(as.vector(unclass(column)), names(column))
  absent <- values %in% about$na_values
  if (length(about$na_range) == 2) {
    absent <- absent | values >= about$na_range[1] & values <= about$na_range[2]
  }
  values[which(absent)] <- NA
  labels <- about[["labels"]]
  if (length(labels) == 0 || !all(values %in% c(labels, NA))) {
    return(values)
  }
  labels <- sort(labels[labels %in% values[!is.na(values)]])
  factor(values, labels, names(labels))
}

# Stop, and give the call that drops the subjects without a value.
# `labels` (character or integer): those subjects.
refuse_missing <- function(labels, arg, column, values) {
  condition <- if (is.null(column)) {
    call("!", call("%in%", quote(id), as.character(labels)))
  } else if (any(is.infinite(values))) {
    call("is.finite", as.name(column))
  } else {
    call("!", call("is.na", as.name(column)))
  }
  remedy <- deparse1(call("subset", quote(x), condition))
  fail("outcome", c(
    "{.arg {arg}}{if (!is.null(column)) paste0(' (', listing(column), ')')} is
     missing (NA), empty or infinite for subject {listing(labels)}.",
    i = "Drop {cli::qty(length(labels))}{?it/them} with {.code {remedy}}.",
    i = if (is.null(column)) "Values without names must lose those entries too."
  ))
}

# Numbers that tables use for "unknown". One counts as such if it lies further
# from the other values than this many times their range.
missing_codes <- c(-99999, -9999, -999, -99, -9, 99, 999, 9999, 99999)
missing_code_gap <- 3

# `values` (numeric).
# `labels` (character or integer): the subjects.
# `name` (string): what the values are called.
warn_missing_code <- function(values, labels, name) {
  others <- values[!values %in% missing_codes]
  if (length(unique(others)) < 2) {
    return(invisible())
  }
  gap <- pmax(values - max(others), min(others) - values)
  coded <- gap > missing_code_gap * diff(range(others))
  if (any(coded)) {
    caution("missing_code", c(
      "{listing(unique(values[coded]))} in {.arg {name}} looks like a code for a
       missing value, for subject {listing(labels[coded])}.",
      i = "The other {sum(!coded)} have mean {signif(mean(values[!coded]), 6)}.
           If it is a code, drop those subjects with {.fn subset}."
    ))
  }
}

is_plain_vector <- function(x) {
  length(dim(x)) <= 1 && (is.factor(x) || is.character(x) || is_numeric_like(x))
}

# A factor whose levels do not depend on the locale.
# `values` (atomic vector).
as_classes <- function(values) {
  if (is.factor(values)) {
    return(values)
  }
  factor(values, levels = sort(unique(values), method = "radix"))
}

# One `n/a` makes `read.delim()` read a trait as text, and so as classes.
# `y` (character).
warn_numbers_as_text <- function(y, arg) {
  warn_spoilt_numbers(y, arg)
  distinct <- length(unique(y))
  if (distinct > max(2, min(10, length(y) / 2)) && !anyNA(text_numbers(y))) {
    caution("outcome", c(
      "{.arg {arg}} holds numbers as text, so it counts as {distinct} classes.",
      i = "For a trait, make it numeric; for classes, make it a factor."
    ))
  }
}

# One `89+` makes text of a column of ages, and so a class of each age.
# `name` (string): what the values are called.
warn_spoilt_numbers <- function(values, name) {
  if (!is.character(values)) {
    return(invisible())
  }
  numeric <- !is.na(text_numbers(chartr(",", ".", values)))
  # `1`, `2` and `3+` in like shares are classes.
  least <- if (length(unique(values)) > 3) 0.5 else 0.75
  if (!all(numeric) && mean(numeric) > least) {
    caution("column", c(
      "{listing(name)} counts as {length(unique(values))} classes, since it has
       {listing(unique(values[!numeric]), 3)} among its numbers.",
      i = "For a quantity, correct those values and make it numeric. For
           classes, make it a factor."
    ))
  }
}
