# Pairing values with subjects or nodes, by their names.

#' The entries of a named vector in a given order; without names, all of them
#' @param values Atomic vector.
#' @param wanted Character.
#' @param arg String: the argument's name.
#' @param what String: what the names stand for.
#' @noRd
match_by_name <- function(values, wanted, arg, what) {
  found <- names(values)
  if (is.null(found) || identical(found, wanted)) {
    return(values)
  }
  positions <- match(wanted, found)
  if (anyNA(positions)) {
    fail("names", c(
      "{.arg {arg}} has no entry for {what}
       {listing(wanted[is.na(positions)])}.",
      i = "Its names are {listing(found, 3)}. Without names it is matched by
           position."
    ))
  }
  repeated <- intersect(found[duplicated(found)], wanted)
  if (length(repeated) > 0) {
    fail("names", "{.arg {arg}} names {what} {listing(repeated)} more than
                   once.")
  }
  values[positions]
}

#' An order in which `sub-2` precedes `sub-10`, whatever the locale
#' @param text Character.
#' @noRd
natural_order <- function(text) {
  key <- iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
  key <- gsub("([0-9]+)", paste0(strrep("0", 19), "\\1"), key)
  key <- gsub("0*([0-9]{20,})", "\\1", key, perl = TRUE)
  folded <- chartr(
    paste(LETTERS, collapse = ""), paste(letters, collapse = ""), key
  )
  order(folded, text, method = "radix")
}
