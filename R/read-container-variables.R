# A container as a flat list of leaves. Each has a `path`, such as
# `sub-01/connectome`. Less the part that tells its subject, the `owner`, that
# is its `variable`, here `connectome`.

# `value`: an array, text, or anything else that is not looked into.
# `place`: list of the parts of the `path` and the `variable`, the `owner`, and
#   that subject's `name`.
new_leaf <- function(value, place) {
  list(
    value = value, path = paste(place$path, collapse = "/"),
    variable = paste(place$variable, collapse = "/"),
    owner = place$owner %||% NA_character_, name = place$name %||% NA_character_
  )
}

# `leaves`: list of `new_leaf()`s.
leaf_field <- function(leaves, field) vapply(leaves, `[[`, "", field)

# A tree as a flat list. The outermost cells or struct array are the subjects.
# `tree`: as in `file_content()`.
# `about` (list): `where` the file is, whether it is named for one subject
#   `alone`, and the variable that is `wanted`.
tree_leaves <- function(tree, about, place = list()) {
  if (is_graph(tree)) tree <- graph_tree(as_plain_graph(tree), about$where)
  tree <- plain_vector(tree)
  if (!is.list(tree) || is.object(tree)) {
    return(list(new_leaf(tree, place)))
  }
  if (is_cells(tree) && length(tree) == 1) {
    return(tree_leaves(tree[[1]], about, place))
  }
  tree <- name_measures(tree, about)
  subjects <- is.null(place$owner) && lists_subjects(tree, about)
  steps <- rlang::names2(tree)
  steps[steps == ""] <- which(steps == "")
  unlist(lapply(seq_along(tree), function(i) {
    place$path <- c(place$path, steps[i])
    if (subjects) {
      place[c("owner", "name")] <- list(paste0("#", i), names(tree)[i])
    } else {
      place$variable <- c(place$variable, steps[i])
    }
    tree_leaves(tree[[i]], about, place)
  }), recursive = FALSE)
}

# Name the layers that are measures, so that they do not pass for subjects.
#
# They are those of `r(1).name = 'FA'; r(2).name = 'count'`, and those of cells
# or a stack beside `measures = {'FA', 'count'}`.
name_measures <- function(tree, about) {
  if (is_cells(tree)) {
    own <- if (!is.null(first_table(tree[[1]]))) Filter(is_string, tree[[1]])
    fields <- lapply(stats::setNames(nm = names(own)), function(name) {
      unlist(lapply(tree, function(a) if (is.list(a)) a[[name]]))
    })
    return(layers_named(tree, fields, about, own = TRUE))
  }
  fields <- lapply(tree, plain_vector)
  layered <- vapply(fields, function(a) {
    is_cells(a) || length(extents(a)) == 3
  }, NA)
  fields <- fields[!layered & nzchar(names(fields))]
  tree[layered] <- lapply(tree[layered], layers_named, fields, about)
  tree
}

# A struct's first matrix, or `NULL`.
first_table <- function(value) {
  if (is.list(value)) Find(function(a) length(extents(a)) == 2, value)
}

# Does some text name measures, one for each of some arrays?
titles_measures <- function(titles, arrays, about) {
  if (!could_name_measures(titles) || length(titles) != length(arrays)) {
    return(FALSE)
  }
  asked <- strsplit(about$wanted %||% "", "/", fixed = TRUE)[[1]]
  sample <- function(value) array_sample(first_table(value) %||% value)
  any(c(titles, "*") %in% asked) || are_measures(
    titles, lapply(arrays, sample), about$where,
    paste0("choose one, as in `variable = ", listing(titles[1]), "`")
  )
}

# Cells such as `{'p1', 'p2'}` or `{31, 45}` are a vector in all but name.
plain_vector <- function(value) {
  is_scalar <- function(cell) is.atomic(cell) && length(cell) == 1
  scalars <- is_cells(value) && all(vapply(value, is_scalar, NA))
  if (scalars) unlist(value) else value
}

is_cells <- function(value) {
  is.list(value) && !is.object(value) && is.null(names(value))
}

# Cells or a stack as a named list, if some variable names its layers.
#
# None does beside a list of subjects. In a file that is named for one subject,
# any values beside a stack do, as frequencies do.
# `fields` (named list): the variables beside it.
# `own` (flag): are they instead the fields of its own structs?
layers_named <- function(value, fields, about, own = FALSE) {
  size <- extents(value)
  sure <- about$alone && length(size) == 3 && any(diff(size) == 0)
  if (own || !about$alone) {
    names <- as.character(names(fields))
    listed <- any(lengths(lapply(fields[names_subjects(names)], unique)) > 1)
    fields <- fields[!listed & !is_variable_name(basename(names))]
  }
  for (titles in if (sure) fields else Filter(could_name_measures, fields)) {
    layers <- if (own) value else layers_for(value, titles)
    if (is.null(layers)) next
    titles <- make.unique(id_text(c(loaded(titles))))
    if (sure || titles_measures(titles, layers, about)) {
      return(stats::setNames(layers, titles))
    }
  }
  value
}

# The layers as a list, if there is a title for each and not for each node.
layers_for <- function(value, titles) {
  fits <- function(count, nodes) {
    !count %in% nodes && !is.null(leaf_vector(titles, count))
  }
  if (is_cells(value)) {
    nodes <- extents(first_table(value[[1]]) %||% value[[1]])
    return(if (fits(length(value), nodes)) value)
  }
  size <- extents(value)
  axis <- if (size[1] == size[2]) 3 else 1
  if (fits(size[axis], size[2])) {
    whole <- array(loaded(value), size)
    lapply(seq_len(size[axis]), array_slice, x = whole, axis = axis)
  }
}

graph_tree <- function(graph, where) {
  lapply(graph_measures(graph, where), function(weights) {
    deferred(rep(graph$size, 2), function() {
      weighted_matrix(graph, weights, where)
    })
  })
}

# Cells are subjects, unless they mix text and numbers, as `{'rest', A}` does.
lists_subjects <- function(tree, about) {
  if (!is.null(names(tree))) {
    return(isTRUE(attr(tree, "of_subjects")) && !about$alone &&
      !titles_measures(names(tree), tree, about))
  }
  length(unique(vapply(tree, is.character, NA))) == 1
}
