# The separator of delimited text, and the titles above it.

separators <- c("\t", ";", "|", ",", " ")

# The mark that gives the most of some lines one width.
# `words` (flag): are the cells mostly words, as in a table of subjects? Then a
#   space may lie within a cell, and a single column gets a tab.
detect_separator <- function(lines, words = FALSE) {
  bare <- gsub("\"[^\"]*\"", "0", lines, perl = TRUE)
  agreement <- vapply(separators, width_agreement, 0, lines, bare, words)
  # Names with spaces agree by chance, so a mark needs only half of the lines.
  marks <- agreement[names(agreement) != " "]
  if (max(marks) < 0.5) {
    return(if (words && agreement[[" "]] < 0.5) "\t" else " ")
  }
  sep <- names(which.max(marks))
  if (!words && agreement[[" "]] > 0 && are_spaced(bare, sep)) " " else sep
}

# The share of lines to which `sep` gives the commonest width.
# `bare` (character): the lines without their quoted text.
width_agreement <- function(sep, lines, bare, words) {
  # Tabs beside another mark only align the columns.
  padding <- sep == "\t" && all(grepl("[;|]\t|\t[;|]", bare))
  found <- !padding && any(grepl(sep, bare, fixed = TRUE))
  if (!found || length(lines) == 1 && !words) {
    return(as.double(found))
  }
  rows <- filled_rows(lines, sep)
  width <- commonest(c(lengths(rows), 1))
  # `Insula L` is one name, and `3,5` under one word is one number.
  plain <- switch(sep,
    " " = any(looks_numeric(unlist(rows)), is_id_name(unlist(rows[1]))),
    "," = grepl(",", lines[1]) || !all(looks_numeric(lines[-1])),
    TRUE
  )
  if (width > 1 && plain) mean(lengths(rows) == width) else 0
}

# Do spaces divide some numbers, although they also have commas or tabs?
are_spaced <- function(lines, sep) {
  cells <- unlist(strsplit(trimws(lines), "[ \t]+"))
  if (sep == "\t") {
    return(!any(is_text(cells)) && any(grepl("\\S +\\S", lines)))
  }
  # Commas that all stand inside numbers are decimal marks.
  marked <- cells[grepl(sep, cells, fixed = TRUE)]
  length(cells) > 1 && all(grepl("^[-+]?\\d*,\\d+([eE][-+]?\\d+)?$", marked))
}

filled_rows <- function(lines, sep) {
  Filter(function(row) any(nzchar(row)), split_rows(lines, sep))
}

# The most frequent value, or the largest of those.
# `counts` (whole numbers from 1).
commonest <- function(counts) {
  times <- tabulate(counts)
  max(which(times == max(times)))
}

# Is a line one cell, or some that do not fit the columns? A single heading may
# stand beside the empty one of an index.
# `width`, `widest` (numbers): the cells in a row of data, and in a header.
is_title <- function(cells, width, widest = width) {
  filled <- which(nzchar(cells))
  alone <- length(filled) == 1 && !(width == 2 && filled == 2)
  alone || length(cells) < width - 1 || max(filled) > widest
}
