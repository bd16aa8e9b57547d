# The default of networkx.write_edgelist(): `A B {'weight': 0.112}`.

networkx_opening <- "^(#.*\n)*[^{\n]+[{]([}]|'[^'\n]*':)"

# The dictionaries become columns of a table. They are matched, not evaluated.
open_networkx <- function(path, where, settings) {
  lines <- trimws(text_lines(path, where, settings$encoding))
  rows <- which(nzchar(lines) & !startsWith(lines, "#"))
  before <- trimws(sub("[{].*", "", lines[rows]), whitespace = " ")
  last <- substring(before[1], nchar(before[1]))
  sep <- if (last %in% c("\t", ",", ";", "|")) last else " "
  ends <- strsplit(before, sep, fixed = TRUE)
  odd <- rows[lengths(ends) != 2 | !endsWith(lines[rows], "}")]
  if (length(odd) > 0 || length(rows) == 0) {
    fail("ragged", c(
      "{where}, line {c(odd, 1)[1]}, is not two nodes and their attributes.",
      i = "It may be truncated. If names have spaces, export the graph with
           networkx.write_graphml()."
    ))
  }
  # NumPy 2 prints `np.float64(0.112)`.
  entry <- "'([^']*)': (?:[[:alnum:]_.]+[(])?([^,})]*)"
  found <- regmatches(lines[rows], gregexpr(entry, lines[rows], perl = TRUE))
  titles <- sub(entry, "\\1", unlist(found), perl = TRUE)
  values <- sub(entry, "\\2", unlist(found), perl = TRUE)
  columns <- attribute_columns(
    lengths(found), titles, values,
    stats::setNames(rep("NA", length(titles)), titles)
  )
  quoted <- vapply(columns, function(cells) any(startsWith(cells, "'")), NA)
  columns <- columns[!quoted | names(columns) == "weight"]
  ends <- matrix(unlist(ends), 2)
  table <- text_table(where, "\t")
  table$header <- c("from", "to", names(columns))
  table$columns <- c(list(ends[1, ], ends[2, ]), unname(columns))
  table$lines <- rows
  file_content(table = table)
}
