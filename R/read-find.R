# The first stage of reading: which files, and what to call their subjects.

# The table of [list_networks()].
# `files` (character): files, folders or zip archives.
# `search`: list from `new_search()`.
# `env` (environment): archives stay unpacked until its function ends, or with
#   `NULL` until R does.
# The attribute `"rank"` is each row's place in the order given, which for a
# folder is by bytes, and `"from_folder"` is a flag.
find_files <- function(files, pattern, search, env = parent.frame()) {
  listed <- list_files(files, env)
  unmatched <- logical(nrow(listed))
  if (!is.null(pattern)) unmatched <- !matches(pattern, listed$relative)
  why <- ifelse(unmatched, "does not match the pattern", NA)
  # Advice must not name a pattern that would bring these back.
  excluded <- if (any(unmatched)) {
    named <- apply_file_rules(file_rules()[naming_rules], listed, search)
    listed$relative[unmatched & is.na(named)]
  }
  # A file that was given is always read, and need not be like those found.
  rules <- file_rules()
  if (!all(listed$found)) rules[comparing_rules] <- NULL
  search$has_pattern <- !is.null(pattern)
  judged <- !unmatched & listed$found
  why[judged] <- apply_file_rules(rules, listed[judged, ], search)
  used <- is.na(why)
  if (!any(used)) refuse_no_data(files, listed$path)
  from_folder <- any(listed$found)
  relative <- listed$relative[used]
  paths <- listed$path[used]
  kinds <- sort_kinds(
    relative, from_folder, as.character(excluded),
    function(i) search$inspect(paths[i])$sample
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
