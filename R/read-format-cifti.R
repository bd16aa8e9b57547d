# Parcellated CIFTI-2 (.pconn.nii, .ptseries.nii): a NIfTI-2 header, XML in an
# extension, then the matrix with its first dimension running fastest.

nifti_header_size <- 540
cifti_extension_code <- 32
nifti_types <- c(
  "2" = "u1", "4" = "i2", "8" = "i4", "16" = "f4", "64" = "f8", "256" = "i1",
  "512" = "u2", "768" = "u4", "1024" = "i8", "1280" = "u8"
)

open_cifti <- function(path, where, settings) {
  header <- nifti_header(read_bytes(path, where, nifti_header_size), where)
  # The XML comes first, so that a dense file is refused unread.
  top <- read_bytes(path, where, header$offset)
  maps <- cifti_maps(cifti_xml(top, header$endian, where), where)
  bytes <- read_bytes(path, where)
  claimed <- prod(header$size) * type_size(header$type)
  fitting <- maps$series | lengths(maps$names) == header$size
  if (claimed > length(bytes) - header$offset || !all(fitting)) {
    refuse_cifti(where)
  }
  data <- bytes[header$offset + seq_len(claimed)]
  values <- binary_numbers(data, header$type, header$endian)
  if (isTRUE(header$slope != 0)) values <- values * header$slope + header$shift
  values <- matrix(values, header$size[1], dimnames = maps$names)
  file_content(if (maps$series[2]) t(values) else values, oriented = TRUE)
}

refuse_cifti <- function(where) {
  fail("file", "{where} is truncated or damaged: it is no whole CIFTI-2 file.")
}

refuse_image <- function(where) {
  fail("format", c(
    "{where} is no CIFTI-2 matrix or series of parcels.",
    i = "Images and dense files must be parcellated first, as by
         {.code wb_command -cifti-parcellate}."
  ))
}

nifti_header <- function(bytes, where) {
  if (!begins_with(bytes[-(1:4)], "n+2")) refuse_image(where)
  if (length(bytes) < nifti_header_size) refuse_cifti(where)
  endian <- if (bytes[1] == 0) "big" else "little"
  field <- function(at, type, count = 1) {
    binary_numbers(bytes[at + seq_len(count * type_size(type))], type, endian)
  }
  dim <- field(16, "i8", 8)
  if (dim[1] != 6) refuse_image(where)
  header <- list(
    endian = endian, type = nifti_types[as.character(field(12, "i2"))],
    size = dim[6:7], offset = field(168, "i8"), slope = field(176, "f8"),
    shift = field(184, "f8")
  )
  if (is.na(header$type) || any(header$size < 1) ||
    header$offset < nifti_header_size) {
    refuse_cifti(where)
  }
  header
}

# Each extension is its size, its code and its content.
# `bytes` (raw): all that stands before the matrix.
cifti_xml <- function(bytes, endian, where) {
  at <- nifti_header_size + 4
  while (at + 8 <= length(bytes)) {
    tag <- binary_numbers(bytes[at + 1:8], "i4", endian)
    if (tag[1] <= 8 || at + tag[1] > length(bytes)) break
    if (tag[2] == cifti_extension_code) {
      xml <- bytes[at + 9:tag[1]]
      return(parse_xml(xml[xml != 0], where, "CIFTI-2"))
    }
    at <- at + tag[1]
  }
  refuse_cifti(where)
}

# For both dimensions: whether it is a `series`, and its parcels' `names`.
cifti_maps <- function(xml, where) {
  maps <- xml2::xml_find_all(xml, "/CIFTI/Matrix/MatrixIndicesMap")
  applies <- xml2::xml_attr(maps, "AppliesToMatrixDimension")
  used <- c(grep("0", applies)[1], grep("1", applies)[1])
  if (anyNA(used)) refuse_cifti(where)
  types <- xml2::xml_attr(maps, "IndicesMapToDataType")[used]
  series <- types %in% "CIFTI_INDEX_TYPE_SERIES"
  if (!all(series | types %in% "CIFTI_INDEX_TYPE_PARCELS") || all(series) ||
    !isTRUE(startsWith(xml2::xml_attr(xml, "Version"), "2"))) {
    refuse_image(where)
  }
  names <- lapply(used, function(k) {
    parcels <- xml2::xml_find_all(maps[[k]], "Parcel")
    if (length(parcels) > 0) xml2::xml_attr(parcels, "Name")
  })
  list(series = series, names = names)
}
