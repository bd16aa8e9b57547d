#' Read networks from the files that pipelines write
#'
#' `read_networks("folder")` is usually enough. It detects the kind of file, the
#' encoding, separator, header, row names and triangle, and says in one line
#' what it found. Where a file could be read in two ways it stops, and names the
#' argument that settles it.
#'
#' @section Layouts:
#' * **Text matrices**, also gzipped, as from MRtrix, FSL, XCP-D, DSI Studio,
#'   pandas, R and NumPy. They may have names, comments, titles and empty rows.
#'   One triangle is mirrored.
#' * **Edge lists**: `from to weight`, perhaps with a subject column. Absent
#'   edges are 0, and the nodes are the union over subjects.
#' * **Wide tables**: one row a subject, an id column, one column an edge.
#' * **`.mat`**, versions 4 to 7, with the R.matlab package, as from CONN and
#'   DSI Studio. CONN's `Z` is cut to its square part by name.
#' * **`.npy`**: one matrix or a stack, in C or Fortran order.
#' * **`.xlsx`**: any text layout, with the readxl package.
#' * **`.rds`**: what [as_networks()] takes, or a list that holds it.
#'
#' Matrices then follow the rules of [as_networks()]: the diagonal is dropped,
#' and nodes are aligned by name and never padded. Missing values are kept, with
#' a warning that names the subjects and nodes.
#'
#' In an edge list, node numbers are names: they may start at 0 or 1 and have
#' gaps. Add nodes without any edge through `nodes`. The limits are 99,999 for a
#' node number, 5,000 nodes, and \eqn{2 \times 10^9} weights in all.
#'
#' @section Subjects:
#' A subject is named by its BIDS label (`sub-01`, with the session or run if it
#' has several files), else by its file, else by its folder. Files and table
#' rows are put in natural order, `sub-2` before `sub-10`, in every locale; a
#' stack keeps its own order. Name an outcome by subject, and it is matched.
#'
#' Folders are searched recursively. Participants tables, JSON sidecars, images
#' and the like are passed over, and listed.
#'
#' @param files Character: files, or a folder.
#' @param format String: `"auto"`; a layout, `"matrix"`, `"edgelist"` or
#'   `"wide"`; or a kind of file, `"text"`, `"mat"`, `"npy"`, `"xlsx"` or
#'   `"rds"`.
#' @param ... Arguments of [as_networks()], such as `transform`, `symmetrize`,
#'   `directed` and `nodes`.
#' @param pattern String or `NULL`: a regular expression. Only files whose base
#'   names match are read.
#' @param variable String or `NULL`: the variable of a `.mat` file, the element
#'   of a list in an `.rds` file, or the weight column of an edge list.
#' @param sep,dec Strings or `NULL`: the separator and the decimal mark. With
#'   `dec` given, the other mark may group thousands.
#' @param header,row_names Flags or `NULL`: do the first row and the first
#'   column hold names?
#' @param encoding String or `NULL`. Text without a byte-order mark that is not
#'   UTF-8 is taken for Windows-1252, or refused if it does not look Western.
#' @param sheet String, integer or `NULL`: the sheet of a spreadsheet.
#' @param subjects_first Flag or `NULL`: is a stack subjects x nodes x nodes?
#' @return Networks; see [networks]. A progress bar shows when reading takes
#'   over two seconds.
#' @seealso [summary.networks()] for a quality report, [read_timeseries()] for
#'   regional signals.
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' x
#' summary(x)
#' @export
read_networks <- function(files, format = "auto", ..., pattern = NULL,
                          variable = NULL, sep = NULL, dec = NULL,
                          header = NULL, row_names = NULL, encoding = NULL,
                          sheet = NULL, subjects_first = NULL) {
  settings <- file_settings(
    format, variable, sep, dec, header, row_names, encoding, sheet,
    subjects_first
  )
  settings$reading <- reading_options(...)
  settings$reading$backing <- local_backing(settings$reading$backing)
  found <- find_files(files, pattern, other = "timeseries|[.]1d$")
  paths <- found$paths
  settings$several <- length(paths) > 1
  notes <- NULL
  bar <- cli::cli_progress_bar("Reading networks", total = length(paths))
  result <- combine_sources(length(paths), settings$reading, function(i) {
    file <- open_file(paths[[i]], settings)
    source <- if (is.null(file$table)) {
      object_source(file, settings, names(paths)[i])
    } else {
      table_source(file$table, settings, names(paths)[i])
    }
    notes <<- union(notes, c(source$kind, file$notes, source$notes))
    cli::cli_progress_update(id = bar)
    c(source, where = file$where)
  })
  x <- finish_networks(result$networks, settings$reading)
  notes <- c(notes, sprintf("%s triangle mirrored", result$mirrored))
  report_reading(
    cli::format_inline(
      "{nrow(x)} subject{?s} with {length(layout_of(x)$nodes)} nodes"
    ),
    found, notes
  )
  warn_gaps(x)
  x
}

#' Join the content of all files, which must be of one kind
#' @param count Integer.
#' @param reading List from `reading_options()`.
#' @param fetch Function from a position to a source: a list with its `kind`,
#'   `where`, and matrix `items`, edge `lists` or `networks`.
#' @return As `stack_matrices()`.
#' @noRd
combine_sources <- function(count, reading, fetch) {
  first <- fetch(1)
  content <- function(i, part) {
    source <- if (i == 1) first else fetch(i)
    if (source$kind != first$kind) {
      fail("format", c(
        "{source$where} has another layout ({source$kind}) than
         {lower_first(first$where)} ({first$kind}).",
        i = "Choose the files with {.arg pattern}, or set {.arg format}."
      ))
    }
    source[[part]]
  }
  if (first$kind == "matrix") {
    return(stack_matrices(count, reading, function(i) content(i, "items")))
  }
  if (first$kind == "edge list") {
    lists <- lapply(seq_len(count), content, "lists")
    return(stack_edge_lists(unlist(lists, recursive = FALSE), reading))
  }
  parts <- lapply(seq_len(count), content, "networks")
  list(networks = if (count == 1) parts[[1]] else do.call(c, parts))
}

#' @param what String: what was read.
#' @param found List from `find_files()`.
#' @param notes Character: what was detected.
#' @noRd
report_reading <- function(what, found, notes) {
  if (found$changed) notes <- c(notes, "files put in natural order")
  notify(c(
    "Read {what} from {length(found$paths)} file{?s}
     ({paste(notes, collapse = ', ')}).",
    i = if (length(found$passed) > 0) {
      "Passed over {listing(found$passed, 3)}; choose files with
       {.arg pattern}."
    }
  ))
}

#' Name the subjects and nodes with missing values, and the empty subjects
#' @param x Networks.
#' @noRd
warn_gaps <- function(x) {
  if (!has_gaps(x)) {
    return(invisible())
  }
  report <- summary(x)
  caution("missing", c(
    "{report$missing} weight{?s} {?is/are} missing (NA), in subject
     {listing(names(report$missing_by_subject))}, most of all at node
     {listing(names(report$missing_by_node), 3)}.",
    x = if (length(report$empty_subjects) > 0) {
      "Subject {listing(report$empty_subjects)} is empty."
    },
    i = "See {.fn summary} and {.fn na.omit}, or fit with
         {.code missing = \"mean\"}."
  ))
}
