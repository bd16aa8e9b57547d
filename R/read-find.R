# The first stage of reading: which files, and what to call their subjects.

# Files that stand beside the data in a study's folder, by their base names.
bystanders <- paste0(
  "^(~[$].*|thumbs[.]db|desktop[.]ini)$|",
  "([.](json|md|rst|html?|pdf|png|jpe?g|svg|tiff?|log|ya?ml|toml|xml|bib|r|",
  "rmd|py|ipynb|m|sh|gii|mgz|mif|tck|trk|bval|bvec|docx?|zip|node|dset|roidat|",
  "head|brik)|(?<![.]pconn|[.]ptseries)[.]nii)([.]gz)?$"
)
# These are data only when the folder has nothing else.
side_tables <- paste0(
  "^(participants?|subjects|subject_?(ids?|list)|pheno.*|demograph.*|",
  "covariates|clinical|metadata|readme|changes|licen[cs]e|notes|labels|nodes|",
  "regions|coord.*|waytotal|.*_(sessions|scans|dseg|lut|labels|coverage|",
  "motion|outliers|design|events|qc)|.*confounds_(timeseries|regressors))",
  "([.]|$)"
)

#' The files to read, named by subject and in natural order
#' @param files Character: files, folders or zip archives.
#' @param other String: a pattern for the base names of other kinds of data.
#' @param merit Function from a path to one of the `merits`.
#' @param env Environment: archives stay unpacked until its function ends.
#' @return A list of the `paths`; each one's `rank` in the order given, which
#'   for a folder is by bytes; their group `folders` or `NULL`; the paths
#'   `passed` over; the paths `beside` them; and the flag `from_folder`.
#' @noRd
find_files <- function(files, pattern, other, merit, env = parent.frame()) {
  listed <- list_files(files, env)
  wanted <- rep(TRUE, nrow(listed))
  if (!is.null(pattern)) wanted <- matches(pattern, listed$relative)
  excluded <- !wanted & are_data_files(listed$path, other, FALSE)
  found <- wanted & listed$found
  wanted[found] <- are_data_files(listed$path[found], other, !is.null(pattern))
  if (!any(wanted)) {
    fail("file", c(
      "There are no data files in {listing(short_paths(files))}.",
      i = if (nrow(listed) > 0) {
        "Passed over {listing(basename(listed$path))}; check {.arg pattern}."
      }
    ))
  }
  from_folder <- any(listed$found)
  if (all(listed$found)) wanted[wanted] <- are_subjects(listed[wanted, ], merit)
  relative <- listed$relative[wanted]
  check_one_kind(relative, from_folder, listed$relative[excluded])
  paths <- listed$path[wanted]
  names(paths) <- name_subjects(paths, from_folder)
  rank <- natural_order(names(paths))
  list(
    paths = paths[rank], rank = rank, passed = listed$path[!wanted],
    folders = folder_column(relative)[rank],
    beside = if (from_folder) listed$path[!wanted] else neighbours(paths),
    from_folder = from_folder
  )
}

#' @return A data frame of each file's `path`, that path `relative` to what all
#'   share, and whether it was `found` rather than given.
#' @noRd
list_files <- function(files, env) {
  if (!is.character(files) || length(files) == 0 || anyNA(files)) {
    refuse(files, "files", "the paths of files or of a folder")
  }
  if (!all(file.exists(files))) {
    fail("file", "There is no file or folder
                  {listing(short_paths(files[!file.exists(files)]))}.")
  }
  for (k in which(file_extension(files) == "zip" & !dir.exists(files))) {
    folder <- file.path(
      withr::local_tempdir(.local_envir = env), basename(files[k])
    )
    unpack_zip(files[k], folder)
    files[k] <- folder
  }
  folders <- dir.exists(files) | !file.exists(files)
  inside <- list.files(files[folders], recursive = TRUE, full.names = TRUE)
  paths <- unname(c(files[!folders], inside[byte_order(inside)]))
  root <- shared_folder(c(files[folders], dirname(files[!folders])))
  shown <- iconv(enc2utf8(path.expand(paths)), "UTF-8", "UTF-8", sub = "?")
  data.frame(
    path = paths, found = seq_along(paths) > sum(!folders),
    relative = sub("^/+", "", ifelse(
      startsWith(shown, paste0(root, "/")), substring(shown, nchar(root) + 1),
      shown
    ))
  )
}

byte_order <- function(text) {
  order(iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte"), method = "radix")
}

#' The start that folders' paths share
#' @noRd
shared_folder <- function(folders) {
  parts <- strsplit(path.expand(unique(folders)), "/", fixed = TRUE)
  shared <- Reduce(function(a, b) {
    both <- seq_len(min(length(a), length(b)))
    a[both][cumsum(a[both] != b[both]) == 0]
  }, parts)
  paste(shared, collapse = "/")
}

#' The other files in the folder that holds all of some files
#' @noRd
neighbours <- function(paths) {
  others <- list.files(shared_folder(dirname(paths)), full.names = TRUE)
  others[!basename(others) %in% basename(paths)]
}

#' Which files could be data, by their names
#' @param asked Flag: did a pattern choose them, so that some must be?
#' @noRd
are_data_files <- function(paths, other, asked) {
  is_like <- function(pattern) {
    grepl(pattern, basename(paths), TRUE, perl = TRUE, useBytes = TRUE)
  }
  possible <- !is_like(bystanders)
  likely <- possible & !is_like(side_tables)
  tiers <- list(likely & !is_like(other), likely, possible)
  Find(any, tiers) %||% rep(asked, length(paths))
}

#' Which files are the subjects', and not summaries, strays or side files
#' @param listed Data frame from `list_files()`.
#' @noRd
are_subjects <- function(listed, merit) {
  paths <- listed$relative
  ids <- path_ids(paths)
  kept <- !are_summaries(paths, ids)
  # The best of a few, so that one damaged file does not condemn its kind.
  merit_of <- function(rows) {
    rows <- which(kept)[rows]
    some <- unique(rows[c(1, (length(rows) + 1) %/% 2, length(rows))])
    max(vapply(listed$path[some], merit, 0))
  }
  kept[kept] <- !are_strays(paths[kept], ids[kept], merit_of)
  kept[kept] <- !are_side_files(file_kinds(paths[kept], ids[kept]), merit_of)
  kept
}
