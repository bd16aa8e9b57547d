#' The tables of subjects and of nodes
#'
#' Networks carry what is known of each subject (diagnosis, site, motion) and of
#' each node (coordinates, system, hemisphere). The tables follow them through
#' `[`, [subset()][networks], `c()`, `na.omit()`, the steps and [saveRDS()].
#' Wherever a function takes one value a subject, the name of a column serves.
#' A fit keeps the node table, and never the subject table.
#'
#' @section Matching:
#' Rows are matched to subjects by the column whose values are their ids,
#' whatever it is called, or by row names. The entries of a named vector are
#' matched in the same way. Spare rows are ignored, and a subject without a row
#' is an error.
#'
#' The ids need not be written alike. They may differ in a `sub-` prefix,
#' leading zeros, case and punctuation. Either the subjects' names or the
#' table's ids may also have a start or an end that all of them share, as in
#' `STUDY-01`, or hold a BIDS label or a long number, as `NYU_0050953_aal` does.
#' The subjects' names may also go on after the id. Such a match is made only
#' where it is unique, and a message says which column and rule were used.
#'
#' A column that counts the rows is used only if no other holds ids, even for
#' one subject. Where two columns would pair the subjects differently, `by` must
#' say which is meant. Numbers that may match by chance, as ranks do beside ids
#' that do not match, give a warning.
#'
#' A table without ids is taken by position, with a warning if the subjects have
#' names. Check the order, since the readers put `sub-2` before `sub-10`, and
#' then say `by = "position"`.
#'
#' Nodes are matched in the same way by a column of their names. Without one the
#' rows are taken by position, or in the order of a column that numbers them;
#' there is a warning if the table has names or numbers that went unused. Nodes
#' without names take those of the table. An atlas's row 0 is left out if it is
#' the one row too many.
#'
#' @section People:
#' Scans named like `sub-01_ses-2` belong to the person `sub-01`, as do those
#' that share a name, a row of the table, or a value of a column `person` or
#' `participant_id`. They match on the session (or run, or task) too where the
#' table has such a column, or any column with the ends of their names (`pre`
#' and `post`). Rows that still repeat are merged: where they disagree the value
#' becomes `NA`, with a message.
#'
#' Names like `sub-01_pre` and `sub-01_post`, or `s1_band1` and `s1_band2`, get
#' a warning wherever subjects are left out or tested: in assessments, tuning,
#' stability, edge tests, ridge and guided models. So does another column that
#' repeats as a person's id would. A column `person` settles it, also if all its
#' values differ. Names that differ in their first part, as `pre_1` and `post_1`
#' do, cannot be told from those of groups: declare such people yourself.
#'
#' @section Values:
#' `n/a` is missing. A row of descriptions or units is left out, and does not
#' turn numbers into text. A labelled column from SPSS or Stata becomes a factor
#' if every value has a label.
#'
#' @param x Networks; for `node_data()` also a fit.
#' @param value A data frame, the path of a text file or spreadsheet, or `NULL`.
#'   It replaces the table.
#' @param by `NULL`, or a string: the column of ids or node names, or
#'   `"position"`.
#' @return A data frame with one row a subject and `id` first, or one row a node
#'   and `node` first, in the order of `x`. Subjects without names are numbered.
#' @family data
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' head(subject_data(x))
#' head(node_data(x))
#' @export
subject_data <- function(x) {
  check_given()
  check_networks(x)
  ids <- as.character(subject_labels(x, seq_len(nrow(x))))
  list2DF(c(list(id = ids), x$subject_table), nrow(x))
}

#' @rdname subject_data
#' @export
node_data <- function(x) {
  check_given()
  check_object(x, c("networks", "edge_embedding"), "networks or a fit", "x")
  require_nodes(x$layout, "A node table")
  layout_nodes(x$layout)
}

# The node table of a layout.
# `layout` (a layout with nodes).
layout_nodes <- function(layout) {
  list2DF(c(list(node = layout$nodes), layout$node_table))
}

# `table` (data frame, or `NULL` for none).
with_subject_table <- function(x, table, by = NULL) {
  check_networks(x)
  if (is.null(table)) {
    return(with_fields(x, subject_table = NULL))
  }
  table <- match_subject_table(table, x$subjects, nrow(x), by)
  with_fields(x,
    subjects = x$subjects %||% if (!is_row_count(table$id)) table$id,
    subject_table = if (ncol(table) > 1) table[-1]
  )
}

# Add columns to the subject table, or replace those of the same names.
# `frame` (data frame in the order of `x`).
add_subject_columns <- function(x, frame) {
  columns <- as.list(x$subject_table)
  frame <- tidy_table(frame)
  names(frame)[names(frame) == "id"] <- "id.1"
  columns[names(frame)] <- frame
  with_fields(x,
    subject_table = if (length(columns) > 0) list2DF(columns, nrow(x))
  )
}

with_node_table <- function(x, table, by = NULL) {
  layout <- check_networks(x)$layout
  require_nodes(layout, "A node table")
  layout$node_table <- NULL
  if (!is.null(table)) {
    nodes <- if (layout$named_nodes) layout$nodes
    table <- match_node_table(table, nodes, length(layout$nodes), by)
    if (!identical(table$node, layout$nodes)) {
      layout <- rename_nodes(layout, table$node)
    }
    if (ncol(table) > 1) layout$node_table <- table[-1]
  }
  with_fields(x, layout = layout)
}

# The subject tables of several networks, one below the other.
# `parts` (list of networks).
bind_subject_tables <- function(parts) {
  tables <- lapply(parts, function(part) part$subject_table)
  names <- unique(unlist(lapply(tables, names)))
  if (length(names) == 0) {
    return(NULL)
  }
  list2DF(lapply(stats::setNames(nm = names), function(name) {
    columns <- lapply(tables, `[[`, name)
    known <- !vapply(columns, function(column) all(is.na(column)), NA)
    model <- c(columns[known], Filter(Negate(is.null), columns))[[1]]
    columns[!known] <- lapply(parts[!known], function(part) {
      model[rep(NA_integer_, nrow(part))]
    })
    # c() would turn a factor beside text into its codes.
    if (length(unique(vapply(columns, is.factor, NA))) > 1) {
      columns <- lapply(columns, as.character)
    }
    do.call(c, unname(columns))
  }))
}

people_of <- function(x) {
  find_people(x$subjects %||% rep(NA_character_, nrow(x)), x$subject_table)
}
