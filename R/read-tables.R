# Tables of subjects or nodes, from data frames or from files.

#' @rdname subject_data
#' @export
`subject_data<-` <- function(x, by = NULL, value) {
  # Called as a function, its second argument is the table.
  if (missing(value) && !missing(by)) {
    return(`subject_data<-`(x, value = by))
  }
  check_given()
  check_networks(x)
  with_subject_table(x, given_table(value, subject_names(x), nrow(x)), by)
}

#' @rdname subject_data
#' @export
`node_data<-` <- function(x, by = NULL, value) {
  if (missing(value) && !missing(by)) {
    return(`node_data<-`(x, value = by))
  }
  check_given()
  nodes <- layout_of(check_networks(x))$nodes
  with_node_table(x, given_table(value, nodes, length(nodes), "node"), by)
}

# A file's table, or a data frame without its rows of notes.
given_table <- function(value, known, count, key = "id") {
  if (is_string(value)) {
    return(read_frame(value, known, count, key))
  }
  is_words <- function(column) is.character(column) || is.factor(column)
  text <- if (is.data.frame(value)) vapply(value, is_words, NA)
  if (!any(text) || any(vapply(value, is.list, NA))) {
    return(value)
  }
  # Where a reader saw numbers, a row of notes has none.
  blank <- rowSums(!is.na(value[!text])) == 0
  notes <- note_rows(as.matrix(value[text]), known, count, blank)
  if (!any(notes)) {
    return(value)
  }
  kept <- value[!notes, , drop = FALSE]
  kept[text] <- Map(without_notes, value[text], names(value)[text], list(notes))
  kept
}

# A column as it would have been read without some rows.
#
# A factor stays one, unless only their words kept it from being numbers.
# `notes` (logical).
without_notes <- function(column, name, notes) {
  cells <- as.character(column)
  worded <- !is_missing_mark(cells) & !looks_numeric(cells)
  if (is.factor(column) && (any(worded[!notes]) || !any(worded))) {
    gone <- setdiff(cells[notes], cells[!notes])
    return(factor(column[!notes], setdiff(levels(column), gone)))
  }
  typed_column(cells[!notes], name, "\t", "The table")
}

# Which rows are descriptions, units or notes.
#
# They have words in a column that is otherwise numbers, and no subject's or
# node's name. Unless some column plainly has all those names, a row with a
# number is kept.
# `cells` (character matrix).
# `blank` (logical): the rows that have no number beside these cells.
note_rows <- function(cells, known, count, blank = TRUE) {
  filled <- array(!is_missing_mark(c(cells)), dim(cells))
  numeric <- filled & looks_numeric(c(cells))
  mostly <- colSums(numeric) > colSums(filled) / 2
  notes <- rowSums((filled & !numeric)[, mostly, drop = FALSE]) > 0
  if (!any(notes) || nrow(cells) == count) {
    return(logical(nrow(cells)))
  }
  spell <- function(ids) plain_ids(person_labels(as.character(ids)))
  people <- spell(known)
  columns <- if (length(known) > 0) lapply(asplit(cells, 2), spell)
  keys <- Filter(function(id) all(people %in% id), columns)
  if (length(keys) > 0) {
    return(notes & !Reduce(`|`, lapply(keys, `%in%`, people)))
  }
  notes <- notes & blank & rowSums(numeric) == 0
  notes[notes] <- apply(cells[notes, , drop = FALSE], 1, function(row) {
    own <- unique(row[!is_missing_mark(row)])
    is.null(known) || all(lengths(match_scans(known, own)$rows) == 0)
  })
  notes & (!is.null(known) || nrow(cells) - sum(notes) == count)
}

# A text file or spreadsheet as a data frame.
# `known` (character or `NULL`): the subjects or nodes that it describes.
# `count` (integer): how many those are.
# `key` (string): what to call a column of names that has no header.
read_frame <- function(path, known = NULL, count = length(known), key = "id") {
  if (!file.exists(path) || dir.exists(path)) {
    fail("file", "There is no file {listing(short_paths(path))}.")
  }
  where <- file_label(path)
  grid <- cell_grid(table_lines(path, where), where)
  cells <- grid$cells
  if (grepl("[.]node$", path, ignore.case = TRUE) && ncol(cells) %in% 5:6) {
    header <- brainnet_columns[seq_len(ncol(cells))]
    cells[cells == "-"] <- ""
  } else if (has_header(cells, known, count)) {
    header <- cells[1, ]
    cells <- cells[-1, , drop = FALSE]
  } else {
    header <- character(ncol(cells))
    named <- which(apply(cells, 2, function(column) {
      is_label_column(column) && !anyDuplicated(column)
    }))
    header[utils::head(named, 1)] <- key
  }
  if (nrow(cells) == 0) fail("file", "{where} has a header, but no rows.")
  cells <- cells[!note_rows(cells, known, count), , drop = FALSE]
  columns <- lapply(seq_along(header), function(j) {
    typed_column(cells[, j], header[j], grid$sep, where)
  })
  frame <- list2DF(stats::setNames(columns, header))
  empty <- vapply(columns, function(column) all(is.na(column)), NA)
  # BrainNet writes a dash for a node without a label.
  frame[!(empty & header %in% c("", "node"))]
}

# A line of BrainNet Viewer's .node file: `-9.6 28.6 33.3 1 2 ACG.L`.
brainnet_columns <- c("x", "y", "z", "colour", "size", "node")

table_lines <- function(path, where) {
  switch(names(format_of(path, where)),
    text = tryCatch(
      text_lines(path, where),
      acerl_error_encoding = function(error) {
        fail("encoding", c("{error$message[1]}", i = "Save it as UTF-8."))
      }
    ),
    xlsx = sheet_lines(path, where),
    fail("format", c(
      "{where} is neither text nor a spreadsheet.",
      i = "Read it yourself, and give the data frame."
    ))
  )
}

# Does the first row name the columns?
#
# It does not in `AAL.txt` (`1 Precentral_L 2001`), or in a plain list of names
# or labels.
# `cells` (character matrix).
has_header <- function(cells, known, count) {
  first <- cells[1, ]
  if (names_id_column(first) || first[1] == "") {
    return(TRUE)
  }
  numeric <- apply(cells[-1, , drop = FALSE], 2, function(column) {
    any(looks_numeric(column)) && !is_label_column(column)
  })
  if (any(numeric)) {
    return(any(is_text(first[numeric])))
  }
  repeated <- any(t(cells[-1, , drop = FALSE]) == first & nzchar(first))
  !repeated && !any(first %in% known) && nrow(cells) != count
}
