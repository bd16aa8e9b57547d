# Delimited text whose cells are mostly words, as in a table of subjects. It is
# split like any text table, but no numbers show where its data begin.

# The cells under any titles, without comments and empty rows.
# Returns a list of the `cells`, a character matrix, and their `sep`.
cell_grid <- function(lines, where) {
  lines[grepl("^\\s*(#( |$)|sep=.$)", lines)] <- ""
  sep <- detect_separator(utils::head(lines[nzchar(lines)], 200), words = TRUE)
  rows <- filled_rows(lines, sep)
  if (length(rows) == 0) fail("file", "{where} is empty: it holds no data.")
  filled <- vapply(rows, function(row) sum(nzchar(row)), 0)
  width <- commonest(lengths(rows))
  # Editors trim empty cells, so a header may be wider than most rows.
  widest <- if (sep == " ") width else Inf
  title <- commonest(filled) > 1 & vapply(rows, is_title, NA, width, widest)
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
