# Arguments with one value a subject: a vector, or a column of their table.

# Is it the name of a column, rather than values?
names_columns <- function(x, value) {
  is.character(value) && is.null(names(value)) && is.null(dim(value)) &&
    length(value) > 0 && (all(value %in% names(subject_data(x))) ||
    length(value) == 1 && nrow(x) > 1)
}

# `columns` (character).
table_columns <- function(x, columns, arg) {
  table <- subject_data(x)
  absent <- setdiff(columns, names(table))
  if (length(absent) > 0) {
    fail("column", c(
      "{.arg {arg}} names {listing(absent)}, which is no column of the subject
       table.",
      i = if (ncol(table) > 1) {
        "Its columns are {listing(names(table), 12)}."
      } else {
        "There is no table. Add it with {.code subject_data(x) <- table}."
      }
    ))
  }
  list2DF(lapply(stats::setNames(nm = unique(columns)), function(column) {
    subject_values(table[[column]], nrow(x), x$subjects, arg, column)
  }), nrow(x))
}

# One value for each subject, in the order of the networks, with no `NA`.
subject_variable <- function(x, value, arg) {
  if (length(value) == 1 && names_columns(x, value)) {
    return(table_columns(x, value, arg)[[1]])
  }
  value <- as_plain_vector(value, arg)
  values <- subject_values(value, nrow(x), x$subjects, arg)
  if (is_sorted(x) && is.null(names(value)) &&
    length(equal_columns(x, values)) == 0) {
    warn_order(x$subjects, paste0("`", arg, "` has no names"))
  }
  values
}

# A checked outcome: a factor of classes, or a double trait.
# `learner`: see `as_outcome()`.
outcome_of <- function(x, y, learner = NULL, arg = "y") {
  name <- if (is_string(y)) y else arg
  y <- as_outcome(subject_variable(x, y, arg), learner, arg)
  if (!identical(learner$outcomes, "trait")) warn_coded_outcome(y, name)
  y
}

# Several variables as a data frame, in the order of the networks.
subject_frame <- function(x, value, arg) {
  # Too few strings to be one a subject can only be meant as names.
  if (names_columns(x, value) || is.character(value) &&
    length(value) < nrow(x) && is.null(c(dim(value), names(value)))) {
    return(table_columns(x, value, arg))
  }
  if (is.matrix(value)) {
    colnames(value) <- colnames(value) %||% paste0(arg, seq_len(ncol(value)))
    value <- as.data.frame(value)
  }
  if (!is.data.frame(value)) {
    return(list2DF(stats::setNames(list(subject_variable(x, value, arg)), arg)))
  }
  ids <- unlist(Map(holds_ids, value, names(value), list(x$subjects)))
  if (any(ids) || !is.null(given_row_names(value))) {
    given <- names(value)
    value <- match_subject_table(value, x$subjects, nrow(x))[-1]
    value <- value[names(value) != "person" | "person" %in% given]
    x <- without_order_mark(x)
  }
  list2DF(lapply(tidy_table(value), subject_variable, x = x, arg), nrow(x))
}

# Is a column among variables the subjects' ids? Numbers are variables there,
# unless their name speaks of ids.
holds_ids <- function(column, name, subjects) {
  is_id_name(name) ||
    !is.null(subjects) && (!is.numeric(column) || hints_at_id(name)) &&
      all(lengths(match_scans(subjects, id_text(column))$rows) > 0)
}

# The columns of the subject table that say the same as some values.
# `values` (atomic vector, one a subject).
equal_columns <- function(x, values) {
  names(Filter(function(column) same_variable(column, values), x$subject_table))
}

# Are two vectors one variable, but for labels or a change of scale?
# `a`, `b` (atomic vectors of one length).
same_variable <- function(a, b) {
  codes <- variable_codes(a)
  !is.null(codes) && identical(codes, variable_codes(b))
}

# Whole numbers for how a variable orders the subjects, or else for how it
# groups them. NULL if values are missing, or are labels that all differ,
# since any two such columns group the subjects alike.
variable_codes <- function(values) {
  if (anyNA(values)) {
    return(NULL)
  }
  distinct <- unique(values)
  repeats <- length(distinct) < length(values)
  if (is.numeric(values) && (!repeats || length(distinct) > most_labels)) {
    return(match(values, sort(distinct, isTRUE(distinct[1] > distinct[2]))))
  }
  if (repeats) match(values, values)
}
