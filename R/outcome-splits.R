# The splits of an assessment: which they are, and the work inside each.

# How the splits of an assessment are made.
# `groups`: atomic vector, one a subject, or `NULL`.
# Returns a list of the `given` training subjects; or of the `units`, with the
# number of `folds`, or the `count` and the training `share` of random splits.
split_plan <- function(x, splits, train, groups, folds) {
  share <- check_number(train, max = 1, open = TRUE)
  if (is.list(splits)) {
    return(list(given = check_training_rows(splits, x, groups)))
  }
  units <- sampling_units(people_of(x), groups)
  if (!is.null(folds)) {
    return(list(units = units, folds = check_count(folds, min = 2)))
  }
  if (!is.character(splits)) {
    count <- check_count(splits, max = 1e5)
    return(list(units = units, count = count, share = share))
  }
  check_choice(splits, "each_group")
  if (is.null(groups)) {
    fail("argument", "{.code splits = \"each_group\"} needs {.arg groups}.")
  }
  list(units = units)
}

# The training subjects of each split.
planned_splits <- function(plan, y) {
  if (!is.null(plan$count)) {
    return(draw_splits(plan$units, plan$count, plan$share, y))
  }
  if (!is.null(plan$folds)) {
    return(draw_folds(plan$units, plan$folds, y))
  }
  labels <- paste("group", vapply(names(plan$units), listing, ""))
  plan$given %||% leave_out(plan$units, y, labels)
}

# A function that draws another split, or `NULL` if none may be.
#
# With groups, drawing again could keep a small one from ever being tested.
spare_splits <- function(plan, y) {
  if (!is.null(plan$count) && is.null(names(plan$units))) {
    function() draw_splits(plan$units, 1, plan$share, y)[[1]]
  }
}

check_training_rows <- function(splits, x, groups) {
  if (length(splits) == 0) refuse(splits, "splits", "at least one split")
  trains <- lapply(splits, function(rows) {
    rows <- resolve_subscript(
      rows, seq_len(nrow(x)), subject_names(x), "subjects"
    )
    if (anyDuplicated(rows) || length(rows) < 2 || length(rows) == nrow(x)) {
      fail("argument", "Each of {.arg splits} must list at least 2 training
                        rows, each once, and leave some to test.")
    }
    rows
  })
  together <- Filter(length, list(person = people_of(x), group = groups))
  for (what in names(together)) {
    labels <- together[[what]]
    parting <- vapply(trains, function(i) any(labels[i] %in% labels[-i]), NA)
    if (any(parting)) {
      caution("groups", "Split {listing(unname(which(parting)))} has the scans
        of one {what} on both sides, so the error may be too low.")
    }
  }
  trains
}

# `trains` (list): the training subjects of each split.
# `permutation` (integer): its number, or 0 for the real outcome.
# `donors`: integer from `draw_donors()`, or `NULL`.
split_jobs <- function(trains, permutation = 0L, donors = NULL) {
  lapply(seq_along(trains), function(split) {
    list(
      split = split, train = trains[[split]], permutation = permutation,
      donors = donors
    )
  })
}

run_splits <- function(jobs, task, tick) {
  map_jobs(jobs, assess_split, task, c(task$methods, task$prepare), tick)
}

# One split's `train` and `measures`; for the real outcome, its `predictions`.
# `job`: one of `split_jobs()`.
assess_split <- function(job, task) {
  x <- task$x
  y <- task$y
  label <- paste("split", job$split)
  if (job$permutation > 0) {
    y <- y[job$donors]
    columns <- subject_data(x)[task$outcome_columns]
    x <- add_subject_columns(x, take_rows(columns, job$donors))
    label <- paste(label, "of permutation", job$permutation)
  }
  if (length(unique(y[job$train])) < 2) {
    fail("outcome", "In {label}, the training subjects all have one outcome.")
  }
  done <- with_redraws(job$train, function(train) {
    with_scratch_stores({
      parts <- prepare_split(x, y, train, task$prepare, label)
      if (job$permutation == 0) warn_planted(parts$train$x, x, y)
      predict_split(parts, task, label, y[task$trained])
    })
  }, spare_splits(task$plan, y))
  train <- done$rows
  measures <- lapply(unname(done$value), outcome_measures, y[-train])
  # A training side that lacks a class changes which measures there are.
  measures <- lapply(measures, function(found) {
    stats::setNames(found[measures_of(y)], measures_of(y))
  })
  list(
    measures = data.frame(
      split = job$split, method = names(done$value), do.call(rbind, measures),
      n_train = length(train), n_test = length(y) - length(train)
    ),
    train = train,
    predictions = if (job$permutation == 0 || task$pooled) done$value
  )
}

# The predictions of each method and reference, as from `held_predictions()`.
# `parts`: list from `prepare_split()`.
# `label` (string): what to call the split.
# `trained`: the outcome of the subjects who train in any split.
predict_split <- function(parts, task, label, trained) {
  predictions <- Map(function(method, name) {
    tryCatch(
      {
        model <- train_method(method, parts$train, task$learning)
        warn_seen(model, parts, name)
        scores <- model_scores(model, parts$test$x, watch = FALSE)$scores
        held_predictions(model, scores, model$scores)
      },
      error = function(error) {
        fail("method", "Method {listing(name)} failed in {label}.",
          parent = error
        )
      }
    )
  }, task$methods, rlang::names2(task$methods))
  if (!task$references) {
    return(predictions)
  }
  used <- if (!is.null(task$prepare)) {
    union(removed_variables(parts$train$x), kept_variables(parts$train$x))
  }
  learning <- task$learning
  balanced <- learner_of(learning)$balances(parts$train$y, learning$settings)
  c(predictions, reference_predictions(parts, used, balanced, trained))
}

# Warn of a method that fitted all subjects, as `function(train) acerl(x)` does.
# `name` (string): the method's.
warn_seen <- function(model, parts, name) {
  fit <- model_fit(model)
  fitted <- if (is.null(fit)) model$scores else predict(fit)
  tested <- setdiff(subject_names(parts$test$x), subject_names(parts$train$x))
  everyone <- nrow(fitted) == nrow(parts$train$x) + nrow(parts$test$x)
  if (any(tested %in% rownames(fitted)) || everyone && length(tested) == 0) {
    caution("leak", c(
      "Method {listing(name)} was fitted on test subjects, so its error is too
       low.",
      i = "It must fit the networks that it is given as its argument."
    ))
  }
}
