# Delimited text whose cells are mostly words, as in a table of subjects. It is
# split like any text table, but no numbers show where its data begin.

# The cells under any titles, without comments and empty rows.
# Returns a list of the `cells`, a character matrix, and their `sep`.
cell_grid <- function(lines, where) {
  lines[grepl("^\\s*(#( |$)|sep=.$)", lines)] <- ""
  sep <- grid_separator(lines)
  rows <- filled_rows(lines, sep)
  if (length(rows) == 0) fail("file", "{where} is empty: it holds no data.")
  filled <- vapply(rows, function(row) sum(nzchar(row)), 0)
  width <- commonest(lengths(rows))
  # A title is one cell, or a few words that do not fit the columns.
  title <- lengths(rows) < width - 1 | filled == 1 & commonest(filled) > 1 &
    !(width == 2 & vapply(rows, `[`, "", 1) == "")
  if (sep == " ") title <- title | lengths(rows) > width
  # Under the table, one word may be a row that was cut short.
  note <- title & filled == 1 & grepl(" ", vapply(rows, `[`, "", 1))
  rows <- rows[cumsum(!title) > 0 & rev(cumsum(rev(!note)) > 0)]
  # A row of headings for groups of columns may stand above their names.
  heads <- vapply(utils::head(rows, 2), names_id_column, NA)
  if (identical(unname(heads), c(FALSE, TRUE)) || has_group_headings(rows)) {
    rows <- rows[-1]
  }
  # R's write.table() leaves out the header of the row names.
  if (length(rows[[1]]) == width - 1 && length(rows) > 2) {
    rows[[1]] <- c("", rows[[1]])
  }
  used <- vapply(rows, function(row) max(which(nzchar(row))), 0)
  width <- max(used[1], min(width, length(rows[[1]])))
  # Editors trim the tabs at the end of a line.
  odd <- which(used > width | lengths(rows) < width & sep != "\t")[1]
  if (!is.na(odd)) {
    fail("ragged", "{where} is ragged or truncated: line {names(rows)[odd]} has
      {length(rows[[odd]])} cell{?s}, but line {names(rows)[1]} has {width}.")
  }
  cells <- do.call(rbind, lapply(unname(rows), `[`, seq_len(width)))
  list(cells = replace(cells, is.na(cells), ""), sep = sep)
}

# Does a row with gaps stand above a full row of words, and that above numbers?
has_group_headings <- function(rows) {
  length(rows) > 2 && length(rows[[1]]) > 1 && !all(nzchar(rows[[1]][-1])) &&
    !any(looks_numeric(rows[[1]])) && all(is_text(rows[[2]])) &&
    any(looks_numeric(rows[[3]]))
}

# `cells` (character): one row.
names_id_column <- function(cells) any(is_id_name(cells) | is_node_name(cells))

# The most frequent value, or the largest of those.
# `counts` (whole numbers from 1).
commonest <- function(counts) {
  times <- tabulate(counts)
  max(which(times == max(times)))
}

# The separator that gives the most lines one width; a tab for a single column.
grid_separator <- function(lines) {
  lines <- utils::head(lines[nzchar(lines)], 200)
  agreement <- vapply(c("\t", ";", ",", "|", " "), function(sep) {
    rows <- filled_rows(lines, sep)
    width <- commonest(c(lengths(rows), 1))
    # `Insula L` is one name, and `3,5` under one word is one number.
    plain <- switch(sep,
      " " = any(looks_numeric(unlist(rows))) ||
        any(is_id_name(unlist(rows[1]))),
      "," = grepl(",", lines[1]) || !all(looks_numeric(lines[-1])),
      TRUE
    )
    if (width > 1 && plain) mean(lengths(rows) == width) else 0
  }, 0)
  # Names with spaces agree by chance, so a mark needs only half of the lines.
  marks <- agreement[names(agreement) != " "]
  if (max(marks) >= 0.5) {
    return(names(which.max(marks)))
  }
  if (agreement[[" "]] >= 0.5) " " else "\t"
}

filled_rows <- function(lines, sep) {
  Filter(function(row) any(nzchar(row)), split_rows(lines, sep))
}
