# Wide tables: one row a subject, one column an edge.

#' @inheritParams table_source
#' @noRd
wide_source <- function(table, settings, name) {
  table <- promote_header(table, settings, has_numbered_header)
  used <- used_columns(table)
  # An index without a name may stand before the ids.
  index <- if (identical(table$header[used[1]], "")) used[1]
  id <- id_column(table, used, index, settings$row_names)
  edges <- setdiff(used, c(id, index))
  weights <- table_numbers(table, edges)
  colnames(weights) <- table$header[edges]
  if (is.null(id) && ncol(weights) == 1) weights <- t(unname(weights))
  if (!is.null(id)) rownames(weights) <- filled_cells(table, id)
  repeated <- anyDuplicated(rownames(weights))
  if (repeated > 0) {
    fail("subjects", "{table$where}, line {table$lines[repeated]}, repeats the
                      subject {listing(rownames(weights)[repeated])}.")
  }
  totals <- grep("^(total|sum|mean|average)s?$", rownames(weights), TRUE)
  if (length(totals) > 0 && nrow(weights) > 1) {
    fail("subjects", "{table$where}, line {table$lines[totals[1]]}, is a summary
                      and not a subject. Remove it, or rename it.")
  }
  source <- wide_matrix_source(weights, settings, name, table$where)
  rows <- natural_order(rownames(weights) %||% character())
  if (is.unsorted(rows)) {
    source$networks <- source$networks[rows, ]
    source$notes <- "rows put in natural order"
  }
  source
}

#' The column that names the subjects, or `NULL`
#' @inheritParams is_edgelist
#' @param index Integer or `NULL`: a first column without a name.
#' @param row_names Flag or `NULL`: what the user said.
#' @noRd
id_column <- function(table, used, index, row_names) {
  if (!is.null(row_names)) {
    return(if (row_names) used[1])
  }
  labels <- if (is_label_column(table$columns[[used[1]]])) used[1]
  found <- c(used[is_id_name(table$header[used])], index, labels)
  if (length(found) > 0) found[1]
}

#' A source from a subjects x edges matrix
#' @param weights Double matrix.
#' @inheritParams table_source
#' @param where String: how messages call the file.
#' @noRd
wide_matrix_source <- function(weights, settings, name, where) {
  x <- tryCatch(
    networks_from_table(weights, settings$reading, keep_dimnames = FALSE),
    acerl_error_shape = function(error) {
      fail("shape", "{where} is no table of subjects x edges.", parent = error)
    }
  )
  if (is.null(subject_names(x)) && nrow(x) == 1) {
    x <- with_subject_names(x, name)
  }
  list(kind = "wide table", networks = x)
}
