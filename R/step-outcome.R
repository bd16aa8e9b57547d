# An outcome must not be among the variables of a step.

#' Refuse an outcome that a step kept or removed, and warn of one that is close
#' @noRd
check_untouched <- function(x, y, arg = "y", remedy = NULL) {
  remedy <- remedy %||% "Leave it out of that step."
  table <- subject_data(x)[-1]
  for (step in steps_of(layout_of(x))) {
    # The table may have lost the column since.
    learned_as <- names(which(step$signatures == variable_signature(y)))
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

# Covariates that explain over this share of an outcome nearly determine it.
determined_share <- 0.8

#' @param frame Data frame of covariates, or `NULL`.
#' @param step,role Strings: the step's function, and what it did with them.
#' @noRd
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
