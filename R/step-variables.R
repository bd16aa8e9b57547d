# What steps need of the subjects: complete weights, and columns of their table.

# The fewest new subjects from whom an unseen site's correction is taken.
unseen_site_subjects <- 10

# The moments of the edges, none of which may be missing.
# `name` (string): the step's function.
complete_moments <- function(x, name) {
  moments <- scan_weights(x)
  gappy <- which(moments$missing > 0)
  if (length(gappy) > 0) {
    lacking <- subject_labels(x, which(incomplete_subjects(x, gappy)))
    fail("missing", c(
      "{.fn {name}} needs every edge, but some are missing (NA) for subject
       {listing(lacking)}.",
      i = "Remove the subjects, edges or nodes with {.fn na.omit}."
    ))
  }
  moments
}

# Name variables after their columns of the subject table.
#
# A step finds them by these names in new data. Values that are no column
# become one.
# `frame`: data frame from `subject_frame()`.
# Returns a list of the networks `x` and the `frame`.
name_variables <- function(x, frame) {
  for (k in seq_along(frame)) {
    table <- subject_data(x)
    equal <- names(Filter(function(column) {
      (is.numeric(column) || !is.numeric(frame[[k]])) &&
        identical(id_text(column), id_text(frame[[k]]))
    }, table))
    equal <- setdiff(equal, names(frame)[-k])
    if (length(equal) == 0) {
      names(frame)[k] <- make.unique(c(names(table), names(frame)[k]))[
        ncol(table) + 1
      ]
      x <- add_subject_columns(x, frame[k])
    } else if (!names(frame)[k] %in% equal) {
      names(frame)[k] <- equal[1]
    }
  }
  list(x = x, frame = frame)
}

# The variables of a step, for the subjects that it is applied to.
# `columns` (character).
replay_variables <- function(step, x, columns) {
  absent <- setdiff(columns, names(subject_data(x)))
  if (length(absent) > 0) {
    fail("column", c(
      "{.fn {step$name}} needs {listing(absent)} of each new subject, and the
       subject table has no such column.",
      i = "Give networks, and add it with {.code subject_data(x) <- table}."
    ))
  }
  table_columns(x, columns, step$name)
}

# A subject who is alone at a site would be corrected to the mean network.
refuse_lone_levels <- function(frame) {
  for (name in names(Filter(Negate(is.numeric), frame))) {
    counts <- table(id_text(frame[[name]]))
    lone <- names(counts)[counts == 1]
    if (length(lone) > 0) {
      fail("site", c(
        "{listing(name)} has only one subject at {listing(lone)}, whose own
         network cannot be told from that effect.",
        i = "Drop such subjects with {.fn subset}, or merge small groups."
      ))
    }
  }
}

# The levels of a variable that were not in training, if they can be corrected.
# `values`: atomic vector, one a new subject.
# `known` (character): the levels of training.
# `name` (string): the variable.
unseen_levels <- function(values, known, name) {
  values <- id_text(values)
  unseen <- setdiff(values, trimws(known))
  few <- unseen[table(values)[unseen] < unseen_site_subjects]
  if (length(few) > 0) {
    fail("unseen", c(
      "{listing(name)} was never {listing(few)} in training, where it was
       {listing(known)}.",
      i = "An unseen site is corrected from its own subjects: give at least
           {unseen_site_subjects} of them at once."
    ))
  }
  if (length(unseen) > 0) {
    caution("unseen", c(
      "{listing(name)} was never {listing(unseen)} in training, so that
       correction comes from the new subjects themselves.",
      i = "It assumes the case mix of training: a clinic of patients would look
           average."
    ))
  }
  unseen
}

# Each edge's least-squares slopes on a design, as edges x columns.
# `x` (complete networks).
# `design`: matrix from `covariate_design()`.
edge_slopes <- function(x, moments, design) {
  if (ncol(design) == 0) {
    return(matrix(0, ncol(x), 0))
  }
  decomposition <- qr(scale(design, scale = FALSE))
  solver <- backsolve(qr.R(decomposition), t(qr.Q(decomposition)))
  view <- networks_view(x, seq_len(ncol(x)), moments$mean)
  slopes <- run_core(cpp_product, view, t(solver), TRUE)
  slopes[moments$variance == 0, ] <- 0
  slopes
}

# A block of weights less what the covariates add to its `edges`.
# `design`: matrix from `centred_design()`.
without_effects <- function(block, design, slopes, edges) {
  run_core(cpp_add_product, block, -design, t(slopes[edges, , drop = FALSE]))
}

# The variables that the steps of some networks took out.
# `as_groups` (flag): only those that a step took for labels?
removed_variables <- function(x, as_groups = FALSE) {
  field <- if (as_groups) "groups" else "removed"
  unique(unlist(lapply(steps_of(layout_of(x)), `[[`, field)))
}

# Those that they were told to keep.
kept_variables <- function(x) {
  unique(unlist(lapply(steps_of(layout_of(x)), `[[`, "kept")))
}

# Some variables of the steps as a data frame, with labels as text.
# `arg` (string): what needs them, for the error if one is gone.
# `columns` (character): some of them.
removed_frame <- function(x, arg, columns = removed_variables(x)) {
  frame <- table_columns(x, as.character(columns), arg)
  labels <- intersect(removed_variables(x, TRUE), columns)
  frame[labels] <- lapply(frame[labels], id_text)
  frame
}

# The design of those removed variables that the subject table still has whole.
removed_design <- function(x) {
  whole <- Filter(Negate(anyNA), subject_data(x))
  frame <- removed_frame(
    x, "steps", intersect(removed_variables(x), names(whole))
  )
  design_matrix(frame, design_levels(frame))
}
