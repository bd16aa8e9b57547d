# The splits of an assessment: which they are, and the work inside each.

# How the splits of an assessment are made.
# `groups`: atomic vector, one a subject, or `NULL`.
# Returns a list of the `given` training subjects; or of the `units`, with the
# number of `folds` and of their `repeats`, or the `count` and the training
# `share` of random splits.
split_plan <- function(x, splits, train, groups, folds, repeats) {
  share <- check_number(train, max = 1, open = TRUE)
  repeats <- check_count(repeats, max = 1000)
  if (repeats > 1 && is.null(folds)) {
    fail(
      "argument", "{.arg repeats} repeats the {.arg folds}, so give those too."
    )
  }
  if (is.list(splits)) {
    return(list(given = check_training_rows(splits, x, groups)))
  }
  units <- sampling_units(people_of(x), groups)
  if (!is.null(folds)) {
    folds <- check_count(folds, min = 2)
    return(list(units = units, folds = folds, repeats = repeats))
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
    return(do.call(c, lapply(seq_len(plan$repeats), function(round) {
      draw_folds(plan$units, plan$folds, y)
    })))
  }
  labels <- paste("group", vapply(names(plan$units), listing, ""))
  plan$given %||% leave_out(plan$units, y, labels)
}

# For each split, the round in which it tests its subjects, none of them twice;
# or `NULL` if the splits form no such rounds.
split_rounds <- function(plan, trains, subjects) {
  if (!is.null(plan$folds)) {
    return(rep(seq_len(plan$repeats), each = plan$folds))
  }
  once <- !is.null(test_folds(trains, subjects))
  if (once && !isTRUE(plan$count > 1)) rep(1L, length(trains))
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
  map_jobs(
    jobs, assess_split, task, c(task$methods, unlist(task$prepare)), tick
  )
}

# One split's `train` and `measures`; for the real outcome, its `predictions`.
# `job`: one of `split_jobs()`.
assess_split <- function(job, task) {
  layers <- task$layers
  y <- task$y
  label <- paste("split", job$split)
  if (job$permutation > 0) {
    y <- y[job$donors]
    layers <- lapply(layers, function(x) {
      columns <- subject_data(x)[task$outcome_columns]
      add_subject_columns(x, take_rows(columns, job$donors))
    })
    label <- paste(label, "of permutation", job$permutation)
  }
  if (length(unique(y[job$train])) < 2) {
    fail("outcome", "In {label}, the training subjects all have one outcome.")
  }
  done <- with_redraws(job$train, function(train) {
    with_scratch_stores({
      parts <- prepare_layers(layers, y, train, task$prepare, label)
      if (job$permutation == 0) {
        Map(warn_planted, parts$train$layers, layers, list(y))
      }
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

# The `train` and `test` sides of a split, each a list of `layers` and `y`.
# `prepare` (list): for each layer, a function or `NULL`.
prepare_layers <- function(layers, y, train, prepare, label) {
  each <- Map(
    function(x, steps) prepare_split(x, y, train, steps, label), layers, prepare
  )
  lapply(c(train = "train", test = "test"), function(side) {
    sides <- lapply(each, `[[`, side)
    list(layers = lapply(sides, `[[`, "x"), y = sides[[1]]$y)
  })
}

# The predictions of each method and reference, as from `held_predictions()`.
# `parts`: list from `prepare_layers()`.
# `label` (string): what to call the split.
# `trained`: the outcome of the subjects who train in any split.
predict_split <- function(parts, task, label, trained) {
  learning <- task$learning
  predictions <- Map(function(method, name) {
    tryCatch(
      method_predictions(method, name, parts, learning),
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
  stepped <- parts$train$layers[lengths(task$prepare) > 0]
  used <- unlist(
    lapply(stepped, function(x) c(removed_variables(x), kept_variables(x)))
  )
  balanced <- learner_of(learning)$balances(parts$train$y, learning$settings)
  c(predictions, reference_predictions(
    parts, learning$covariates, unique(used), balanced, trained
  ))
}

method_predictions <- function(method, name, parts, learning) {
  model <- train_method(method, parts$train, learning)
  if (is.function(model)) {
    if (!is.null(learning$covariates)) {
      notify("A method that returns a function uses only those covariates that
              it takes from {.fn subject_data} itself.")
    }
    return(function_predictions(model, parts))
  }
  warn_seen(model, parts$train$layers[[1]], parts$test$layers[[1]], name)
  test <- as_given(parts$test$layers)
  held_predictions(
    model, model_scores(model, test, watch = FALSE)$scores, model$scores
  )
}

# Warn of a method that fitted all subjects, as `function(train) acerl(x)` does.
# `train`, `test` (networks). `name` (string): the method's.
warn_seen <- function(model, train, test, name) {
  fit <- model_fit(model)
  fitted <- if (is.null(fit)) model$scores else predict(fit)
  tested <- setdiff(subject_names(test), subject_names(train))
  everyone <- nrow(fitted) == nrow(train) + nrow(test)
  if (any(tested %in% rownames(fitted)) || everyone && length(tested) == 0) {
    caution("leak", c(
      "Method {listing(name)} was fitted on test subjects, so its error is too
       low.",
      i = "It must fit the networks that it is given as its argument."
    ))
  }
}
