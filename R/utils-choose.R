# Choosing one of several candidates in a file or an object.

# The name asked for, or else the usual or the only one.
# `names` (character): the candidates.
# `wanted` (string or `NULL`): a name, or an end that just one name has, as
#   `"matrix"` for `"result/matrix"`.
# `arg` (string): the argument that chooses.
# `hint` (string or `NULL`): more advice, where there are several.
choose_variable <- function(names, wanted, where, arg = "variable",
                            usual = NULL, hint = NULL) {
  if (length(names) == 0) fail("file", "{where} holds no table of numbers.")
  fitting <- if (is.null(wanted)) {
    if (any(names %in% usual)) usual else names
  } else if (wanted %in% names) {
    wanted
  } else {
    names[ends_in_word(names, wanted)]
  }
  if (length(fitting) == 0) {
    fail("argument", "{where} has no {.arg {arg}} {listing(wanted)}, only
                      {listing(names, 12)}.")
  }
  if (length(fitting) > 1) {
    fail("ambiguous", c(
      "{where} holds several candidates: {listing(fitting, 12)}.",
      i = "Choose one with {.arg {arg}}.", i = if (!is.null(hint)) "{hint}"
    ))
  }
  fitting
}

# `end`: string, which must follow a slash or an underscore.
ends_in_word <- function(names, end) {
  endsWith(names, paste0("/", end)) | endsWith(names, paste0("_", end))
}
