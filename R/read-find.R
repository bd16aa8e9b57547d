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

# The table of [list_networks()].
# `files` (character): files, folders or zip archives.
# `sought` (list): the `other` kind of data, as a pattern for base names and the
#   function that reads it `instead`; a function to `look` into a file, from
#   `file_judge()`; and whether there is a `reader`.
# `env` (environment): archives stay unpacked until its function ends, or with
#   `NULL` until R does.
# Returns its attribute `"rank"` is each row's place in the order given, which
# for a folder is by bytes, and `"from_folder"` is a flag.
find_files <- function(files, pattern, sought, env = parent.frame()) {
  listed <- list_files(files, env)
  sought$look <- opening_once(sought$look)
  why <- passing_reasons(listed, pattern, sought)
  used <- is.na(why)
  if (!any(used)) refuse_no_data(files, listed$path)
  from_folder <- any(listed$found)
  relative <- listed$relative[used]
  excluded <- why %in% "does not match the pattern" &
    are_data_files(listed$path, sought, FALSE)
  paths <- listed$path[used]
  kinds <- sort_kinds(
    relative, from_folder, listed$relative[excluded],
    function(i) sought$look(paths[i])$sample
  )
  undecided <- !is.null(kinds$choice)
  # Each kind is named as it would be alone.
  alone <- if (undecided) kinds$kind else integer(length(paths))
  ids <- unsplit(lapply(split(paths, alone), name_subjects, from_folder), alone)
  table <- data.frame(
    path = paths, use = if (undecided) NA else TRUE,
    why = kinds$choice %||% if (from_folder) "holds data" else "was given",
    kind = kinds$kind, id = ids, person = person_labels(ids),
    session = sub("^ses-", "", bids_entity(relative, "ses"))
  )
  table$folder <- folder_column(relative)
  rank <- natural_order(ids)
  beside <- if (!from_folder) neighbours(paths)
  others <- list(
    path = c(listed$path[!used], beside),
    use = logical(sum(!used, length(beside))),
    why = c(why[!used], rep("lies beside", length(beside)))
  )
  table <- data.table::rbindlist(list(table[rank, ], others), fill = TRUE)
  structure(as.data.frame(table), rank = rank, from_folder = from_folder)
}

# A function of a path that does not open a file again.
#
# It keeps only the first hundred, since a folder may have many strays.
opening_once <- function(look) {
  force(look)
  seen <- list()
  function(path) {
    found <- seen[[path]] %||% look(path)
    if (length(seen) < 100) seen[[path]] <<- found
    found
  }
}

# Why each file is passed over, or `NA`.
# `listed`: data frame from `list_files()`.
passing_reasons <- function(listed, pattern, sought) {
  why <- rep(NA_character_, nrow(listed))
  if (!is.null(pattern)) {
    why[!matches(pattern, listed$relative)] <- "does not match the pattern"
  }
  open <- which(is.na(why) & listed$found)
  data <- are_data_files(listed$path[open], sought, !is.null(pattern))
  data <- with_other_data(listed[open, ], data, sought)
  why[open[!data]] <- "is named like another kind of file"
  if (all(listed$found) && any(data)) {
    open <- open[data]
    ids <- path_ids(listed$relative[open])
    unlike <- are_summaries(listed$relative[open], ids)
    unlike[!unlike] <- are_strays(listed[open[!unlike], ], ids[!unlike], sought)
    why[open[unlike]] <- "is unlike the subjects' files"
  }
  why
}

# The files to read, where the subjects' may all be named as the other kind.
#
# If they hold that kind too, be it series or networks, it is an error.
# `data` (logical): the files that would be read by their names.
with_other_data <- function(listed, data, sought) {
  owned <- !is.na(stated_ids(listed$relative))
  other <- owned & grepl(sought$other, basename(listed$path), TRUE, perl = TRUE)
  hold_data <- function(files) {
    any(merits_of(utils::head(listed$path[files], 5), sought) == merits$data)
  }
  if (!any(other) || any(owned & data) || hold_data(data)) {
    return(data)
  }
  if (!hold_data(other)) {
    fail("file", c(
      "The subjects' files, such as {listing(listed$relative[other], 1)}, seem
       to hold another kind of data.",
      i = "Read them with {.fn {sought$instead}}."
    ))
  }
  other
}

