# MATLAB 7.3: HDF5, in which an attribute gives each variable's class, and cells
# are references to arrays in a hidden group.

open_mat73 <- function(path, where, settings) {
  require_package("hdf5r", "Reading MATLAB 7.3 files")
  # Each array takes more bytes than this, unless references repeat it.
  least_bytes <- 16
  arrays <- 0
  budget <- unpacking_budget(file.size(path), where)
  value_of <- function(object, depth) {
    on.exit(if (depth > 0) object$close())
    check_depth(depth, where)
    arrays <<- arrays + 1
    if (arrays * least_bytes > file.size(path)) refuse_mat(where)
    inner <- function(member) value_of(member, depth + 1)
    if (inherits(object, "H5D")) {
      mat73_dataset(object, inner, budget, where)
    } else {
      mat73_group(object, inner, where)
    }
  }
  variables <- with_hdf5(
    path, where, "a MATLAB 7.3 file", function(file) value_of(file, 0),
    remedy = "In MATLAB, save it again with '-v7'."
  )
  mat_content(variables, where)
}

# `object` (an object of hdf5r).
mat73_attribute <- function(object, name) {
  name <- paste0("MATLAB_", name)
  if (object$attr_exists(name)) hdf5r::h5attr(object, name)
}

# A struct or a sparse matrix.
# `group` (an `H5Group` or `H5File`).
# `inner`: function from an object inside it to that object's value.
mat73_group <- function(group, inner, where) {
  members <- group$ls()
  names <- members$name[members$link.type == "H5L_TYPE_HARD"]
  names <- stats::setNames(nm = names[!startsWith(names, "#")])
  fields <- lapply(names, function(name) inner(group[[name]]))
  rows <- if (!inherits(group, "H5File")) mat73_attribute(group, "sparse")
  if (is.null(rows)) {
    return(fields)
  }
  size <- c(as.double(rows), length(fields$jc) - 1)
  compressed_columns(size, c(fields$ir), c(fields$jc), c(fields$data), where)
}

# Numbers, text, a cell array, or one field of a struct array.
mat73_dataset <- function(dataset, inner, budget, where) {
  is_text <- identical(mat73_attribute(dataset, "class"), "char")
  if (!is.null(mat73_attribute(dataset, "empty"))) {
    return(if (is_text) "" else numeric())
  }
  if (!is.null(mat73_attribute(dataset, "object_decode"))) {
    return(object_value())
  }
  type <- as.character(dataset$get_type()$get_class())
  if (type == "H5T_COMPOUND") {
    return(complex_value())
  }
  if (type == "H5T_REFERENCE") {
    budget(8 * prod(dataset$dims))
    return(cell_list(lapply(dataset$read()$dereference(), inner), dataset$dims))
  }
  values <- dataset_array(dataset, budget, where)
  if (is_text) codes_text(matrix(values, nrow(values))) else values
}
