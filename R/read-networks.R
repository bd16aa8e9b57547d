#' Read networks from the files that pipelines write
#'
#' `read_networks("folder")` is usually enough. It detects the kind of file, the
#' encoding, separator, header, row names and triangle, and says in one line
#' what it found. Where a file could be read in two ways it stops, and names the
#' argument that settles it.
#'
#' @section Formats:
#' | Files | From | Needs |
#' |---|---|---|
#' | Delimited text, also gzip, bzip2 or xz | MRtrix, FSL, XCP-D, pandas | |
#' | `.xlsx`, `.xls` | | readxl |
#' | `.mat`, versions 4 to 7 | CONN, DSI Studio, QSIRecon, DPABI | |
#' | `.mat` 7.3, `.h5`, `.nc` | MATLAB, giga_connectome, MNE | hdf5r |
#' | `.npy`, `.npz`, `.rds` | | |
#' | `.pconn.nii` (CIFTI-2) | HCP, XCP-D | xml2 |
#' | `.netcc`, `.grid` | AFNI | |
#' | `.graphml`, `.gexf` | networkx, Connectome Mapper, Gephi | xml2 |
#' | `.gml` | | igraph |
#' | Edge lists with attributes in braces | networkx | |
#'
#' For any other format, give a `reader`.
#'
#' A `.zip` archive is read like a folder, and its checksums are checked. A file
#' that would unpack to over 256 MB and over 200 times its size is refused.
#' HDF5 files may be compressed with gzip, but not with h5py's lzf. In text, a
#' line that starts with `#` or `%` outside quotes is a comment; one that looks
#' like a row gives a warning.
#'
#' @section Layouts:
#' * **Matrices** follow the rules of [as_networks()]: the diagonal is dropped,
#'   one triangle is mirrored, and nodes are aligned by name, whatever its case
#'   and spacing. Where files differ in their nodes, give `nodes = "common"` or
#'   `"all"`. Missing values are kept, with a warning.
#' * **Edge lists**: `from to weight`, perhaps with columns for the subject, the
#'   session and covariates. Under other names, the ends are the neighbouring
#'   columns that hold the same nodes, and the subjects are the column that
#'   makes the pairs unique. Absent edges are 0, and the nodes are the union
#'   over subjects; add others through `nodes`. Node numbers are names, up to
#'   99,999. The limits are 5,000 nodes, and without `backing`
#'   \eqn{2 \times 10^9} weights.
#' * **Wide tables**: one row a subject, one column an edge. Other columns go to
#'   the subject table. Without a column named for the ids, a column of distinct
#'   codes names the subjects, and the rows keep their order. A row may also
#'   hold the diagonal, which is dropped if it is constant or `nodes` shows it,
#'   or a whole matrix. A first or last row that is the sum or the mean of the
#'   others is refused. Any other row that is named like a summary (`Total`, or
#'   a word among `s1`, `s2`, ...) is read as a subject, with a warning.
#'   Columns that are counted (`e1`, `e2`, ...) are put in that order. Those
#'   named neither so nor for pairs may be regions and not edges: ten or more
#'   give a warning, unless `format = "wide"`.
#' * **Containers** (MATLAB, HDF5, `.npz`, `.rds`) hold one subject or many: a
#'   stack, cells, a struct array, or one variable or group for each id. Ids and
#'   node names that are stored beside the data are used. If several arrays
#'   could be the data, the error lists their paths, and you choose one with
#'   `variable`. CONN's `Z` is cut to its square part by name.
#'
#' @section Folders:
#' [list_networks()] shows every choice that is described here, and lets you
#' overrule it.
#'
#' Folders are searched with all their subfolders. Images, reports, time series,
#' a group mean and the like are passed over, and a message lists them. A file
#' whose name stands alone among numbered ones is read, with a warning.
#'
#' A subject is named by its BIDS label (`sub-01`, with the session or run if it
#' has several files), else by its file, its folder, or both. Files and table
#' rows are put in natural order, `sub-2` before `sub-10`, in every locale; a
#' container keeps its own order.
#'
#' A table beside the files with a name like `participants.tsv` or
#' `phenotypes.csv` becomes [subject_data()] if its ids match, and so do BIDS's
#' tables of sessions. One like `regions.tsv`, `*_dseg.tsv` or `*.node` becomes
#' [node_data()]. Folders of groups, such as `controls` and `patients`, become
#' the column `folder`.
#'
#' @section Measures or subjects:
#' Two files with the same id, such as `a/s1.csv` and `b/s1.csv`, may hold two
#' people or two measures of one person. Their values are compared to find out.
#' They are different measures if they have different numbers of nodes, if only
#' one holds whole numbers, if the typical weight of one is over ten times that
#' of the other, or if one is the Fisher z of the other. So are files that
#' differ only in their extension. So too, unless they are of groups, are files
#' with the same BIDS label or the usual names of measures (`FA`, `partial`,
#' `gsr`). Of folders and prefixes all must have such names, since `MD` beside
#' `BD` is a diagnosis. Reading then stops, and the error says how to choose
#' a kind.
#'
#' Otherwise the files are read as different subjects, and a warning says so.
#' To confirm that reading, give the table of [list_networks()] in place of the
#' folder. There is no warning if the names count scans (`run1`, `run2`), nor
#' for folders or prefixes (`NYU_1`, `UCLA_1`) that turn out to be groups. For
#' that, five ids are looked at: in groups, a network is no more like the other
#' one with its id than like the rest. With fewer ids, prefixes are taken for
#' groups. So are words such as `controls` and `patients`, however many.
#'
#' Up to 12 arrays in one container are compared in the same way, unless their
#' names all have a digit, as ids do, or a list of subjects is stored with them.
#'
#' @param files Character: files, folders or zip archives. Or a data frame of
#'   files, like that of [list_networks()].
#' @param format String: `"auto"`; a layout, `"matrix"`, `"edgelist"` or
#'   `"wide"`; or a kind of file, such as `"text"`, `"mat"` or `"netcc"`.
#' @param ... Arguments of [as_networks()], such as `transform`, `symmetrize`,
#'   `directed`, `nodes` and `backing`. With `backing`, one file at a time is
#'   held in memory.
#' @param pattern String or `NULL`: a regular expression. Only files that match,
#'   by their name or their path within the folder, are read.
#' @param variable String or `NULL`: the path of an array in a container, such
#'   as `"result/matrix"`, or just its end; a block of a `.netcc` file; or the
#'   attribute or column with the weights. A star stands for the subjects, as in
#'   `"*/connectome"`.
#' @param sep,dec Strings or `NULL`: the separator and the decimal mark. With
#'   `dec` given, the other mark may group thousands.
#' @param header,row_names Flags or `NULL`: do the first row and the first
#'   column hold names?
#' @param encoding String or `NULL`. Text without a byte-order mark that is not
#'   UTF-8 is taken for Windows-1252, or refused if it does not look Western.
#' @param sheet String, integer or `NULL`: the sheet of a spreadsheet.
#' @param subjects_first Flag or `NULL`: is a stack subjects x nodes x nodes?
#'   Give it also to read a stack for each subject as that subject's runs.
#' @param reader `NULL`, or a function from a path to a matrix, an array or a
#'   data frame. It reads any format that is not listed here.
#' @return Networks; see [networks]. A progress bar shows when reading takes
#'   over two seconds.
#' @seealso [summary.networks()] for a quality report, [read_timeseries()] for
#'   regional signals.
#' @family data
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' x
#' summary(x)
#' @export
read_networks <- function(files, format = "auto", ..., pattern = NULL,
                          variable = NULL, sep = NULL, dec = NULL,
                          header = NULL, row_names = NULL, encoding = NULL,
                          sheet = NULL, subjects_first = NULL, reader = NULL) {
  check_given()
  settings <- file_settings(
    format, variable, sep, dec, header, row_names, encoding, sheet,
    subjects_first,
    reader = reader
  )
  reading <- reading_options(...)
  reading$backing <- local_backing(reading$backing)
  settings$reading <- reading
  found <- files_to_read(files, pattern, networks_search(settings))
  read <- read_each(found, settings, networks_source, function(count, fetch) {
    combine_sources(count, reading, fetch)
  })
  x <- finish_networks(read$result$networks, reading)
  layout <- layout_of(x)
  subjects <- subject_table_beside(found, subject_names(x), nrow(x))
  nodes <- node_table_beside(
    found, if (layout$named_nodes) layout$nodes, length(layout$nodes)
  )
  table <- subject_table_of(read, subjects, subject_names(x))
  # Networks from an .rds file keep the tables that they have.
  if (!is.null(table) && ncol(subject_data(x)) == 1) {
    x <- with_subject_table(x, table)
  }
  if (!is.null(nodes) && ncol(node_data(x)) == 1) {
    x <- with_node_table(x, nodes$table)
  }
  report_reading(
    cli::format_inline(
      "{nrow(x)} subject{?s} with {length(layout$nodes)} nodes"
    ),
    found, c(read$notes, sprintf("%s triangle mirrored", read$result$mirrored)),
    list(subjects = subjects$path, nodes = nodes$path)
  )
  warn_gaps(x)
  mark_sorted(x, read$given %||% subject_names(x))
}

