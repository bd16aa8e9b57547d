# A container as a flat list of leaves. Each has a `path`, such as
# `sub-01/connectome`. Less the part that tells its subject, the `owner`, that
# is its `variable`, here `connectome`.

#' @param value An array, text, or anything else that is not looked into.
#' @param place List of the parts of the `path` and the `variable`, the `owner`,
#'   and that subject's `name`.
#' @noRd
new_leaf <- function(value, place) {
  list(
    value = value, path = paste(place$path, collapse = "/"),
    variable = paste(place$variable, collapse = "/"),
    owner = place$owner %||% NA_character_, name = place$name %||% NA_character_
  )
}

#' @param leaves List of `new_leaf()`s.
#' @noRd
leaf_field <- function(leaves, field) vapply(leaves, `[[`, "", field)

#' A tree as a flat list. The outermost cells or struct array are the subjects.
#' @param tree As in `file_content()`.
#' @param alone Flag: is the file named for one subject?
#' @noRd
tree_leaves <- function(tree, where, alone, place = list()) {
  if (is_graph(tree)) tree <- graph_tree(as_plain_graph(tree), where)
  if (!is.list(tree) || is.object(tree)) {
    return(list(new_leaf(tree, place)))
  }
  tree <- name_measures(tree, alone)
  names <- names(tree)
  if (is.null(names) && length(tree) == 1) {
    return(tree_leaves(tree[[1]], where, alone, place))
  }
  if (is.null(names) && are_scalars(tree)) {
    return(list(new_leaf(unlist(tree), place)))
  }
  subjects <- is.null(place$owner) && lists_subjects(tree, alone)
  steps <- rlang::names2(tree)
  steps[steps == ""] <- which(steps == "")
  unlist(lapply(seq_along(tree), function(i) {
    place$path <- c(place$path, steps[i])
    if (subjects) {
      place[c("owner", "name")] <- list(paste0("#", i), names[i])
    } else {
      place$variable <- c(place$variable, steps[i])
    }
    tree_leaves(tree[[i]], where, alone, place)
  }), recursive = FALSE)
}

#' Name the layers that are measures, so that they do not pass for subjects
#'
#' They are those of `r(1).name = 'FA'; r(2).name = 'count'`, and those of cells
#' or a stack beside `measures = {'FA', 'count'}`. In a file that is named for
#' one subject, any values beside a stack name its layers, as frequencies do.
#' @noRd
name_measures <- function(tree, alone) {
  if (is.null(names(tree))) {
    first <- if (length(tree) > 1 && is.list(tree[[1]])) tree[[1]]
    titles <- lapply(names(Filter(is_string, first)), function(field) {
      unlist(lapply(tree, function(one) if (is.list(one)) one[[field]]))
    })
    titles <- Find(are_measures, titles[lengths(titles) == length(tree)])
    return(stats::setNames(tree, titles))
  }
  for (titles in Filter(are_measures, lapply(tree, plain_vector))) {
    tree[] <- lapply(tree, layers_named, titles)
  }
  if (alone) name_layers(tree) else tree
}

name_layers <- function(tree) {
  stacks <- vapply(tree, function(value) {
    length(extents(value)) == 3 && any(diff(extents(value)) == 0)
  }, NA)
  for (value in if (any(stacks)) tree[!stacks]) {
    value <- plain_vector(value)
    if (is.character(value) || length(extents(value)) == 1) {
      titles <- make.unique(id_text(c(loaded(value))))
      tree[stacks] <- lapply(tree[stacks], layers_named, titles)
    }
  }
  tree
}

plain_vector <- function(value) {
  if (is_cells(value) && are_scalars(value)) unlist(value) else value
}

is_cells <- function(value) {
  is.list(value) && !is.object(value) && is.null(names(value))
}

#' Cells or a stack with as many layers as titles, as a named list
#' @noRd
layers_named <- function(value, titles) {
  size <- extents(value)
  axis <- if (length(size) == 3) if (size[1] == size[2]) 3 else 1
  if (length(axis) == 1 && size[axis] == length(titles) &&
    size[2] != length(titles)) {
    value <- array(loaded(value), size)
    value <- lapply(seq_along(titles), array_slice, x = value, axis = axis)
  }
  cells <- is_cells(value) && !are_scalars(value)
  if (cells && length(value) == length(titles)) names(value) <- titles
  value
}

graph_tree <- function(graph, where) {
  lapply(graph_measures(graph, where), function(weights) {
    deferred(rep(graph$size, 2), function() {
      weighted_matrix(graph, weights, where)
    })
  })
}

#' Is it `{'p1', 'p2'}` or `{31, 45}`, which is a vector in all but name?
#' @param cells List.
#' @noRd
are_scalars <- function(cells) {
  all(lengths(cells) == 1) && all(vapply(cells, is.atomic, NA))
}

#' Cells are subjects, unless they mix text and numbers, as `{'rest', A}` does
#' @noRd
lists_subjects <- function(tree, alone) {
  if (!is.null(names(tree))) {
    return(isTRUE(attr(tree, "of_subjects")) && !alone)
  }
  length(unique(vapply(tree, is.character, NA))) == 1
}
