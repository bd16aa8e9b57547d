# The held-out errors of some ranks and sparsities.

# The rank at which a search tries every sparsity and strength of smoothing.
first_rank <- 6L

# Folds are copies of the weights. All are kept if they hold no more values than
# this (500 MB), and otherwise one at a time.
most_kept_values <- 6.25e7

# All that the folds of a tuning share.
# `data`: the training data of all subjects.
# `folds` (list): the training subjects of each.
# `fitting`: list of the `learning`, and of the arguments of each fit.
tuning_task <- function(data, x, y, folds, prepare, fitting, sparsity) {
  task <- c(fitting, list(
    x = x, y = y, folds = folds, tested = nrow(x) - lengths(folds),
    supervised = !is.null(y)
  ))
  some_dense <- is.null(sparsity) ||
    is.numeric(sparsity) && any(sparsity >= length(data$varying), na.rm = TRUE)
  task$uses_gram <- some_dense && task$weighting == "none" &&
    task$control$solver == "expected"
  if (is.null(prepare)) task$gram <- task_gram(task, data)
  # Steps are learned once for all ranks, whatever that takes.
  if (!is.null(prepare) || prod(dim(x), length(folds)) <= most_kept_values) {
    task$parts <- gather_conditions(
      lapply(seq_along(folds), prepare_fold, task, prepare)
    )
    task[c("x", "y", "gram")] <- NULL
  }
  task$strengths <- lapply(seq_along(folds), fold_smoothing, task)
  task
}

# The strength that serves all ranks in a fold.
fold_smoothing <- function(fold, task) {
  if (!is_auto(task$smoothing)) {
    return(task$smoothing)
  }
  data <- (task$parts[[fold]] %||% prepare_fold(fold, task))$data
  size <- list(rank = first_rank, sparsity = length(data$varying), auto = FALSE)
  request <- acerl_request(data, size, "none", task$control, 0L, FALSE, "auto")
  choose_smoothing(data, request, task$control)$strength
}

task_gram <- function(task, data) {
  if (task$uses_gram) shared_gram(data, first_rank, task$control)
}

# A fold's `train` and `test` subjects, with their `data` and `moments`.
prepare_fold <- function(fold, task, prepare = NULL) {
  train <- task$folds[[fold]]
  parts <- if (is.null(prepare)) {
    divide(task$x, task$y, train)
  } else {
    prepare_split(task$x, task$y, train, prepare, paste("fold", fold))
  }
  data <- prepare_training(parts$train$x, task$missing)
  gram <- task[["gram"]][train, train] %||% task_gram(task, data)
  parts$data <- with_gram(data, gram)
  if (!task$supervised) parts$moments <- held_out_moments(parts$test$x, data)
  parts
}

# The most edges that each sparsity of a grid can keep.
edge_budget <- function(sparsities) if (is_auto(sparsities)) Inf else sparsities

cross_validate <- function(ranks, task) {
  folds <- length(task$folds)
  # Folds vary slowest, so that each worker's chunk has a like mix of ranks.
  jobs <- Map(
    list,
    rank = rep(ranks, folds), fold = rep(seq_len(folds), each = length(ranks))
  )
  task$latest <- new.env(parent = emptyenv())
  errors <- matrix(unlist(map_jobs(jobs, sparsity_path, task)), ncol = folds)
  pooled <- apply(errors, 1, pool_splits, task$tested)
  results <- data.frame(
    rank = rep(as.integer(ranks), each = length(task$sparsities)),
    sparsity = task$sparsities, error = pooled["mean", ],
    se = pooled["sd", ] / sqrt(pooled["splits", ])
  )
  results$by_fold <- lapply(seq_len(nrow(errors)), function(i) errors[i, ])
  # NaN is a fold that leaves the measure undefined, and NA one without a fit.
  fitted <- rowSums(is.na(errors) & !is.nan(errors)) == 0
  take_rows(results, which(fitted & !is.na(results$error)))
}

# A prepared fold. A worker keeps its latest, which then serves all ranks.
fold_data <- function(task, fold) {
  latest <- task$latest
  if (!identical(latest$fold, fold)) {
    latest$fold <- latest$parts <- NULL
    latest$parts <- task$parts[[fold]] %||% prepare_fold(fold, task)
    latest$fold <- fold
  }
  latest$parts
}

# One fold's error at each sparsity for one rank; `NA` if it cannot be fitted.
# `job` (list of a `rank` and a `fold`).
sparsity_path <- function(job, task) {
  parts <- fold_data(task, job$fold)
  data <- parts$data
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
    fit <- fit_acerl(
      data, size, task$weighting, control, 0L, ranking,
      task$strengths[[job$fold]]
    )
    warn_unconverged(fit, "Raise `inner` or `outer` in acerl_control().")
    errors[i] <<- if (task$supervised) {
      held_out_error(fit, parts$train, parts$test, task$learning, task$measure)
    } else {
      held_out_deviance(fit, parts$moments)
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
