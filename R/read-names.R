# What the name of a column, a variable or a file says about its role.

node_word <- "(node|roi|region|vertex|parcel|area|var)[ ._-]?"

end_patterns <- c(
  from = paste0("^(from|source|src|origin|seed|", node_word, "(1|a|i|from))$"),
  to = paste0("^(to|target|dst|dest(ination)?|", node_word, "(2|b|j|to))$")
)

#' Does a header name the two ends of an edge?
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

#' Text as a regular expression that matches just it, without backslashes where
#' it can do without
#' @noRd
literal <- function(text) {
  gsub("([].[(){}*+?|$])", "[\\1]", gsub("([\\^])", "\\\\\\1", text))
}

#' Each text's first match, or `NA`
#' @noRd
first_match <- function(pattern, text) {
  at <- regexpr(pattern, text, perl = TRUE)
  replace(substring(text, at, at + attr(at, "match.length") - 1), at < 0, NA)
}

# Words for what was measured, or how: a subject has one file or array of each.
measure_word <- paste0(
  "^(fa|md|rd|qa|gfa|adc|fc|sc|r|z|p|cc|fz|pc|nos|gsr|nogsr|raw|mean|std|",
  "full|2575[0-5])$|fisher|zscore|partial|precision|tangent|",
  "(corr|cov)($|[0-9]|el|ar|mat|coef)|counts?$|",
  "fib(er|re)|streamline|length|volume|density|sift|weight|binar|thresh|",
  "struct|func|pval|signal|atlas|aal|schaefer|glasser|gordon|power|yeo|",
  "desikan|destrieux|aparc|craddock|^cc[0-9]|shen[0-9]|brainnetome|harvard|",
  "dosenbach|basc|difumo|scale|pipeline|cpac|niak|dparsf|^ccs$|global|filt"
)

is_measure_name <- function(names) has_word(names, measure_word)

#' Which names have a word that matches
#' @param pattern String, for lower case.
#' @noRd
has_word <- function(names, pattern) {
  words <- strsplit(tolower(names), "[^[:alnum:]]+")
  owner <- rep(seq_along(names), lengths(words))
  seq_along(names) %in% owner[grepl(pattern, unlist(words), perl = TRUE)]
}

#' Are these names mostly measures, and not ids such as `p_01`?
#' @noRd
are_measures <- function(names) {
  is.character(names) && length(names) > 1 && !anyDuplicated(names) &&
    mean(is_measure_name(names) & !grepl("[-_ ][0-9]+$", names)) >= 0.5
}

# Words for groups of people, as in `controls/s1.csv`.
group_word <- paste0(
  "^(control|patient|case|healthy|ctrl|ctl|con|pat|hc|nc|cn|td|tdc|asd|autism|",
  "adhd|mci|mdd|scz|sz|pd|young|old|male|female|wt|ko|sham|train|group.*|",
  "site.*|cohort.*|batch.*)s?[0-9]*$"
)

is_group_name <- function(names) has_word(names, group_word)

#' In lower case, and before any `.gz`
#' @noRd
file_extension <- function(paths) {
  tools::file_ext(sub("[.](gz|bz2|xz)$", "", tolower(basename(paths))))
}