networks_search <- function(settings) {
  # What pipelines call the series that they write beside the networks.
  series <- "timeseries|[.](1d|netts|ptseries[.]nii)$|^roisignals"
  new_search(
    settings, series, "read_timeseries", networks_source, describe_networks
  )
}

# The last stage of reading: what a file's content means.
networks_source <- function(file, settings, name) {
  if (is.null(file$table)) {
    array_source(file, settings, name)
  } else {
    table_source(file$table, settings, name)
  }
}

# What `new_search()` learns of a file of networks.
describe_networks <- function(source) {
  # Side files can pass for a wide table, or for an edge list without weights.
  if (source$kind == "wide table") {
    row <- c(edge_weights(source$data, 1))
    sample <- measure_sample(row, length(row))
    return(list(grade = grades$possible, sample = sample))
  }
  first <- source$data[[1]]
  if (is.function(first)) {
    first <- tryCatch(first(), acerl_error = function(error) NULL)
  }
  doubtful <- "no weights" %in% source$notes
  list(
    grade = if (doubtful) grades$possible else grades$data,
    sample = array_sample(first[["value"]]) %||% measure_sample(first$weight)
  )
}

# Join the content of all files, which must be of one kind.
# `fetch`: function from a position to a `new_source()`, with its `where`.
# Returns as `stack_matrices()`.
combine_sources <- function(count, reading, fetch) {
  first <- fetch(1)
  content <- function(i) {
    source <- if (i == 1) first else fetch(i)
    if (source$kind != first$kind) {
      fail("format", c(
        "{source$where} has another layout ({source$kind}) than
         {lower_first(first$where)} ({first$kind}).",
        i = "Choose the files with {.arg pattern}, or set {.arg format}."
      ))
    }
    source$data
  }
  switch(first$kind,
    "matrix" = stack_matrices(count, reading, content),
    "edge list" = stack_edge_lists(count, reading, content),
    "wide table" = list(networks = stack_networks(count, reading, content))
  )
}

# Name the subjects and nodes with missing values, and the empty subjects.
warn_gaps <- function(x) {
  missing <- edge_moments(x)$missing
  if (all(missing == 0)) {
    return(invisible())
  }
  gaps <- gap_report(x, missing, tally_weights(x))
  caution("missing", c(
    "{sum(missing)} weight{?s} {?is/are} missing (NA), in subject
     {listing(names(gaps$by_subject))}, most of all at node
     {listing(names(gaps$by_node), 3)}.",
    x = if (any(gaps$empty)) {
      "Subject {listing(subject_labels(x, which(gaps$empty)))} is empty."
    },
    i = "See {.fn summary} and {.fn na.omit}, or fit with
         {.code missing = \"mean\"}."
  ))
}
