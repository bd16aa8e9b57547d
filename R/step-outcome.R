# An outcome must not be among the variables of a step.

# Refuse an outcome that a step kept or removed, and warn of one that is close.
check_untouched <- function(x, y, arg = "y", remedy = NULL) {
  remedy <- remedy %||% "Leave it out of that step."
  table <- subject_data(x)[-1]
  for (step in steps_of(layout_of(x))) {
    # The table may have lost the column since.
    learned_as <- variables_like(step, y)
    roles <- c(kept = "kept", removed = "removed")
    for (role in roles[lengths(step[roles]) > 0]) {
      same <- intersect(step[[role]], c(equal_columns(x, y), learned_as))
      if (length(same) > 0) {
        fail("outcome_in_step", c(
          "{.arg {arg}} is {listing(same)}, which {.fn {step$name}} {role}.",
          i = if (role == "kept") {
            "Keeping an outcome plants it in the data."
          },
          i = "{remedy}"
        ))
      }
      frame <- table[intersect(step[[role]], names(table))]
      warn_determined(frame, y, arg, step$name, role)
    }
  }
  invisible(y)
}

# A step knows its variables by a digest, since a fit holds no subject table. It
# is the MD5 of a text, and so the same under every version of every library.
variable_digest <- function(values) {
  codes <- variable_codes(values)
  if (is.null(codes)) NA_character_ else cli::hash_md5(toString(codes))
}

# The names of those variables of a step that were `y` when it was learned.
variables_like <- function(step, y) {
  codes <- variable_codes(y)
  if (is.null(codes)) {
    return(NULL)
  }
  if (is.null(step$signatures)) {
    return(names(which(step$digests == variable_digest(y))))
  }
  # Steps saved before format 4 hold rlang::hash() of the codes. Until rlang
  # 1.3.0, that was the XXH128 of these bytes, which hash_file() still gives.
  path <- withr::local_tempfile()
  writeBin(c(13L, length(codes), codes), path, endian = "little")
  hashes <- c(rlang::hash_file(path), rlang::hash(codes))
  names(step$signatures)[step$signatures %in% hashes]
}

# A variable goes with an outcome if it explains over this share of it, and
# does so beyond chance at this level.
planted <- list(share = 0.03, level = 0.01)

# `frame` (data frame of one variable).
goes_with <- function(frame, y) {
  design <- design_matrix(frame, design_levels(frame))
  share <- max(explained_share(design, outcome_matrix(y), FALSE))
  df <- c(ncol(design), nrow(design) - ncol(design) - 1)
  beyond_chance <- stats::qbeta(1 - planted$level, df[1] / 2, df[2] / 2)
  share > max(planted$share, beyond_chance)
}

# Warn of kept variables that go with the outcome. A step writes its estimate of
# their effect into test subjects as into the others, so it tells the outcome
# even if it was estimated from noise. `prepared` has the steps, and `x` and `y`
# are all subjects.
warn_planted <- function(prepared, x, y) {
  kept <- intersect(kept_variables(prepared), names(subject_data(x)))
  related <- Filter(function(name) {
    goes_with(table_columns(x, name, "prepare"), y)
  }, kept)
  if (length(related) > 0) {
    caution("planted", c(
      "{.fn harmonize} keeps {listing(related)}, which {cli::qty(related)}
       go{?es/} with {.arg y}. That writes {?it/them} into the test subjects, so
       even networks of pure noise would predict {.arg y}.",
      i = "Leave {cli::qty(related)}{?it/them} out of {.arg keep}."
    ))
  }
}

# Covariates that explain over this share of an outcome nearly determine it.
determined_share <- 0.8

# `frame`: data frame of covariates, or `NULL`.
# `step`, `role` (strings): the step's function, and what it did with them.
warn_determined <- function(frame, y, arg, step, role) {
  if (length(frame) == 0 || anyNA(frame)) {
    return(invisible())
  }
  design <- design_matrix(frame, design_levels(frame))
  share <- max(explained_share(design, outcome_matrix(y)), na.rm = TRUE)
  if (share > determined_share) {
    caution("confounded", "{listing(names(frame))}, which {.fn {step}} {role},
      nearly determine{cli::qty(ncol(frame))}{?s/} {.arg {arg}}
      ({round(100 * share)}% of its variance). The two cannot be told apart.")
  }
}
