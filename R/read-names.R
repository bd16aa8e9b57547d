# What the name of a column, a variable or a file says about its role.

node_word <- "(node|roi|region|vertex|parcel|area|var)[ ._-]?"

end_patterns <- c(
  from = paste0("^(from|source|src|origin|seed|", node_word, "(1|a|i|from))$"),
  to = paste0("^(to|target|dst|dest(ination)?|", node_word, "(2|b|j|to))$")
)

#' Does a header name the two ends of an edge?
#' @param header Character or `NULL`.
#' @noRd
names_edge_ends <- function(header) {
  if (!length(header) %in% 2:20) {
    return(FALSE)
  }
  header <- tolower(header)
  # ROI1 and ROI2 beside ROI3 are the nodes of a matrix.
  sum(grepl(end_patterns[["from"]], header)) == 1 &&
    sum(grepl(end_patterns[["to"]], header)) == 1 &&
    !any(grepl(paste0("^", node_word, "[3ck]$"), header))
}

id_pattern <- paste0(
  "^(sub(j(ect)?)?s?|participant|patient|scan|animal|mouse|case|src_subject)?",
  "[ ._-]?(id|label|name|key)?$"
)

#' @param names Character.
#' @noRd
is_id_name <- function(names) {
  nzchar(names) & grepl(id_pattern, names, ignore.case = TRUE)
}

#' Text as a regular expression that matches just it, without backslashes where
#' it can do without
#' @param text Character.
#' @noRd
literal <- function(text) {
  gsub("([].[(){}*+?|$])", "[\\1]", gsub("([\\^])", "\\\\\\1", text))
}

#' Each text's first match, or `NA`
#' @param pattern String.
#' @param text Character.
#' @noRd
first_match <- function(pattern, text) {
  at <- regexpr(pattern, text, perl = TRUE)
  replace(substring(text, at, at + attr(at, "match.length") - 1), at < 0, NA)
}

# Words for what was measured, or how: a subject has one file or array of each.
measure_word <- paste0(
  "^(fa|md|rd|ad|qa|gfa|adc|fc|sc|r|z|p|cc|fz|pc|nos|gsr|nogsr|raw|mean|std|",
  "full|2575[0-5])$|fisher|zscore|corr|cov|partial|precision|tangent|count|",
  "fib(er|re)|streamline|length|volume|density|sift|weight|binar|thresh|",
  "struct|func|pval|signal|atlas|aal|schaefer|glasser|gordon|power|yeo|",
  "desikan|destrieux|aparc|craddock|^cc[0-9]|shen[0-9]|brainnetome|harvard|",
  "dosenbach|basc|difumo|scale|pipeline|cpac|niak|dparsf|^ccs$|global|filt"
)

#' @param names Character.
#' @noRd
is_measure_name <- function(names) {
  vapply(strsplit(tolower(names), "[^[:alnum:]]+"), function(words) {
    any(grepl(measure_word, words))
  }, NA)
}

#' In lower case, and before any `.gz`
#' @param paths Character.
#' @noRd
file_extension <- function(paths) {
  tools::file_ext(sub("[.](gz|bz2|xz)$", "", tolower(basename(paths))))
}
