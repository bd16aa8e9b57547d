# Which arrays of a container hold the data, whatever its format.

# The arrays of one variable, and what stands beside them.
# `wanted` (string or `NULL`): the user's `variable`.
# `name` (string): the subject that the file stands for.
# `suits`: function from a value to how well it suits, from 0.
# Returns a list of the `leaves`, one a subject or one for all, the leaves
# `beside` them, and the `rivals`: all variables that suit as well.
choose_arrays <- function(file, wanted, name, suits) {
  where <- file$where
  alone <- grepl(named_id, name, perl = TRUE)
  about <- list(where = where, alone = alone, wanted = wanted)
  leaves <- own_by_path(tree_leaves(file$tree, about), alone)
  if (length(leaves) == 0) fail("file", "{where} is empty: it holds no data.")
  if (isTRUE(grepl("*", wanted, fixed = TRUE))) {
    leaves <- own_by_star(leaves, wanted)
  }
  paths <- leaf_field(leaves, "path")
  variables <- leaf_field(leaves, "variable")
  if (identical(paths, "")) {
    refuse_unread(leaves, where)
    return(list(leaves = leaves, beside = list()))
  }
  variables[variables == ""] <- "*"
  # A path chooses all that lies under it.
  under <- startsWith(paste0(paths, "/"), paste0(wanted, "/"))
  narrowed <- !is.null(wanted) && !wanted %in% variables && any(under)
  open <- if (narrowed) under else rep(TRUE, length(paths))
  groups <- split(leaves[open], variables[open])[unique(variables[open])]
  grade <- vapply(groups, function(group) {
    max(vapply(utils::head(group, 3), function(leaf) suits(leaf$value), 0))
  }, 0)
  if (narrowed) wanted <- NULL
  refuse_unread(leaves[variables %in% wanted | all(grade == 0)], where)
  least <- if (is.null(wanted)) max(grade, 1) else 1
  offered <- names(groups)[grade >= least]
  widths <- lapply(groups[offered], function(group) {
    c(length(group), extents(group[[1]]$value)[-1])
  })
  alike <- !alone && length(unique(widths)) == 1 && length(widths[[1]]) == 2
  variable <- choose_variable(
    offered, wanted, where,
    usual = file$usual, hint = if (alike) star_hint(offered)
  )
  chosen <- open & variables == variable
  check_owners(leaves[chosen], leaves[open], variable, where)
  list(
    leaves = leaves[chosen], beside = leaves[!chosen],
    rivals = names(groups)[grade >= grade[[variable]]]
  )
}

refuse_unread <- function(leaves, where) {
  leaf <- Find(function(leaf) inherits(leaf$value, "unread_value"), leaves)
  if (!is.null(leaf)) {
    fail("format", c(
      "{where}: {if (leaf$path == '') 'its array' else listing(leaf$path)} is
       {leaf$value$what}, which is not read.",
      i = "{leaf$value$remedy}"
    ))
  }
}

# How to say that candidates such as `ann/conn` and `bob/conn` are subjects.
# `variables` (character).
star_hint <- function(variables) {
  parts <- strsplit(variables, "/", fixed = TRUE)
  if (length(parts) < 2 || length(unique(lengths(parts))) > 1) {
    return(NULL)
  }
  level <- length(shared_start(parts)) + 1
  starred <- paste(replace(parts[[1]], level, "*"), collapse = "/")
  paste0("If they are subjects, set `variable = ", listing(starred), "`.")
}

# Every subject that has any array must have the chosen one.
# `chosen`, `all` (lists of leaves).
check_owners <- function(chosen, all, variable, where) {
  owners <- leaf_field(chosen, "owner")
  home <- function(leaves) sub("[0-9].*", "", leaf_field(leaves, "path"))
  kin <- all[home(all) %in% home(chosen)]
  lacking <- setdiff(leaf_field(kin, "owner"), c(owners, NA))
  # `sub-01` may hold the labels for `sub-01_ses-1`.
  lacking <- setdiff(lacking, person_labels(owners))
  if (length(lacking) == 0 || anyNA(owners)) {
    return(invisible())
  }
  # Subjects that are known by position would move up.
  signal <- if (startsWith(owners[1], "#")) fail else caution
  signal("subjects", "{where} has no {listing(variable)} for subject
                      {listing(sub('^#', '', lacking))}.")
}
