# What the name of a column says about its role.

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
