# Work that repeats itself, over files or fits, would repeat its warnings too.
# So they are held back, and each kind is given once.

# The `value` of some code, with the `warnings` and `notes` that it gave.
# `held` (character): the classes of the conditions to hold back.
hold_conditions <- function(code, held = c("warning", "acerl_message")) {
  warnings <- list()
  notes <- character()
  value <- withCallingHandlers(code, condition = function(condition) {
    if (!inherits(condition, held)) {
      return()
    }
    if (inherits(condition, "warning")) {
      # The condition itself could carry the data back from a worker.
      warnings[[length(warnings) + 1]] <<- list(
        kind = class(condition)[1], text = conditionMessage(condition)
      )
    } else {
      notes <<- c(notes, conditionMessage(condition))
    }
    rlang::cnd_muffle(condition)
  })
  list(value = value, warnings = warnings, notes = notes)
}

# `done`: list of results of `hold_conditions()`.
repeat_conditions <- function(done) {
  repeat_warnings(lapply(done, `[[`, "warnings"), function(text, pieces) {
    c(cli::pluralize("{length(pieces)} warning{?s} like this one:"), "!" = text)
  })
  notes <- unlist(lapply(done, `[[`, "notes"))
  if (length(notes) > 0) {
    notify("{length(notes)} message{?s}, the first of them: {notes[1]}")
  }
}

# Evaluate code that may repeat itself, and give each kind of warning once.
gather_conditions <- function(code) {
  done <- hold_conditions(code)
  repeat_conditions(list(done))
  done$value
}

# Give each kind of held warning once.
# `held` (list): for each piece of work, its `warnings`.
# `word`: function of the first text of a kind, and of the piece of work that
#   gave each warning of that kind. It gives the text to warn with.
repeat_warnings <- function(held, word) {
  pieces <- rep(seq_along(held), lengths(held))
  warnings <- unlist(held, recursive = FALSE)
  kinds <- vapply(warnings, `[[`, "", "kind")
  texts <- vapply(warnings, `[[`, "", "text")
  ours <- startsWith(kinds, "acerl_warning_")
  keys <- ifelse(ours, kinds, texts)
  for (i in which(!duplicated(keys))) {
    rlang::warn(
      word(texts[i], pieces[keys == keys[i]]),
      c(if (ours[i]) kinds[i] else "acerl_warning_method", "acerl_warning")
    )
  }
}
