# HDF5, as h5py writes it. Links to other places or files are not followed.

open_hdf5 <- function(path, where, settings) {
  require_package("hdf5r", "Reading HDF5 files")
  budget <- unpacking_budget(file.size(path), where)
  tree <- with_hdf5(path, where, "an HDF5 file", function(file) {
    found <- file$ls(recursive = TRUE)
    found <- found[found$link.type == "H5L_TYPE_HARD", ]
    found <- found[found$obj_type == "H5I_DATASET", ]
    values <- Map(function(name, type, dims) {
      size <- rev(text_numbers(strsplit(dims, " x ", fixed = TRUE)[[1]]))
      if (type == "H5T_STRING") {
        # hdf5r fails on accents in text that is declared to be ASCII.
        tryCatch(c(hdf5_array(file, name, budget, where)), error = function(e) {
          if (inherits(e, "acerl_error_limit")) stop(e)
          unread("damaged text", "Save it again as UTF-8.")
        })
      } else if (type == "H5T_ENUM" && sum(size > 1) < 2) {
        c(hdf5_array(file, name, budget, where))
      } else if (type %in% c("H5T_FLOAT", "H5T_INTEGER", "H5T_ENUM")) {
        deferred(size, function() {
          with_hdf5(path, where, "an HDF5 file", function(file) {
            # hdf5r reverses the dimensions.
            aperm(hdf5_array(file, name, budget, where))
          })
        })
      } else {
        unread(paste("of the type", type), "Save it as a plain array.")
      }
    }, found$name, as.character(found$dataset.type_class), found$dataset.dims)
    described <- utils::head(found$name[found$num_attrs > 0], most_described)
    c(
      stats::setNames(values, found$name),
      unlist(lapply(described, label_attributes, file), recursive = FALSE)
    )
  })
  file_content(tree, row_major = TRUE)
}

# The attributes of this many datasets are looked at.
most_described <- 5

# A dataset's lists of text, such as MNE's `node_names`, named by their paths.
label_attributes <- function(name, file) {
  dataset <- file[[name]]
  on.exit(dataset$close())
  titles <- hdf5r::h5attr_names(dataset)
  values <- lapply(titles, function(title) {
    tryCatch(hdf5r::h5attr(dataset, title), error = function(error) NULL)
  })
  names(values) <- sprintf("%s/%s", name, titles)
  Filter(function(value) is.character(value) && length(value) > 1, values)
}

# Call a function on an open file; the library's errors become ours.
# `kind` (string): what the file is taken for.
# `f` (function of an `H5File`).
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

# `parent` (an `H5File` or `H5Group`).
hdf5_array <- function(parent, name, budget, where) {
  dataset <- parent[[name]]
  on.exit(dataset$close())
  dataset_array(dataset, function(size) budget(size, name), where)
}

# A dataset as an array of doubles or text, in R's order of dimensions.
# `dataset` (an `H5D`).
# `budget`: function from `unpacking_budget()`.
dataset_array <- function(dataset, budget, where) {
  size <- as.double(dataset$dims)
  if (length(size) == 0) size <- dataset$get_space()$get_simple_extent_npoints()
  budget(8 * prod(size))
  storage <- dataset$get_create_plist()
  check_storage(storage, where)
  if (prod(size) == 0) {
    return(array(0, size))
  }
  values <- dataset$read(flags = hdf5r::h5const$H5TOR_CONV_INT64_FLOAT_FORCE)
  if (is.factor(values) || inherits(values, "factor_ext")) {
    labels <- as.character(values)
    # h5py writes flags as an enumeration.
    flags <- all(toupper(levels(values)) %in% c("FALSE", "TRUE"))
    values <- if (flags) toupper(labels) == "TRUE" else labels
  }
  if (is.character(values)) {
    text <- vapply(values, function(one) bytes_text(charToRaw(one)), "")
    return(array(trimws(text), size))
  }
  values <- array(as.double(values), size)
  if (as.character(storage$get_layout()) == "H5D_VIRTUAL") {
    check_sources(values, where)
  }
  values
}

# `storage` (an `H5P_DATASET_CREATE`).
check_storage <- function(storage, where) {
  if (storage$get_external_count() > 0) {
    fail("format", "{where} keeps its data in other files, which are not read.")
  }
  if (storage$get_nfilters() > 0 && !storage$all_filters_avail()) {
    fail("format", c(
      "{where} is compressed with a filter that HDF5 lacks here, such as lzf.",
      i = "Save it again with {.code compression = \"gzip\"}."
    ))
  }
}

# HDF5 fills a virtual dataset with one value wherever a source is absent.
check_sources <- function(values, where) {
  constant <- function(part) length(unique(c(part))) == 1
  filled <- constant(values) || length(dim(values)) > 1 &&
    any(apply(values, length(dim(values)), constant))
  if (filled) {
    fail("file", c(
      "{where} is a virtual dataset: its data are in other files, of which one
       seems to be absent.",
      i = "Put those files where they were, or read them instead."
    ))
  }
}
