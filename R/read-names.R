# What the name of a column, a variable or a file says about its role.

node_word <- paste0("(", node_nouns, "|vertex|var)[ ._-]?")

end_patterns <- c(
  from = paste0("^(from|source|src|origin|seed|", node_word, "(1|a|i|from))$"),
  to = paste0("^(to|target|dst|dest(ination)?|", node_word, "(2|b|j|to))$")
)

# Does a header name the two ends of an edge?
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

# Which headings say that a column beside weights or series holds subjects.
#
# A label or a name could head the nodes of a matrix just as well.
heads_subjects <- function(header) {
  is_id_name(header, TRUE) & !tolower(header) %in% c("label", "name")
}

# Text as a regular expression that matches just it, without backslashes where
# it can do without.
literal <- function(text) {
  gsub("([].[(){}*+?|$])", "[\\1]", gsub("([\\^])", "\\\\\\1", text))
}

# Each text's first match, or `NA`.
first_match <- function(pattern, text) {
  at <- regexpr(pattern, text, perl = TRUE)
  replace(substring(text, at, at + attr(at, "match.length") - 1), at < 0, NA)
}

# Which variables of a container are named for its subjects.
# `variables` (character).
names_subjects <- function(variables) {
  last <- tolower(basename(variables))
  # `region_ids` and `subcortical_labels` are about nodes.
  grepl(paste0(holder_nouns, "|(^|[^a-z])ids?$|file"), last) &
    !grepl(paste0(node_nouns, "|cort"), last)
}

# Words for groups of people, as in `controls/s1.csv`. Where files that share an
# id hold like values, such a word only spares the user a warning.
is_group_name <- function(names) {
  words <- "(control|patient|case|healthy|hc)s?([^a-z]|$)|group|site"
  has_name(names, paste0("(^|[^a-z])(", words, ")"))
}

# In lower case, and before any `.gz`.
file_extension <- function(paths) {
  tools::file_ext(sub("[.](gz|bz2|xz)$", "", tolower(basename(paths))))
}