# `paths` (character): all that were passed over.
refuse_no_data <- function(files, paths) {
  owned <- paths[!is.na(stated_ids(basename(paths)))]
  foreign <- unlist(lapply(foreign_formats(), `[[`, "extensions"))
  for (path in owned[file_extension(owned) %in% setdiff(foreign, "json")]) {
    open_file(path, file_settings())
  }
  fail("file", c(
    "There are no data files in {listing(short_paths(files))}.",
    i = if (length(paths) > 0) {
      "Passed over {listing(basename(paths))}; check {.arg pattern}."
    },
    i = if (length(paths) > 0) reader_advice
  ))
}

# Returns a data frame of each file's `path`, that path `relative` to what all
# share, and whether it was `found` rather than given.
list_files <- function(files, env) {
  if (!is.character(files) || length(files) == 0 || anyNA(files)) {
    refuse(files, "files", "the paths of files or of a folder")
  }
  if (!all(file.exists(files))) {
    fail("file", "There is no file or folder
                  {listing(short_paths(files[!file.exists(files)]))}.")
  }
  for (k in which(file_extension(files) == "zip" & !dir.exists(files))) {
    home <- tempfile("archive")
    if (!is.null(env)) withr::defer(unlink(home, recursive = TRUE), env)
    folder <- file.path(home, basename(files[k]))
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

# The start that folders' paths share.
shared_folder <- function(folders) {
  parts <- strsplit(path.expand(unique(folders)), "/", fixed = TRUE)
  paste(shared_start(parts), collapse = "/")
}

# The other files in the folder that holds all of some files.
neighbours <- function(paths) {
  others <- list.files(shared_folder(dirname(paths)), full.names = TRUE)
  others[!basename(others) %in% basename(paths)]
}

# Which files could be data: by their names, or by what the user's reader takes.
# `asked` (flag): did a pattern choose them, so that some must be?
are_data_files <- function(paths, sought, asked) {
  is_like <- function(pattern) {
    grepl(pattern, basename(paths), TRUE, perl = TRUE, useBytes = TRUE)
  }
  possible <- !is_like(bystanders)
  if (sought$reader) {
    # One file speaks for all with its extension.
    endings <- file_extension(paths)
    first <- order(is_like(side_tables), is.na(stated_ids(basename(paths))))
    first <- first[!duplicated(endings[first])]
    merit <- merits_of(paths[first], sought)
    possible <- endings %in% endings[first][merit == max(merit, 0)]
  }
  likely <- possible & !is_like(side_tables)
  # A plain `participants.tsv` is no subject's file, and is spared the look.
  aside <- which(possible & !likely & grepl("[0-9]|sub-", basename(paths)))
  if (length(aside) > 0) {
    likely <- with_like_contents(paths, likely, aside, sought)
  }
  tiers <- list(likely & !is_like(sought$other), likely, possible)
  Find(any, tiers) %||% rep(asked, length(paths))
}

# The likely files, and those that hold the same though named as side tables.
#
# So does `phenobarbital01.csv` beside `saline01.csv`. Any table of numbers
# passes for a series, so that must have an id of its own.
# `likely` (logical).
# `aside` (integer): the others.
with_like_contents <- function(paths, likely, aside, sought) {
  names <- basename(paths)
  ids <- path_ids(names)
  own <- !ids %in% c(NA, ids[likely])
  usual <- utils::head(paths[likely][order(is.na(ids[likely]))], 1)
  sample_of <- function(path) sought$look(path)$sample
  kinds <- gsub("[0-9]+|^.*_(?=[[:alpha:]])", "", names[aside], perl = TRUE)
  for (kind in split(aside, kinds)) {
    sample <- sample_of(paths[kind[1]])
    fit <- isFALSE(sample$series) || isTRUE(sample$series) && all(own[kind])
    likely[kind] <- fit &&
      !are_unlike(c(lapply(usual, sample_of), list(sample)))
  }
  likely
}
