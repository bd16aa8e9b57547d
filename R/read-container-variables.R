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
#' @param about List: `where` the file is, whether it is named for one subject
#'   `alone`, and the variable that is `wanted`.
#' @noRd
tree_leaves <- function(tree, about, place = list()) {
  if (is_graph(tree)) tree <- graph_tree(as_plain_graph(tree), about$where)
  if (!is.list(tree) || is.object(tree)) {
    return(list(new_leaf(tree, place)))
  }
  tree <- name_measures(tree, about)
  names <- names(tree)
  if (is.null(names) && length(tree) == 1) {
    return(tree_leaves(tree[[1]], about, place))
  }
  if (is.null(names) && are_scalars(tree)) {
    return(list(new_leaf(unlist(tree), place)))
  }
  subjects <- is.null(place$owner) && lists_subjects(tree, about)
  steps <- rlang::names2(tree)
  steps[steps == ""] <- which(steps == "")
  unlist(lapply(seq_along(tree), function(i) {
    place$path <- c(place$path, steps[i])
    if (subjects) {
      place[c("owner", "name")] <- list(paste0("#", i), names[i])
    } else {
      place$variable <- c(place$variable, steps[i])
    }
    tree_leaves(tree[[i]], about, place)
  }), recursive = FALSE)
}

#' Name the layers that are measures, so that they do not pass for subjects
#'
#' They are those of `r(1).name = 'FA'; r(2).name = 'count'`, and those of cells
#' or a stack beside `measures = {'FA', 'count'}`. In a file that is named for
#' one subject, any values beside a stack name its layers, as frequencies do.
#' @noRd
name_measures <- function(tree, about) {
  if (is.null(names(tree))) {
    first <- if (length(tree) > 1 && is.list(tree[[1]])) tree[[1]]
    field <- function(name) lapply(tree, function(a) if (is.list(a)) a[[name]])
    data <- Position(function(value) length(extents(value)) == 2, first)
    fields <- if (!is.na(data)) names(Filter(is_string, first))
    for (name in title_candidates(fields, function(a) unlist(field(a)))) {
      titles <- unlist(field(name))
      if (titles_measures(titles, field(names(first)[data]), about)) {
        return(stats::setNames(tree, titles))
      }
    }
    return(tree)
  }
  layered <- vapply(tree, has_layers, NA)
  field <- function(name) plain_vector(tree[[name]])
  fields <- if (any(layered)) setdiff(names(tree)[!layered], "")
  for (name in if (about$alone) fields else title_candidates(fields, field)) {
    tree[layered] <- lapply(tree[layered], layers_named, field(name), about)
    layered <- layered & vapply(tree, has_layers, NA)
  }
  tree
}

has_layers <- function(value) {
  is_cells(value) && !are_scalars(value) || length(extents(value)) == 3
}

#' The variables that may name measures: none beside a list of subjects
#' @param field Function from a variable's name to its values.
#' @noRd
title_candidates <- function(fields, field) {
  fields <- as.character(fields)
  lists_ids <- function(name) length(unique(field(name))) > 1
  if (!any(vapply(fields[names_subjects(fields)], lists_ids, NA))) {
    fields[!is_variable_name(basename(fields))]
  }
}

#' Does some text name measures, one for each of some arrays?
#' @noRd
titles_measures <- function(titles, arrays, about) {
  if (!could_name_measures(titles) || length(titles) != length(arrays)) {
    return(FALSE)
  }
  asked <- strsplit(about$wanted %||% "", "/", fixed = TRUE)[[1]]
  any(c(titles, "*") %in% asked) || are_measures(
    titles, lapply(arrays, array_sample), about$where,
    paste0("choose one, as in `variable = ", listing(titles[1]), "`")
  )
}

plain_vector <- function(value) {
  if (is_cells(value) && are_scalars(value)) unlist(value) else value
}

is_cells <- function(value) {
  is.list(value) && !is.object(value) && is.null(names(value))
}

#' Cells or a stack as a named list, if some values name its layers
#' @noRd
layers_named <- function(value, titles, about) {
  size <- extents(value)
  sure <- about$alone && length(size) == 3 && any(diff(size) == 0)
  layers <- if (sure || could_name_measures(titles)) layers_for(value, titles)
  if (is.null(layers)) {
    return(value)
  }
  titles <- make.unique(id_text(c(loaded(titles))))
  measures <- sure || titles_measures(titles, layers, about)
  if (measures) stats::setNames(layers, titles) else value
}

#' The layers as a list, if there is a title for each and not for each node
#' @noRd
layers_for <- function(value, titles) {
  fits <- function(count, nodes) {
    !count %in% nodes && !is.null(leaf_vector(titles, count))
  }
  if (is_cells(value)) {
    return(if (fits(length(value), extents(value[[1]]))) value)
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

#' Is it `{'p1', 'p2'}` or `{31, 45}`, which is a vector in all but name?
#' @param cells List.
#' @noRd
are_scalars <- function(cells) {
  all(lengths(cells) == 1) && all(vapply(cells, is.atomic, NA))
}

#' Cells are subjects, unless they mix text and numbers, as `{'rest', A}` does
#' @noRd
lists_subjects <- function(tree, about) {
  if (!is.null(names(tree))) {
    return(isTRUE(attr(tree, "of_subjects")) && !about$alone &&
      !titles_measures(names(tree), tree, about))
  }
  length(unique(vapply(tree, is.character, NA))) == 1
}
