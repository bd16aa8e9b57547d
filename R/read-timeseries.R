#' Read regional time series
#'
#' Each file holds one subject's time points x regions, as text (such as ABIDE's
#' `.1D`), a spreadsheet, `.npy`, `.mat` or `.rds`. Files are found, named and
#' ordered as in [read_networks()]. A header such as `#2001 #2002` gives the
#' region names, and a leading column of times or labels is dropped. A last line
#' that is cut short is left out, with a warning that names it.
#'
#' @inheritParams read_networks
#' @param ... Must be empty.
#' @return A list of numeric matrices, named by subject.
#' @seealso [connectivity()] to turn them into networks.
#' @examples
#' folder <- system.file("extdata", "timeseries", package = "acerl")
#' series <- read_timeseries(folder)
#' series[[1]][1:3, 1:4]
#' @export
read_timeseries <- function(files, ..., pattern = NULL, variable = NULL,
                            sep = NULL, dec = NULL, header = NULL,
                            row_names = NULL, encoding = NULL, sheet = NULL) {
  check_no_dots(...)
  settings <- file_settings(
    "auto", variable, sep, dec, header, row_names, encoding, sheet
  )
  found <- find_files(files, pattern, other = "_(rel|con)mat[.]")
  notes <- NULL
  bar <- cli::cli_progress_bar("Reading series", total = length(found$paths))
  series <- lapply(found$paths, function(path) {
    file <- open_file(path, settings, cut_last = TRUE)
    values <- if (is.null(file$table)) {
      object_series(file, settings$variable)
    } else {
      table_series(file$table, settings)
    }
    if (min(dim(values)) < 2) {
      fail("shape", "{file$where} needs at least 2 time points and 2 regions,
                     and has {nrow(values)} x {ncol(values)}.")
    }
    named <- if (!is.null(colnames(values))) "header"
    notes <<- union(notes, c(file$notes, named))
    cli::cli_progress_update(id = bar)
    values
  })
  regions <- paste(unique(range(vapply(series, ncol, 0L))), collapse = " to ")
  report_reading(paste("series of", regions, "regions"), found, notes)
  series
}

#' @inheritParams table_source
#' @noRd
table_series <- function(table, settings) {
  used <- used_columns(table)
  table <- promote_header(table, settings, has_region_numbers)
  leading <- utils::head(used, 2)
  times <- "^(|t|tr|time.*|index|volume|frame|sub-brick)$"
  labels <- vapply(table$columns[leading], names_time_points, NA) |
    grepl(times, table$header[leading] %||% "region", ignore.case = TRUE)
  if (!is.null(settings$row_names)) labels <- c(settings$row_names, FALSE)
  columns <- setdiff(used, leading[cumprod(labels) == 1])
  values <- table_numbers(table, columns)
  if (!is.null(table$header)) {
    colnames(values) <- check_node_names(table$header[columns], table$where)
  }
  values
}

#' Is a column text, other than a region's values with a unit after them?
#' @param cells A column.
#' @noRd
names_time_points <- function(cells) {
  is_label_column(cells) &&
    mean(grepl("^[-+(]?[0-9]*[.,][0-9]+\\D*$", cells)) < 0.5
}

#' Is the first row rising whole numbers, above fractions?
#' @inheritParams table_source
#' @noRd
has_region_numbers <- function(table) {
  used <- used_columns(table)
  row <- table$first[used]
  if (!looks_numeric(row[1])) row <- row[-1]
  length(row) > 1 && are_numbered(row) && !is.unsorted(plain_numbers(row)) &&
    !all(is_whole(table$columns[[used[length(used)]]]))
}

#' @param file List from `open_file()`.
#' @param variable String or `NULL`.
#' @noRd
object_series <- function(file, variable) {
  value <- file$object
  if (is.list(value) && !is.data.frame(value)) {
    tables <- names(value)[vapply(value, is_numeric_table, NA)]
    value <- value[[choose_variable(tables, variable, file$where)]]
  }
  if (!is_table(value)) {
    fail("shape", "{file$where} must hold one table of time points x regions.")
  }
  numeric_table(value, file$where)
}
