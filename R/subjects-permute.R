# Shuffling an outcome among those who are exchangeable.

# The ways in which subjects may take each other's outcomes.
#
# Whole groups change places if each has one outcome. Otherwise people change
# places within their group, and then groups of one build do, so that an
# outcome that runs in families still does.
# `people` (integer): one a subject.
# `groups`, `blocks`, `folds`: atomic vectors, as long, or `NULL`. Nothing
#   leaves its block or fold.
# Returns a list of results of `exchangeable_units()`, to be applied in turn.
exchangeable_sets <- function(y, people, groups, blocks, folds = NULL) {
  codes <- function(...) {
    keys <- do.call(paste, lapply(list(...), function(a) match(a, a)))
    rep_len(c(match(keys, keys), 0L), length(y))
  }
  blocks <- codes(blocks, folds)
  groups <- joined_groups(people, groups)
  stages <- if (is.null(groups)) {
    list(exchangeable_units(y, people, people, blocks))
  } else if (all(is_constant_within(y, groups))) {
    list(exchangeable_units(y, groups, 0 * people, blocks))
  } else {
    list(
      exchangeable_units(y, people, people, codes(blocks, groups)),
      exchangeable_units(y, groups, people, blocks)
    )
  }
  sets <- unlist(lapply(stages, `[[`, "sets"), recursive = FALSE)
  varied <- vapply(sets, function(set) length(unique(y[unlist(set)])) > 1, NA)
  if (!any(varied)) {
    fail("blocks", "{.arg y} is the same throughout each of the {.arg blocks} or
                    given folds, so no permutation can change it.")
  }
  stages
}

# Units that may change places.
# `labels`, `parts`, `blocks` (vectors, one a subject): its unit, its part of
#   that, and its block.
# Returns a list of `sets` of units with like parts, each unit a list of its
# subjects by part; and a flag for whether `y` is `constant` in units, when the
# sizes of the parts do not matter.
exchangeable_units <- function(y, labels, parts, blocks) {
  constant <- all(is_constant_within(y, labels))
  block_of <- function(unit) blocks[vapply(unit, `[`, 0L, 1)]
  units <- lapply(split(seq_along(y), match(labels, labels)), function(rows) {
    unit <- unname(split(rows, paste(blocks[rows], parts[rows])))
    unit[order(block_of(unit), lengths(unit))]
  })
  kinds <- vapply(units, function(unit) {
    paste(block_of(unit), if (!constant) lengths(unit), collapse = " ")
  }, "")
  sets <- unname(split(unname(units), match(kinds, kinds)))
  list(sets = sets, constant = constant)
}

# For each subject, the one whose outcome it takes in one permutation.
# `stages`: list from `exchangeable_sets()`.
draw_donors <- function(stages) {
  each <- lapply(stages, function(stage) {
    donors <- integer()
    for (set in stage$sets) {
      giving <- shuffle(set)
      for (k in seq_along(set)) {
        donors[unlist(set[[k]])] <- if (stage$constant) {
          giving[[k]][[1]][1]
        } else {
          unlist(lapply(giving[[k]], shuffle))
        }
      }
    }
    donors
  })
  Reduce(`[`, each)
}
