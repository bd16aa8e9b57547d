#' See which files would be read, and as whom
#'
#' [read_networks()] and [read_timeseries()] first decide which files hold data,
#' and whose each is. This shows that decision as a table. Print it, edit it or
#' write your own, and give it to either reader in place of the folder.
#'
#' A table of your own needs only the column `path`. Its rows are read in their
#' order. Without `id`, subjects are named by `person` and `session`, or else by
#' their files. Its other columns join [subject_data()]. Rows that are not used
#' are still searched for tables of subjects and of nodes.
#'
#' @inheritParams read_networks
#' @param files Character: files, folders or zip archives. An archive is
#'   unpacked into R's temporary folder.
#' @param ... Arguments of the reader, such as `variable` or `reader`. Some
#'   files are opened, to see what they hold.
#' @param series Flag: look for time series rather than networks?
#' @return A data frame with one row a file:
#' * `path`.
#' * `use`: will it be read? `NA` where subjects have files of several kinds, of
#'   which you must choose one.
#' * `why`: the reason, or for `NA` how to choose that kind.
#' * `kind`: what tells it from the subject's other files, or its extension.
#' * `id`, `person` and `session`: the subject's name, whose scan it is, and
#'   which. A file that holds many subjects names them itself.
#' * `folder`, if subjects are grouped in folders.
#' @family data
#' @examples
#' found <- list_networks(system.file("extdata", "study", package = "acerl"))
#' head(found[-1])
#' found$use[found$id %in% "sub-02"] <- FALSE
#' read_networks(found)
#' @export
list_networks <- function(files, ..., pattern = NULL, series = FALSE) {
  check_given()
  arguments <- list(...)
  own <- rlang::names2(arguments) %in% names(formals(file_settings))
  settings <- do.call(
    file_settings, c(arguments[own], series = check_flag(series))
  )
  settings$reading <- do.call(reading_options, arguments[!own])
  settings$reading["backing"] <- list(NULL)
  search <- if (series) series_search(settings) else networks_search(settings)
  find_files(files, pattern, search, NULL)
}
