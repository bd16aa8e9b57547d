# Tables of subjects or nodes, from data frames or from files.

#' @rdname subject_data
#' @export
`subject_data<-` <- function(x, value) {
  check_given()
  check_networks(x)
  if (is_string(value)) value <- read_frame(value, subject_names(x), nrow(x))
  with_subject_table(x, value)
}

#' @rdname subject_data
#' @export
`node_data<-` <- function(x, value) {
  check_given()
  layout <- layout_of(check_networks(x))
  if (is_string(value)) {
    value <- read_frame(value, layout$nodes, length(layout$nodes), "node")
  }
  with_node_table(x, value)
}

#' A text file or spreadsheet as a data frame
#' @param path String.
#' @param known Character or `NULL`: the subjects or nodes that it describes.
#' @param count Integer: how many those are.
#' @param key String: what to call a column of names that has no header.
#' @noRd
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

#' @inheritParams read_frame
#' @param where String: how messages call the file.
#' @noRd
table_lines <- function(path, where) {
  switch(names(format_of(path, where)),
    text = text_lines(path, where),
    xlsx = sheet_lines(path, where),
    fail("format", c(
      "{where} is neither text nor a spreadsheet.",
      i = "Read it yourself, and give the data frame."
    ))
  )
}

#' Does the first row name the columns?
#'
#' It does not in `AAL.txt` (`1 Precentral_L 2001`), or in a plain list of names
#' or labels.
#' @param cells Character matrix.
#' @inheritParams read_frame
#' @noRd
has_header <- function(cells, known, count) {
  first <- cells[1, ]
  pattern <- paste(subject_id_names, node_id_names, sep = "|")
  if (any(grepl(pattern, first, ignore.case = TRUE)) || first[1] == "") {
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

#' A column as numbers or flags if all of it is, and else as text
#'
#' Ids stay text, as does whatever a number would spoil: `007`, or 20 digits.
#' @param cells Character.
#' @param name,sep Strings: its header, and the file's separator.
#' @inheritParams table_lines
#' @noRd
typed_column <- function(cells, name, sep, where) {
  cells[is_missing_mark(cells) | grepl(error_cell, cells)] <- NA
  seen <- cells[!is.na(cells)]
  is_id <- grepl(subject_id_names, name, ignore.case = TRUE)
  if (is_id || any(grepl("^(0[0-9]+|[0-9]{16,})$", seen))) {
    return(cells)
  }
  if (all(toupper(seen) %in% c("TRUE", "FALSE"))) {
    return(toupper(cells) == "TRUE")
  }
  # SAS and Stata write a missing number as a point.
  numbers <- replace(cells, is.na(cells) | cells %in% c(".", missing_marks), "")
  if (!all(looks_numeric(numbers) | numbers == "")) {
    return(cells)
  }
  place <- function(i) {
    paste0("column ", listing(name), ", holds ", listing(cells[i]))
  }
  tryCatch(
    read_numbers(numbers, text_table(where, sep), place),
    # Dates such as 01.02.2020, and codes such as 3D1.
    acerl_error_number = function(error) cells,
    acerl_error_ambiguous = function(error) {
      caution("ambiguous", c(
        "{where}, {place(grep('[.,]', numbers)[1])}, which could have decimals
         or thousands. The column is kept as text.",
        i = "Read the file with {.fn read.csv} or {.fn read.csv2}, and give the
             data frame."
      ))
      cells
    }
  )
}
