# Rows of assessments, taken out and bound together.

# The attributes that are tables with a column `method`, and the others.
method_tables <- c("predictions", "null", "pooled", "influence")
assessment_attributes <- c(
  method_tables, "measure", "train", "positive", "pooling", "unpaired",
  "against", "frozen", "layers"
)

#' @export
`[.outcome_assessment` <- function(x, ...) {
  result <- NextMethod()
  if (!is.data.frame(result)) {
    return(result)
  }
  # Rows remain an assessment; without its key columns a table is only that.
  whole <- all(c("split", "method", "error") %in% names(result))
  for (name in assessment_attributes) {
    attr(result, name) <- if (whole) attr(x, name)
  }
  if (!whole) class(result) <- "data.frame"
  result
}

#' @export
rbind.outcome_assessment <- function(...) {
  parts <- Filter(is.data.frame, list(...))
  settings <- Filter(Negate(is.data.frame), list(...))
  methods <- unlist(lapply(parts, function(part) unique(part$method)))
  keys <- unlist(lapply(parts, function(part) paste(part$split, part$method)))
  if (rlang::is_named(parts) && anyDuplicated(keys)) {
    parts <- Map(prefix_methods, parts, names(parts), list(methods))
  }
  bound <- do.call(rbind.data.frame, c(parts, settings))
  for (name in method_tables) attr(bound, name) <- bind_tables(parts, name)
  # Rows of one split's number are compared, so they must test the same subjects
  # on the same outcome.
  designs <- lapply(parts, function(part) {
    held <- attr(part, "predictions")
    observed <- held$observed[held$method == held$method[1]]
    list(unname(attr(part, "train")), observed, attr(part, "pooling"))
  })
  alike <- vapply(designs, function(a) isTRUE(all.equal(a, designs[[1]])), NA)
  splits <- unlist(lapply(parts, function(part) unique(part$split)))
  unpaired <- c(
    !all(alike) && anyDuplicated(splits) > 0, lapply(parts, attr, "unpaired")
  )
  attr(bound, "unpaired") <- if (any(unlist(unpaired))) TRUE
  bound
}

# An assessment with `label` before those of its methods that `methods` repeats.
prefix_methods <- function(part, label, methods) {
  rename <- function(table) {
    shared <- table$method %in% methods[duplicated(methods)]
    table$method[shared] <- paste0(label, ": ", table$method[shared])
    table
  }
  for (name in intersect(method_tables, names(attributes(part)))) {
    attr(part, name) <- rename(attr(part, name))
  }
  rename(part)
}

# One attribute of several assessments, with each part's own methods.
bind_tables <- function(parts, name) {
  tables <- unique(unname(lapply(parts, attr, name)))
  same_columns <- length(unique(lapply(tables, names))) == 1
  if (length(tables) == 1 || !same_columns) {
    return(if (same_columns) tables[[1]])
  }
  owned <- unique(unname(lapply(parts, function(part) {
    table <- attr(part, name)
    own <- table$method %in% part$method
    centres <- attr(table, "centres")[own, , drop = FALSE]
    structure(take_rows(table, which(own)), centres = centres)
  })))
  structure(
    do.call(rbind, owned),
    centres = do.call(rbind, lapply(owned, attr, "centres"))
  )
}

# Rows that repeat would pass for more splits, and shrink the standard errors.
check_one_assessment <- function(x) {
  if (isTRUE(attr(x, "unpaired"))) {
    refuse_bound("of different splits or outcomes")
  }
  if (anyDuplicated(paste(x$split, x$method))) {
    refuse_bound("whose methods have the same names")
  }
  x
}

# `which` is our own text.
refuse_bound <- function(which) {
  fail("assessment", c(
    "These rows are from assessments {which}, and cannot be summarised as one.",
    i = "Summarise each by itself. To compare them, give both the same
         {.arg splits}, and name them: {.code rbind(first = a, second = b)}."
  ))
}
