# The search over ranks and sparsities.

# The ranks that a search climbs, and the one at which it tries every sparsity.
rank_ladder <- c(1L, 2L, 3L, 4L, 6L, 8L, 12L, 16L, 24L, 36L)
first_rank <- 6L

#' @return A list of the `results`, and the `most_rank` that could be tried.
#' @noRd
search_grid <- function(rank, sparsity, task, edges) {
  task$sparsities <- sparsity_grid(sparsity, edges)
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
      results <- refine_sparsity(results, task, edges, rank %||% seq_len(most))
    }
  }
  # A rank that was tried and left out shows the limit of the data.
  if (min(most, asked) > max(results$rank)) most <- max(results$rank)
  list(results = results, most_rank = most)
}

#' The most edges that each sparsity of a grid can keep
#' @noRd
edge_budget <- function(sparsities) if (is_auto(sparsities)) Inf else sparsities

#' @param edges Integer: the number of varying edges.
#' @noRd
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

#' The results of every given rank at every sparsity
#' @param task List from `tuning_task()`, with the `sparsities` to try.
#' @param most Integer: the largest rank that the folds could carry.
#' @noRd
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

#' Search from coarse to fine, until the best pair's neighbours have been tried
#' @param free Flag: are the sparsities ours too, so that some may be skipped?
#' @return The results, with the largest rank that was `"asked"`.
#' @noRd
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
    searching <- try_pairs(ranks, column) ||
      try_pairs(best$rank, seq_along(all)) ||
      try_pairs(best$rank + -1:1, column + -1:1)
    if (!searching) break
  }
  structure(
    take_rows(results, order(results$rank, results$sparsity)),
    asked = max(which(rowSums(asked) > 0))
  )
}

#' The ladder up to two rungs past the best rank, or else the ranks halfway to
#' those that were tried on either side
#' @noRd
next_ranks <- function(best, tried, most) {
  ladder <- unique(pmin(rank_ladder, most))
  rungs <- utils::head(ladder, sum(ladder <= best) + 2)
  if (!all(rungs %in% tried)) {
    return(rungs)
  }
  sides <- tried[abs(seq_along(tried) - match(best, tried)) == 1]
  (best + sides) %/% 2L
}

#' Add sparsities on both sides of the best, at the ranks near the best
#'
#' With a few edges too many, a spare component can make up for them, and the
#' rank comes out too high.
#' @param results Data frame from `cross_validate()`.
#' @param ranks Integer: those that may be tried.
#' @noRd
refine_sparsity <- function(results, task, edges, ranks) {
  best <- results[which.min(results$error), ]
  if (is.infinite(best$sparsity)) {
    return(results)
  }
  tried <- sort(unique(pmin(results$sparsity, edges)))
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

cross_validate <- function(ranks, task) {
  folds <- length(task$folds)
  # Folds vary slowest, so that each worker's chunk has a like mix of ranks.
  jobs <- Map(
    list,
    rank = rep(ranks, folds), fold = rep(seq_len(folds), each = length(ranks))
  )
  errors <- matrix(unlist(map_jobs(jobs, sparsity_path, task)), ncol = folds)
  pooled <- apply(errors, 1, pool_splits, task$tested)
  results <- data.frame(
    rank = rep(as.integer(ranks), each = length(task$sparsities)),
    sparsity = task$sparsities, error = pooled["mean", ],
    se = pooled["sd", ] / sqrt(pooled["splits", ])
  )
  # NaN is a fold that leaves the measure undefined, and NA one without a fit.
  fitted <- rowSums(is.na(errors) & !is.nan(errors)) == 0
  take_rows(results, which(fitted & !is.na(results$error)))
}

#' One fold's error at each sparsity for one rank; `NA` if it cannot be fitted
#' @param job List of a `rank` and a `fold`.
#' @noRd
sparsity_path <- function(job, task) {
  parts <- task$parts[[job$fold]] %||%
    divide(task$x, task$y, task$folds[[job$fold]])
  data <- prepare_training(parts$train$x, task$missing)
  test <- if (!task$supervised) held_out_moments(parts$test$x, data)
  sparsities <- edge_budget(task$sparsities)
  errors <- rep(NA_real_, length(sparsities))
  ranking <- NULL
  fit_at <- function(i, start) {
    control <- task$control
    # Algorithm 1 runs a fixed number of steps, so its start must stay its own.
    # Fits that seek no support are quicker from theirs.
    searches <- !task$guided && is.finite(sparsities[i])
    if (searches && control$solver == "expected") {
      control$init <- start %||% control$init
    }
    size <- check_size(data, job$rank, task$sparsities[i], learnable = TRUE)
    if (task$guided && is.null(ranking)) {
      guide <- prepare_guide(data, parts$train$y, "y")
      ranking <<- rank_guided_edges(data, guide, job$rank, task$control)
    }
    fit <- fit_acerl(data, size, task$weighting, control, 0L, ranking)
    warn_unconverged(fit, "Raise `inner` or `outer` in acerl_control().")
    errors[i] <<- if (task$supervised) {
      held_out_error(fit, parts$train, parts$test, task$learning, task$measure)
    } else {
      held_out_deviance(fit, test)
    }
    fit
  }
  # The first fit has room for the signal but is still quick. From it the path
  # runs down and up.
  usable <- which(sparsities >= job$rank)
  if (length(usable) == 0) {
    return(errors)
  }
  middle <- usable[which.min(abs(log(pmin(sparsities[usable], 1e9) / 200)))]
  tryCatch(
    {
      first <- fit_at(middle, NULL)
      for (way in list(rev(usable[usable < middle]), usable[usable > middle])) {
        Reduce(function(start, i) fit_at(i, start), way, first)
      }
    },
    acerl_error_rank = function(error) NULL
  )
  errors
}
