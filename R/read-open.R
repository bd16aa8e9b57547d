# The second stage of reading: from one file to what it holds.
#
# A format's `open(path, where, settings)` returns `file_content()`. It knows
# nothing of networks or series. To add a format, write that function in a file
# `read-format-*.R`, and list it in `file_formats()`.

# `open` (function, as above), `extensions` (character, in lower case).
# `opening` (string or `NULL`): a pattern for the file's first bytes, which
#   counts for more than its extension.
file_format <- function(open, extensions = NULL, opening = NULL) {
  list(open = open, extensions = extensions, opening = opening)
}

# The formats that are read. The first that fits is taken, and else text.
file_formats <- function() {
  list(
    mat73 = file_format(open_mat73, NULL, "^MATLAB 7[.]"),
    mat = file_format(open_mat, "mat", "^MATLAB 5[.]0"),
    hdf5 = file_format(open_hdf5, c("h5", "hdf5"), "^\\x89HDF"),
    npy = file_format(open_npy, "npy", "^\\x93NUMPY"),
    npz = file_format(
      open_npz, "npz", "(?s)^PK\\x03\\x04.{26}[^\\x01-\\x1f]*[.]npy"
    ),
    xlsx = file_format(open_sheet, "xlsx", "^PK\\x03\\x04|^\\xd0\\xcf\\x11"),
    rds = file_format(open_rds, "rds", "^X\n\\x01\\x01\\x01"),
    cifti = file_format(open_cifti, "nii", "(?s)^.{4}n[+]2"),
    netcc = file_format(open_netcc, "netcc", "^#.*Number of network ROIs"),
    netts = file_format(open_netts, "netts"),
    graphml = file_format(open_graphml, "graphml", "(?s)^<.*<graphml"),
    gml = file_format(open_gml, "gml"),
    gexf = file_format(open_gexf, "gexf"),
    networkx = file_format(open_networkx, NULL, networkx_opening),
    text = file_format(open_text)
  )
}

foreign_format <- function(name, remedy, extensions, opening = NULL) {
  refusal <- function(path, where, settings) {
    fail("format", c(
      "{where} is {name}, which is not read.",
      i = "{remedy}", i = reader_advice
    ))
  }
  file_format(refusal, extensions, opening)
}

# The formats that are only named, each with its remedy.
foreign_formats <- function() {
  list(
    foreign_format(
      "a Python pickle",
      "In Python, export a graph with networkx.write_graphml(), or an array with
       numpy.save().",
      c("pkl", "pickle", "gpickle"), "^\\x80[\\x02-\\x05]"
    ),
    foreign_format(
      "a Matrix Market file", "Use Matrix::readMM(), then as_networks().",
      "mtx", "^%%MatrixMarket"
    ),
    foreign_format(
      "an R workspace", "Use load(), then as_networks().", c("rdata", "rda")
    ),
    foreign_format(
      "a tar archive", "Unpack it with untar(), and read the folder.",
      c("tar", "tgz")
    ),
    foreign_format(
      "a GIFTI file",
      "In Python, export it with numpy.save() of nibabel's darrays[0].data.",
      "gii"
    ),
    foreign_format(
      "of a format", "Export it as delimited text.", c("ods", "parquet", "json")
    )
  )
}

# This many bytes tell a file's format.
opening_size <- 1024

# The entry of the table of formats that fits a file, as a list of one.
format_of <- function(path, where) {
  bytes <- read_bytes(path, where, opening_size)
  extension <- file_extension(path)
  # FSL and DPABI write text under the name .mat.
  if (extension == "mat" && !has_zero_byte(bytes)) extension <- "txt"
  # Patterns see a zero byte as a one, since strings hold no zeros.
  opening <- rawToChar(replace(bytes, bytes == 0, as.raw(1)))
  opens <- function(format) {
    !is.null(format$opening) &&
      grepl(format$opening, opening, perl = TRUE, useBytes = TRUE)
  }
  ends <- function(format) extension %in% format$extensions
  foreign <- foreign_formats()
  own <- file_formats()
  c(
    Filter(ends, foreign), Filter(opens, c(own, foreign)), Filter(ends, own),
    own["text"]
  )[1]
}

# Returns `file_content()`, and `where`: how messages call the file.
open_file <- function(path, settings) {
  where <- file_label(path)
  file <- if (is.null(settings$reader)) {
    open_alike(path, where, settings)
  } else {
    open_with_reader(path, where, settings$reader)
  }
  if (is.null(file)) {
    format <- if (is.null(settings$format)) {
      format_of(path, where)
    } else {
      file_formats()[settings$format]
    }
    file <- format[[1]]$open(path, where, settings)
    file$notes <- file$notes %||% names(format)
  }
  file$where <- where
  file
}

# `reader` (the user's function).
open_with_reader <- function(path, where, reader) {
  value <- rlang::try_fetch(reader(path), error = function(error) {
    fail("file", "{where} made {.arg reader} fail.", parent = error)
  })
  if (!is_table(value) && !is_numeric_like(value) && !is_graph(value)) {
    fail("type", "{.arg reader} must give a matrix, an array or a data frame,
      but gave {.cls {class(value)[1]}} for {lower_first(where)}.")
  }
  file_content(value, notes = "by reader")
}

# Check the arguments that say how to read a file.
# `series` (flag): are the files time series? Those may end in a cut line, and
#   have a spreadsheet's errors for gaps.
file_settings <- function(format = "auto", variable = NULL, sep = NULL,
                          dec = NULL, header = NULL, row_names = NULL,
                          encoding = NULL, sheet = NULL, subjects_first = NULL,
                          transpose = NULL, series = FALSE, reader = NULL) {
  if (!is.null(reader) && !is.function(reader)) {
    refuse(reader, "reader", "a function of a path")
  }
  forms <- c("matrix", "edgelist", "wide")
  formats <- names(file_formats())
  format <- check_choice(format, c("auto", forms, formats))
  if (identical(sep, "")) sep <- " "
  if (!is.null(sep) &&
    !(is_string(sep) && grepl("^[^[:alnum:].\"\r\n]$", sep))) {
    refuse(sep, "sep", "one punctuation mark, a tab or a space")
  }
  known <- function(name) {
    !inherits(try(iconv("", name, "UTF-8"), TRUE), "try-error")
  }
  if (!is.null(encoding) && !known(check_string(encoding))) {
    refuse(encoding, "encoding", "one of iconvlist()")
  }
  list(
    form = if (format %in% forms) format,
    format = if (format %in% formats) format,
    variable = optional(variable, check_string), sep = sep,
    dec = optional(dec, check_choice, c(".", ",")),
    header = optional(header, check_flag),
    row_names = optional(row_names, check_flag), encoding = encoding,
    sheet = optional(
      sheet, if (is.numeric(sheet)) check_count else check_string
    ),
    subjects_first = optional(subjects_first, check_flag),
    transpose = optional(transpose, check_flag), series = series,
    reader = reader, memory = new.env(parent = emptyenv())
  )
}
