# The columns of a wide or long table that describe its subjects.

# A column as text, in which no cell may be empty.
# `table`: list from `parse_table()`.
filled_cells <- function(table, column) {
  cells <- table$columns[[column]]
  if (!is.character(cells)) cells <- id_text(cells)
  empty <- which(is.na(cells) | cells == "")[1]
  if (!is.na(empty)) {
    fail("ragged", "{table$where}, line {table$lines[empty]}, has nothing in
                    column {column}.")
  }
  cells
}

# Ids with their session or run, as in `p1_ses-2`, where a person has several.
# `ids` (character, one a row).
# `scans`: integer, from `scan_columns()`.
# `several` (flag): could other files hold the person's other sessions?
scan_names <- function(ids, table, scans, several) {
  for (key in names(scans)) {
    values <- id_text(table$columns[[scans[key]]])
    values <- gsub(paste0("^", key, "-|[.]0+$"), "", values)
    values <- gsub("[^[:alnum:]]", "", sub(".", "p", values, fixed = TRUE))
    known <- !is.na(values) & nzchar(values)
    longer <- ifelse(known, paste0(ids, "_", key, "-", values), ids)
    if (length(unique(longer)) > length(unique(ids)) ||
      several && key == "ses" && !any(grepl("_ses-", ids))) {
      ids <- longer
    }
  }
  ids
}

# Some columns as a data frame, or `NULL` for none.
# `rows` (logical).
subject_columns <- function(table, columns, rows = TRUE) {
  if (length(columns) == 0) {
    return(NULL)
  }
  list2DF(Map(function(name, cells) {
    cells <- cells[rows]
    if (!is.character(cells)) {
      return(cells)
    }
    typed_column(cells, name, table$sep, table$where)
  }, table$header[columns], table$columns[columns]))
}
