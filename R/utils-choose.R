# Choosing one of several candidates in a file or an object.

#' The name asked for, or the only one there is
#' @param names Character: the candidates.
#' @param wanted String or `NULL`.
#' @param where String: how messages call the file.
#' @param arg String: the argument that chooses.
#' @noRd
choose_variable <- function(names, wanted, where, arg = "variable") {
  if (length(names) == 0) fail("file", "{where} holds no table of numbers.")
  if (is.null(wanted) && length(names) > 1) {
    fail("ambiguous", c(
      "{where} holds several candidates: {listing(names, 12)}.",
      i = "Choose one with {.arg {arg}}."
    ))
  }
  if (!is.null(wanted) && !wanted %in% names) {
    fail("argument", "{where} has no {.arg {arg}} {listing(wanted)}, only
                      {listing(names, 12)}.")
  }
  wanted %||% names
}
