# The names of subjects and nodes that a container keeps beside its arrays.

# The variables with one value a subject, as a list of vectors.
#
# They are vectors such as `ids` beside a stack, or fields such as `s(i).id`.
# `count` (integer): the number of subjects.
subject_vectors <- function(choice, count) {
  owners <- leaf_field(choice$leaves, "owner")
  beside <- choice$beside
  groups <- split(beside, leaf_field(beside, "variable"))
  vectors <- lapply(groups, function(group) {
    own <- leaf_field(group, "owner")
    if (anyNA(own)) {
      return(leaf_vector(group[[1]]$value, count))
    }
    values <- lapply(group, function(leaf) leaf_vector(leaf$value, 1) %||% NA)
    if (!anyNA(owners)) unlist(values)[match(owners, own)]
  })
  Filter(function(values) !all(is.na(values)), vectors)
}

# The subjects' names and what else is known of them.
# `nodes` (integer): the number of nodes.
# `names` (character or `NULL`): those that the array gives them itself.
# Returns a list of their `names` and `columns`, both perhaps `NULL`, and the
# variables `used`.
subjects_beside <- function(choice, count, nodes, names = NULL) {
  own <- leaf_field(choice$leaves, "name")
  if (length(own) == count && !anyNA(own)) names <- own
  if (!is.null(names) || count == 1) {
    return(subjects_from_frame(choice, count, names))
  }
  vectors <- subject_vectors(choice, count)
  # As long as both, a vector belongs to the subjects only if it says so.
  owned <- leaf_field(choice$beside, "variable")[
    !is.na(leaf_field(choice$beside, "owner"))
  ]
  if (count == nodes) {
    variables <- as.character(names(vectors))
    vectors <- vectors[names_subjects(variables) | variables %in% owned]
  }
  key <- id_position(vectors)
  framed <- if (is.null(key)) subjects_from_frame(choice, count)
  if (!is.null(framed$names) || length(vectors) == 0) {
    return(framed)
  }
  columns <- vectors[setdiff(seq_along(vectors), key)]
  names(columns) <- make.unique(basename(names(columns)))
  list(
    names = if (!is.null(key)) id_text(vectors[[key]]),
    used = names(vectors),
    columns = if (length(columns) > 0) list2DF(columns)
  )
}

# Which vector holds the ids, or `NULL`.
#
# `subject_ids` does, and `subject_age` does not. Failing that, distinct text
# does if it is called `names`, or has digits throughout.
# `vectors` (named list).
id_position <- function(vectors) {
  names <- tolower(names(vectors))
  ending <- sprintf("(%s|id|name|label|list|code|number|file)s?$", holder_nouns)
  stated <- names_subjects(names) & grepl(ending, names)
  likely <- grepl("names?$", names) | vapply(vectors, function(values) {
    is.character(values) && all(grepl("[0-9]", values))
  }, NA)
  Find(function(k) {
    ids <- vectors[[k]]
    !anyNA(ids) && all(nzchar(ids)) && !anyDuplicated(ids) &&
      (is.character(ids) || all(is_whole(ids)))
  }, c(which(stated), which(likely)))
}

# The same from a data frame with ids, as in `list(networks, subjects)`.
subjects_from_frame <- function(choice, count, names = NULL) {
  for (leaf in choice$beside) {
    frame <- leaf$value
    if (!is.data.frame(frame)) next
    key <- which(is_id_name(names(frame)))[1]
    ids <- if (!is.na(key)) id_text(frame[[key]])
    rows <- match(names %||% ids, ids)
    if (length(rows) == count && !anyNA(rows) && !anyDuplicated(ids)) {
      return(list(
        names = ids[rows], used = leaf$variable,
        columns = if (ncol(frame) > 1) take_rows(frame[-key], rows)
      ))
    }
  }
  list(names = names)
}

# The leaf with the nodes' names for one array, or `NULL`.
#
# They are any distinct text with one entry a node. Words only break ties.
# QSIRecon keeps `aal_region_labels` beside `aal_count_connectivity`, for each
# atlas. So names go with the arrays whose paths start most like their own.
# `leaf` (one of its leaves).
# `nodes` (integer): the number of nodes.
node_leaf <- function(choice, leaf, nodes) {
  fitting <- Filter(function(other) {
    labels <- other$value
    is.character(labels) && length(labels) == nodes &&
      !names_subjects(other$variable)
  }, choice$beside)
  closeness <- vapply(fitting, function(other) {
    own <- shared_words(other$variable, leaf$variable)
    rival <- max(vapply(choice$rivals, shared_words, 0, other$variable))
    distinct <- !anyDuplicated(other$value) && all(nzchar(other$value))
    if (own >= rival && distinct) own else NA
  }, 0)
  variables <- leaf_field(fitting, "variable")
  hinted <- has_name(basename(variables), paste0(node_nouns, "|name|label"))
  usual <- match(variables, c("names", "name", "labels"))
  shared <- is.na(leaf_field(fitting, "owner"))
  best <- order(is.na(closeness), !hinted, -closeness, shared, usual)[1]
  if (!is.na(closeness[best])) fitting[[best]]
}

# How many words two paths share at their start.
# `a`, `b` (strings).
shared_words <- function(a, b) length(shared_start(strsplit(c(a, b), "[/_]")))

# Which variables gave names, and which text was left unused.
# `used` (character): variables.
label_notes <- function(choice, used) {
  text <- Filter(function(leaf) {
    is.character(leaf$value) && length(leaf$value) > 1 ||
      inherits(leaf$value, "unread_value")
  }, choice$beside)
  unused <- setdiff(leaf_field(text, "variable"), c(used, "names2"))
  c(
    if (length(choice$beside) > 0) {
      paste("variable", listing(c(choice$leaves[[1]]$variable, used), 3))
    },
    if (length(unused) > 0) paste(listing(unused, 3), "not used")
  )
}
