# Where a folder has several kinds of data: the `pattern` that chooses each.

# Each file's `kind`; and its `choice`, if subjects plainly have several.
# `from_folder` (flag): were they found rather than given?
# `excluded` (character): the paths that the user's pattern left out.
# `sample`: function from a position to that file's `measure_sample()`.
sort_kinds <- function(paths, from_folder, excluded, sample) {
  ids <- path_ids(paths)
  if (from_folder) warn_odd_files(paths, ids)
  if (all(is.na(ids))) ids <- rarest_words(paths, "[[:alnum:]]+")
  kinds <- file_kinds(paths, ids)
  verdict <- "subjects"
  if (length(unique(kinds)) > 1) {
    # `asd/s1_FA.csv` and `td/s1_FA.csv` are chosen together.
    inner <- file_kinds(paths, ids, paste(group_folders(paths), ids))
    nested <- length(unique(inner)) > 1
    if (nested) kinds <- inner
    verdict <- compare_kinds(paths, ids, kinds, nested, from_folder, sample)
  } else if (differ_by_letters(paths, sample)) {
    kinds <- gsub("[^[:alpha:]]", "", without_extension(basename(paths)))
    verdict <- "doubtful"
  }
  choices <- if (verdict != "subjects") kind_choices(paths, kinds, excluded)
  if (verdict == "doubtful") {
    caution("kinds", c(
      "Files with the same id were read as different subjects. If they are
       measures of one subject, choose one kind:", choice_lines(choices)
    ))
  }
  list(
    kind = shown_kinds(paths, kinds),
    choice = if (verdict == "measures") choices[match(kinds, unique(kinds))]
  )
}

shown_kinds <- function(paths, kinds) {
  ifelse(nzchar(kinds), kinds, file_extension(paths))
}

# Are files with one number, as `rN01` and `zN01`, unlike as no subjects are?
differ_by_letters <- function(paths, sample) {
  names <- without_extension(basename(paths))
  numbers <- trimws(gsub("[^0-9]+", " ", names))
  numbers[duplicated(names) | !nzchar(numbers)] <- NA
  twins <- which(numbers == numbers[anyDuplicated(numbers, NA)][1])
  are_unlike(lapply(utils::head(twins, most_measures), sample))
}

# What the files that share an id are to each other.
#
# They are one subject's if their values are unlike, or if they differ only in
# extension. Unless they show groups, BIDS's label or the names of measures say
# so too. Otherwise `left/s1.csv` and `right/s1.csv` may be one subject or two.
# Files that the user gave are always read.
# `nested` (flag): do the kinds differ in more than their folders?
# Returns `"measures"`, `"subjects"` or `"doubtful"`.
compare_kinds <- function(paths, ids, kinds, nested, from_folder, sample) {
  # For each id, one file of each kind.
  first <- !duplicated(paste(ids, kinds))
  owned <- split(which(first), ids[first])
  fullest <- utils::head(owned[[which.max(lengths(owned))]], most_measures)
  unlike <- are_unlike(lapply(fullest, sample))
  stems <- without_extension(paths)
  # Groups have folders, or prefixes as in `NYU_1` and `UCLA_1`.
  starts <- first_match("[[:alpha:]]+[-_ ][0-9]+$", stems)
  prefixed <- !anyDuplicated(c(NA, starts))
  apart <- prefixed | !nested
  # Among those, `MD` beside `BD` is a diagnosis.
  named <- named_as_measures(kinds, ifelse(apart, 1, 0.5))
  shared <- utils::head(owned[lengths(owned) > 1], comparison$ids)
  nth <- function(k) lapply(shared, function(files) sample(files[k]))
  # Where the values do not tell, prefixes are believed.
  groups <- !from_folder || apart &&
    are_strangers(nth(1), nth(2), prefixed & !named_as_measures(kinds))
  one_person <- anyDuplicated(stems) > 0 ||
    !groups && (named || all(grepl("^sub-", ids)))
  if (from_folder && (unlike || one_person)) {
    return("measures")
  }
  if (unlike || !groups || named) "doubtful" else "subjects"
}

# Templates for a message, in which `choices` is known.
choice_lines <- function(choices) {
  lines <- sprintf("{choices[%d]}", which(!is.na(choices)))
  c(
    stats::setNames(lines, rep("*", length(lines))),
    i = "Or choose by {.fn list_networks}, and give its table as {.arg files}:
         {.code subset(list_networks(folder), kind %in% c(chosen, NA))}.",
    i = "To read every file as a scan of its own, give
         {.code with(list_networks(folder), path[!use %in% FALSE])}."
  )
}

# Warn of `distances.csv` among `s1.csv`, `s2.csv` and so on.
warn_odd_files <- function(paths, ids) {
  odd <- is.na(ids) & mean(is.na(ids)) < 0.5 |
    odd_names(without_extension(paths))
  if (any(odd)) {
    caution("kinds", c(
      "Read {listing(paths[odd], 3)} among the subjects, though the other files
       are named differently.",
      i = "Choose the files with {.arg pattern} if that is wrong."
    ))
  }
}

# For each kind, a file of it and the argument that chooses it.
kind_choices <- function(paths, kinds, excluded) {
  vapply(utils::head(unique(kinds), most_measures), function(kind) {
    own <- kinds == kind
    first <- which(own)[1]
    tries <- kind_patterns(paths[first], kind)
    exact <- Find(function(try) {
      identical(matches(try, paths), own) && !any(matches(try, excluded))
    }, tries)
    advice <- if (is.null(exact)) {
      paste("the kind", listing(shown_kinds(paths[first], kind)))
    } else {
      sprintf("`pattern = %s`", encodeString(exact, quote = "\""))
    }
    example <- listing(short_paths(paths[first]))
    paste(advice, "for", sum(own), "like", example)
  }, "", USE.NAMES = FALSE)
}

# Patterns for the files like one, from the shortest to the strictest.
kind_patterns <- function(path, kind) {
  words <- strsplit(kind, " ", fixed = TRUE)[[1]]
  c(
    if (length(words) > 0) {
      c(
        words, paste(words, collapse = ".*"),
        paste0("(^|[/_.-])", words, "([/_.]|$)")
      )
    },
    paste0("^", literal(c(dirname(path), sub("/.*", "", path))), "/"),
    paste0("^", gsub("[0-9]+", "[0-9]+", literal(basename(path))), "$")
  )
}

# Which paths match a pattern, by their file's name or with their folders.
matches <- function(pattern, paths) {
  check_string(pattern)
  found <- tryCatch(
    grepl(pattern, basename(paths)) | grepl(pattern, paths),
    condition = identity
  )
  if (!is.logical(found)) refuse(pattern, "pattern", "a regular expression")
  found
}
