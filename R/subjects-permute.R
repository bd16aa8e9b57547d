# Shuffling an outcome among those who are exchangeable.

#' The sets of subjects that may take each other's outcomes
#'
#' Whole units change places: groups if each has one outcome, as families may,
#' and otherwise people. Where a person's outcome varies, only people with as
#' many scans do.
#' @param people Integer: one a subject.
#' @param groups,blocks Atomic vectors, as long, or `NULL`.
#' @return A list of `sets` of exchangeable units, each unit a list of its
#'   subjects by block, and a flag for whether `y` is `constant` in units.
#' @noRd
exchangeable_sets <- function(y, people, groups, blocks) {
  whole <- !is.null(groups) && all(is_constant_within(y, groups))
  labels <- if (whole) groups else people
  constant <- all(is_constant_within(y, labels))
  blocks <- if (is.null(blocks)) integer(length(y)) else match(blocks, blocks)
  units <- lapply(split(seq_along(y), match(labels, labels)), function(unit) {
    split(unit, blocks[unit])
  })
  kinds <- vapply(units, function(unit) {
    paste(names(unit), if (!constant) lengths(unit), collapse = " ")
  }, "")
  sets <- unname(split(unname(units), match(kinds, kinds)))
  varied <- vapply(sets, function(set) length(unique(y[unlist(set)])) > 1, NA)
  if (!any(varied)) {
    fail("blocks", "{.arg y} is the same throughout each of the {.arg blocks},
                    so no permutation can change it.")
  }
  list(sets = sets, constant = constant)
}

#' For each subject, the one whose outcome it takes in one permutation
#' @noRd
draw_donors <- function(exchangeable) {
  donors <- integer()
  for (set in exchangeable$sets) {
    giving <- shuffle(set)
    for (k in seq_along(set)) {
      donors[unlist(set[[k]])] <- if (exchangeable$constant) {
        giving[[k]][[1]][1]
      } else {
        unlist(lapply(giving[[k]], shuffle))
      }
    }
  }
  donors
}
