#' Read regional time series
#'
#' Reads each subject's time points x regions, from the files and folders that
#' [read_networks()] takes, and from CIFTI-2's `.ptseries.nii` and AFNI's
#' `.netts`. Files are found, named and ordered in the same way.
#'
#' A header such as ABIDE's `#2001 #2002` gives the region names. A column of
#' times is dropped if it rises in equal steps (in under 20 rows, only the first
#' column), or if it is named like `time` or `TR` and its values are no signal.
#' A spreadsheet's error (`#DIV/0!`) becomes `NA`, and a last line that is cut
#' short is left out; both give a warning. A symmetric matrix is refused.
#'
#' A table with a column of subjects holds their series one below the other.
#' Columns with one value a subject go to the subject table. Another column
#' that has only a few codes or whole numbers, or never falls, gives a warning.
#'
#' A stack is time points x regions x subjects in MATLAB and R, and has the
#' subjects first in NumPy and HDF5. Unless the time points are then the most,
#' or ids beside it tell, `subjects_first` is asked for.
#'
#' @inheritParams read_networks
#' @param ... Must be empty.
#' @param transpose Flag or `NULL`: is each row a region? By default it is where
#'   the rows have regions' names. Without names, series that look transposed
#'   give a warning. CIFTI-2 and `.netts` fix their own orientation.
#' @param subjects_first Flag or `NULL`: do the subjects of a stack run along
#'   its first dimension, rather than its last?
#' @return A list of numeric matrices, named by subject. It carries the tables
#'   of subjects and regions to [connectivity()]; a part of the list does not.
#' @family data
#' @examples
#' folder <- system.file("extdata", "timeseries", package = "acerl")
#' series <- read_timeseries(folder)
#' series[[1]][1:3, 1:4]
#' @export
read_timeseries <- function(files, ..., pattern = NULL, variable = NULL,
                            sep = NULL, dec = NULL, header = NULL,
                            row_names = NULL, encoding = NULL, sheet = NULL,
                            transpose = NULL, subjects_first = NULL,
                            reader = NULL) {
  check_given()
  check_no_dots(...)
  settings <- file_settings(
    "auto", variable, sep, dec, header, row_names, encoding, sheet,
    subjects_first, transpose,
    series = TRUE, reader = reader
  )
  found <- files_to_read(files, pattern, series_search(settings))
  read <- read_each(found, settings, series_source, function(count, fetch) {
    unlist(lapply(seq_len(count), function(i) {
      source <- fetch(i)
      stats::setNames(source$data, source$names)
    }), recursive = FALSE)
  })
  warn_orientation(read$result)
  series <- lapply(read$result, `attr<-`, "settled", NULL)
  subjects <- subject_table_beside(found, names(series), length(series))
  labels <- study_regions(series) %||% colnames(series[[1]])
  nodes <- node_table_beside(
    found, labels, max(length(labels), ncol(series[[1]]))
  )
  regions <- paste(unique(range(vapply(series, ncol, 0L))), collapse = " to ")
  report_reading(
    cli::format_inline("{length(series)} series of {regions} regions"), found,
    setdiff(read$notes, "series"),
    list(subjects = subjects$path, regions = nodes$path)
  )
  structure(
    mark_sorted(series, read$given),
    subject_table = subject_table_of(read, subjects, names(series)),
    node_table = nodes$table
  )
}

series_search <- function(settings) {
  # What pipelines call the networks that they write beside the series.
  networks <- "_(rel|con)mat[.]|[.](netcc|pconn[.]nii)$|^roicorrelation"
  describe <- function(source) {
    list(grade = grades$data, sample = array_sample(source$data[[1]]))
  }
  new_search(settings, networks, "read_networks", series_source, describe)
}
