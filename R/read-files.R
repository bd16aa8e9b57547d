# Which files to read, and what to call their subjects.

# Files that stand beside the data in a study's folder, by their base names.
bystanders <- paste0(
  "^(~[$].*|thumbs[.]db|desktop[.]ini)$|",
  "[.](json|md|rst|html?|pdf|png|jpe?g|svg|tiff?|log|ya?ml|toml|xml|bib|r|rmd|",
  "py|m|sh|nii|gii|mgz|mif|tck|trk|bval|bvec|docx?)([.]gz)?$"
)
# These are data only when the folder has nothing else.
side_tables <- paste0(
  "^(participants?|subjects|pheno.*|demograph.*|covariates|clinical|metadata|",
  "readme|changes|licen[cs]e|notes|labels|nodes|regions|coord.*|waytotal|",
  ".*_(sessions|scans|dseg|lut|labels|coverage|motion|outliers|design|events))",
  "([.]|$)"
)

#' The files to read, named by subject and in natural order
#' @param files Character: files, or one or more folders.
#' @param pattern String or `NULL`.
#' @param other String: a pattern for the base names of other kinds of data.
#' @return A list of the `paths`, the files `passed` over, and whether the order
#'   of the given files was `changed`.
#' @noRd
find_files <- function(files, pattern, other) {
  if (!is.character(files) || length(files) == 0 || anyNA(files)) {
    refuse(files, "files", "the paths of files or of a folder")
  }
  if (!all(file.exists(files))) {
    fail("file", "There is no file or folder
                  {listing(short_paths(files[!file.exists(files)]))}.")
  }
  folders <- dir.exists(files)
  inside <- list.files(files[folders], recursive = TRUE, full.names = TRUE)
  paths <- c(files[!folders], inside)
  wanted <- if (is.null(pattern)) {
    !paths %in% inside | paths %in% data_files(inside, other)
  } else {
    matches(pattern, basename(paths))
  }
  if (!any(wanted)) {
    fail("file", c(
      "There are no data files in {listing(short_paths(files))}.",
      i = if (length(paths) > 0) {
        "Passed over {listing(basename(paths))}; check {.arg pattern}."
      }
    ))
  }
  passed <- unique(basename(paths[!wanted]))
  paths <- unname(paths[wanted])
  names(paths) <- name_subjects(paths, any(folders))
  sorted <- natural_order(names(paths))
  list(
    paths = paths[sorted], passed = passed[natural_order(passed)],
    changed = !any(folders) && is.unsorted(sorted)
  )
}

#' @param pattern What the user gave.
#' @param names Character.
#' @noRd
matches <- function(pattern, names) {
  check_string(pattern)
  found <- tryCatch(grepl(pattern, names), condition = identity)
  if (!is.logical(found)) refuse(pattern, "pattern", "a regular expression")
  found
}

#' @param paths Character: the files in a folder.
#' @inheritParams find_files
#' @noRd
data_files <- function(paths, other) {
  is_like <- function(pattern) {
    grepl(pattern, basename(paths), ignore.case = TRUE)
  }
  possible <- !is_like(bystanders)
  likely <- possible & !is_like(side_tables) & !is_like(other)
  paths[if (any(likely)) likely else possible]
}

#' Subject names: the BIDS label, else the file's stem, else its folder
#' @param paths Character.
#' @param from_folder Flag: were they found rather than given?
#' @noRd
name_subjects <- function(paths, from_folder) {
  full <- file.path(normalizePath(dirname(paths), "/"), basename(paths))
  if (anyDuplicated(full)) {
    fail("file", "{file_label(paths[anyDuplicated(full)])} is given twice.")
  }
  stems <- sub("[.][[:alnum:]]*[[:alpha:]][[:alnum:]]*$", "", sub(
    "[.](gz|bz2|xz)$", "", basename(full),
    ignore.case = TRUE
  ))
  labels <- bids_labels(full)
  folders <- distinct_folders(full)
  if (!is.null(labels) && !anyDuplicated(labels)) {
    return(labels)
  }
  if (!anyDuplicated(stems) && (is.null(labels) || !from_folder)) {
    return(stems)
  }
  if (is.null(labels) && !anyDuplicated(folders)) {
    return(folders)
  }
  clash <- labels %||% if (any(nzchar(folders))) folders else stems
  same <- paths[clash == clash[anyDuplicated(clash)]]
  fail("file", c(
    "Several files belong to one subject: {listing(short_paths(same), 3)}.",
    i = "Choose one kind of file with {.arg pattern}."
  ))
}

#' `sub-01`, with the session, task or run where a subject has several files
#' @param paths Character.
#' @return Character, or `NULL` unless every file has a subject label.
#' @noRd
bids_labels <- function(paths) {
  entity <- function(key) {
    # The last mention, in the file's name or in the three folders above it.
    pattern <- paste0(
      "^.*[/_](", key, "-[[:alnum:]]+)([_.][^/]*)?(/[^/]+){0,3}$"
    )
    ifelse(grepl(pattern, paths), sub(pattern, "\\1", paths, perl = TRUE), NA)
  }
  labels <- entity("sub")
  if (anyNA(labels)) {
    return(NULL)
  }
  for (key in c("ses", "task", "acq", "dir", "run")) {
    part <- entity(key)
    if (anyDuplicated(labels) && length(unique(part)) > 1) {
      labels <- ifelse(is.na(part), labels, paste(labels, part, sep = "_"))
    }
  }
  labels
}

#' Each file's folder, less the parts that all folders share
#' @param paths Character.
#' @noRd
distinct_folders <- function(paths) {
  parts <- strsplit(dirname(paths), "/", fixed = TRUE)
  shared <- Reduce(intersect, parts)
  vapply(parts, function(part) {
    paste(part[!part %in% shared], collapse = "_")
  }, "")
}
