# Checks of arguments. Each returns the value in its normal form.

# Refuse an argument.
# `wanted` (string): what it must be.
refuse <- function(x, arg, wanted) {
  given <- if (is.atomic(x) && length(x) %in% 1:5) {
    listing(x)
  } else {
    paste0("<", class(x)[1], "> of length ", length(x))
  }
  fail("argument", "{.arg {arg}} must be {wanted}, not {given}.")
}

is_number <- function(x) is.numeric(x) && length(x) == 1 && is.finite(x)

is_string <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

# `min`, `max` (numbers): the bounds, both allowed.
check_count <- function(x, min = 1, max = .Machine$integer.max,
                        arg = deparse(substitute(x))) {
  if (!is_number(x) || x != round(x) || x < min || x > max) {
    bounded <- max < .Machine$integer.max || (is_number(x) && x > max)
    refuse(x, arg, paste(
      "a whole number",
      if (bounded) paste("from", min, "to", max) else paste("of at least", min)
    ))
  }
  as.integer(x)
}

# `open` (flag): exclude the bounds?
check_number <- function(x, min = 0, max = Inf, open = FALSE,
                         arg = deparse(substitute(x))) {
  if (!is_number(x) || x < min || x > max || (open && x %in% c(min, max))) {
    words <- if (open) c("above", "below") else c("of at least", "at most")
    bounds <- paste(words, c(min, max))[is.finite(c(min, max))]
    refuse(x, arg, paste("a number", paste(bounds, collapse = " and ")))
  }
  as.double(x)
}

check_flag <- function(x, arg = deparse(substitute(x))) {
  if (!isTRUE(x) && !isFALSE(x)) refuse(x, arg, "TRUE or FALSE")
  isTRUE(x)
}

check_string <- function(x, arg = deparse(substitute(x))) {
  if (!is_string(x)) refuse(x, arg, "one string")
  x
}

# Like `match.arg()`, with our errors.
# `choices`: character; by default those in the caller's signature.
check_choice <- function(x, choices = NULL, arg = deparse(substitute(x))) {
  choices <- choices %||% eval(formals(sys.function(sys.parent()))[[arg]])
  if (identical(x, choices)) {
    return(choices[1])
  }
  found <- if (is_string(x)) pmatch(x, choices) else NA
  if (is.na(found)) refuse(x, arg, paste("one of", listing(choices, Inf)))
  choices[found]
}

# One or more of the choices.
check_choices <- function(x, choices, arg) {
  if (!is.character(x) || length(x) == 0) {
    refuse(x, arg, paste("some of", listing(choices, Inf)))
  }
  unique(vapply(x, check_choice, "", choices, arg, USE.NAMES = FALSE))
}

# Distinct counts, in increasing order.
check_grid <- function(values, arg) {
  if (!is.numeric(values) || length(values) == 0) {
    refuse(values, arg, "a vector of whole numbers")
  }
  sort(unique(vapply(values, check_count, 0L, arg = arg, USE.NAMES = FALSE)))
}

# Apply a check unless the value is `NULL`.
# `check` (function): one of the checks above.
optional <- function(x, check, ..., arg = deparse(substitute(x))) {
  if (!is.null(x)) check(x, ..., arg = arg)
}

# Refuse arguments that would otherwise be ignored.
check_no_dots <- function(...) {
  if (...length() > 0) {
    given <- ...names() %||% rep("", ...length())
    given[is.na(given) | given == ""] <- "(unnamed)"
    fail("argument", "Unknown argument: {listing(given)}.")
  }
}

# Refuse a call that lacks an argument without a default.
#
# Every exported function starts with it.
# `optional` (character): arguments that may be left out all the same.
check_given <- function(optional = NULL) {
  caller <- parent.frame()
  required <- required_arguments(sys.function(sys.parent()))
  for (arg in setdiff(required, optional)) {
    if (eval(call("missing", as.name(arg)), caller)) {
      fail("argument", "{.arg {arg}} is missing, and has no default.")
    }
  }
}

required_arguments <- function(f) {
  empty <- vapply(formals(f), rlang::is_missing, NA)
  setdiff(names(empty)[empty], "...")
}
