# HDF5, as h5py writes it. Links to other places or files are not followed.

open_hdf5 <- function(path, where, settings) {
  require_package("hdf5r", "Reading HDF5 files")
  tree <- with_hdf5(path, where, "an HDF5 file", function(file) {
    found <- file$ls(recursive = TRUE)
    found <- found[found$link.type == "H5L_TYPE_HARD", ]
    found <- found[found$obj_type == "H5I_DATASET", ]
    values <- Map(function(name, type, dims) {
      size <- rev(text_numbers(strsplit(dims, " x ", fixed = TRUE)[[1]]))
      if (type == "H5T_STRING") {
        # hdf5r fails on accents in text that is declared to be ASCII.
        tryCatch(c(hdf5_array(file, name, path, where)), error = function(e) {
          unread("damaged text", "Save it again as UTF-8.")
        })
      } else if (type %in% c("H5T_FLOAT", "H5T_INTEGER", "H5T_ENUM")) {
        deferred(size, function() {
          with_hdf5(path, where, "an HDF5 file", function(file) {
            # hdf5r reverses the dimensions.
            aperm(hdf5_array(file, name, path, where))
          })
        })
      } else {
        unread(paste("of the type", type), "Save it as a plain array.")
      }
    }, found$name, as.character(found$dataset.type_class), found$dataset.dims)
    stats::setNames(values, found$name)
  })
  file_content(tree, row_major = TRUE)
}

#' Call a function on an open file; the library's errors become ours
#' @param kind String: what the file is taken for.
#' @param f Function of an `H5File`.
#' @noRd
with_hdf5 <- function(path, where, kind, f, remedy = NULL) {
  damaged <- function(error) {
    if (inherits(error, "acerl_error")) stop(error)
    fail("file", c(
      "{where} cannot be read as {kind}: it may be truncated or damaged.",
      i = remedy
    ))
  }
  file <- tryCatch(hdf5r::H5File$new(path, "r"), error = damaged)
  on.exit(file$close())
  tryCatch(f(file), error = damaged)
}

#' @param parent An `H5File` or `H5Group`.
#' @noRd
hdf5_array <- function(parent, name, path, where) {
  dataset <- parent[[name]]
  on.exit(dataset$close())
  dataset_array(dataset, path, where)
}

#' A dataset as an array of doubles or text, in R's order of dimensions
#' @param dataset An `H5D`.
#' @noRd
dataset_array <- function(dataset, path, where) {
  size <- as.double(dataset$dims)
  if (length(size) == 0) size <- 1
  check_unpacked(8 * prod(size), file.size(path), where)
  if (dataset$get_create_plist()$get_external_count() > 0) {
    fail("format", "{where} keeps its data in other files, which are not read.")
  }
  if (prod(size) == 0) {
    return(array(0, size))
  }
  values <- dataset$read(flags = hdf5r::h5const$H5TOR_CONV_INT64_FLOAT_FORCE)
  if (is.character(values)) {
    text <- vapply(values, function(one) bytes_text(charToRaw(one)), "")
    return(array(trimws(text), size))
  }
  # h5py writes flags as an enumeration.
  if (is.factor(values)) values <- as.character(values) == "TRUE"
  array(as.double(values), size)
}
