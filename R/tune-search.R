# The search over ranks and sparsities.

# The ranks that a search climbs.
rank_ladder <- c(1L, 2L, 3L, 4L, 6L, 8L, 12L, 16L, 24L, 36L)

# Returns a list of the `results`, and the `most_rank` that could be tried.
search_grid <- function(rank, sparsity, task, edges) {
  task$sparsities <- sparsity_grid(sparsity, edges)
  task$edges <- edges
  most <- min(
    lengths(task$folds) - 1, max(edge_budget(task$sparsities)), edges,
    rank_limit(edges)
  )
  results <- if (is.null(rank)) {
    climb_ranks(task, min(most, max(rank_ladder)), is.null(sparsity))
  } else {
    try_ranks(check_grid(rank, "rank"), task, most)
  }
  asked <- max(rank, attr(results, "asked"))
  attr(results, "asked") <- NULL
  if (is.null(sparsity) && !task$supervised) {
    for (pass in 1:2) {
      results <- refine_sparsity(results, task, rank %||% seq_len(most))
    }
  }
  # A rank that was tried and left out shows the limit of the data.
  if (min(most, asked) > max(results$rank)) most <- max(results$rank)
  list(results = results, most_rank = most)
}

# `edges` (integer): the number of varying edges.
sparsity_grid <- function(sparsity, edges) {
  if (is_auto(sparsity)) {
    return("auto")
  }
  if (is.character(sparsity)) {
    refuse(sparsity, "sparsity", "numbers of edges, or \"auto\" alone")
  }
  sparsity <- sparsity %||% c(round(12.5 * 2^c(0:4, seq(6, 20, 2))), Inf)
  if (is.numeric(sparsity)) sparsity <- pmin(sparsity, edges)
  grid <- as.double(check_grid(sparsity, "sparsity"))
  replace(grid, grid == edges, Inf)
}

# The results of every given rank at every sparsity.
# `task`: list from `tuning_task()`, with the `sparsities` to try.
# `most` (integer): the largest rank that the folds could carry.
try_ranks <- function(ranks, task, most) {
  if (ranks[1] > most) {
    fail("rank", "No {.arg rank} can be tried: the training folds, the edges and
                  {.arg sparsity} allow at most {most}.")
  }
  results <- cross_validate(ranks[ranks <= most], task)
  if (nrow(results) == 0) {
    fail("rank", "Every {.arg rank} is above what the training folds carry.")
  }
  left_out <- setdiff(ranks, results$rank)
  if (length(left_out) > 0) {
    notify("Left out rank {listing(left_out)}: the folds or {.arg sparsity}
            cannot carry that many components.")
  }
  results
}

# Search from coarse to fine, until the best pair's neighbours have been tried.
# `free` (flag): are the sparsities ours too, so that some may be skipped?
# Returns the results, with the largest rank that was `"asked"`.
climb_ranks <- function(task, most, free) {
  if (most < 1) try_ranks(1L, task, most)
  all <- task$sparsities
  asked <- matrix(FALSE, most, length(all))
  results <- NULL
  # Says whether anything was new.
  try_pairs <- function(ranks, columns) {
    if (!free) columns <- seq_along(all)
    columns <- intersect(columns, seq_along(all))
    ranks <- intersect(ranks, seq_len(most))
    new <- !asked[ranks, columns, drop = FALSE]
    # Ranks that lack the same sparsities go together.
    for (same in split(seq_along(ranks), apply(new, 1, toString))) {
      task$sparsities <- all[columns[new[same[1], ]]]
      if (length(task$sparsities) > 0) {
        results <<- rbind(results, cross_validate(ranks[same], task))
      }
    }
    asked[ranks, columns] <<- TRUE
    any(new)
  }
  try_pairs(min(first_rank, most), seq_along(all))
  if (nrow(results) == 0) try_pairs(1L, seq_along(all))
  if (nrow(results) == 0) try_ranks(1L, task, most)
  repeat {
    best <- results[order(results$error, results$rank)[1], ]
    column <- match(best$sparsity, all)
    ranks <- next_ranks(best$rank, which(asked[, column]), most)
    rivals <- which(!all %in% if (free) too_sparse(results, best, task))
    searching <- try_pairs(ranks, column) ||
      try_pairs(best$rank, rivals) ||
      try_pairs(best$rank + -1:1, intersect(column + -1:1, rivals))
    if (!searching) break
  }
  structure(
    take_rows(results, order(results$rank, results$sparsity)),
    asked = max(which(rowSums(asked) > 0))
  )
}

# The sparsities that keep too few edges to beat the `best` pair.
#
# To leave out an edge without signal gains about rank / (2 n) in held-out
# likelihood. A sparsity that is further behind than all its missing edges
# could gain, at every rank where both were tried, has left out signal. Nor
# will one catch up that lags by about as much at every such rank.
too_sparse <- function(results, best, task) {
  if (task$supervised || is_auto(task$sparsities)) {
    return(NULL)
  }
  same <- results[results$sparsity == best$sparsity, ]
  behind <- results$error - same$error[match(results$rank, same$rank)]
  fewer <- min(best$sparsity, task$edges) - results$sparsity
  gain <- fewer * pmax(results$rank, best$rank) / (2 * min(lengths(task$folds)))
  steady <- stats::ave(behind, results$sparsity, FUN = function(lags) {
    lags <- lags[!is.na(lags)]
    length(lags) > 1 && min(lags) > 0.8 * max(lags)
  })
  lost <- fewer > 0 & (behind > gain | behind > 0 & steady)
  setdiff(results$sparsity[lost %in% TRUE], results$sparsity[lost %in% FALSE])
}

# The ladder up to two rungs past the best rank, or else the ranks halfway to
# those that were tried on either side.
next_ranks <- function(best, tried, most) {
  ladder <- unique(pmin(rank_ladder, most))
  rungs <- utils::head(ladder, sum(ladder <= best) + 2)
  if (!all(rungs %in% tried)) {
    return(rungs)
  }
  sides <- tried[abs(seq_along(tried) - match(best, tried)) == 1]
  (best + sides) %/% 2L
}

# Add sparsities on both sides of the best, at the ranks near the best.
#
# With a few edges too many, a spare component can make up for them, and the
# rank comes out too high.
# `results`: data frame from `cross_validate()`.
# `ranks` (integer): those that may be tried.
refine_sparsity <- function(results, task, ranks) {
  best <- results[which.min(results$error), ]
  if (is.infinite(best$sparsity)) {
    return(results)
  }
  tried <- sort(unique(pmin(results$sparsity, task$edges)))
  sides <- tried[abs(seq_along(tried) - match(best$sparsity, tried)) == 1]
  steps <- outer(sides / best$sparsity, 1:3 / 4, `^`)
  task$sparsities <- sort(setdiff(round(best$sparsity * steps), tried))
  ranks <- intersect(best$rank + -4:1, ranks[ranks <= max(results$rank)])
  ranks <- ranks[ranks <= max(task$sparsities, 0)]
  if (length(ranks) > 0) {
    results <- rbind(results, cross_validate(ranks, task))
  }
  results <- results[order(results$rank, results$sparsity), ]
  rownames(results) <- NULL
  results
}
