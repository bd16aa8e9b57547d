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
#' @param field String.
#' @noRd
leaf_field <- function(leaves, field) vapply(leaves, `[[`, "", field)

#' A tree as a flat list. The outermost cells or struct array are the subjects.
#' @param tree As in `file_content()`.
#' @param where String: how messages call the file.
#' @param alone Flag: is the file named for one subject?
#' @inheritParams new_leaf
#' @noRd
tree_leaves <- function(tree, where, alone, place = list()) {
  if (is_graph(tree)) tree <- graph_tree(as_plain_graph(tree), where)
  if (!is.list(tree) || is.object(tree)) {
    return(list(new_leaf(tree, place)))
  }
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

#' @inheritParams graph_measures
#' @noRd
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
#' @inheritParams tree_leaves
#' @noRd
lists_subjects <- function(tree, alone) {
  if (!is.null(names(tree))) {
    return(isTRUE(attr(tree, "of_subjects")) && !alone)
  }
  length(unique(vapply(tree, is.character, NA))) == 1
}

#' Find the subjects in paths such as `sub-01/sub-01_task-rest_connectome`, or
#' in the keys `p01_FA`, `p02_FA`
#' @inheritParams leaf_field
#' @inheritParams tree_leaves
#' @noRd
own_by_path <- function(leaves, alone) {
  free <- which(is.na(leaf_field(leaves, "owner")))
  paths <- leaf_field(leaves[free], "path")
  ids <- stated_ids(paths)
  bare <- is.na(ids) & grepl("(^|/)[0-9]+/|^[0-9]+$", paths)
  ids[bare] <- first_match("(?<![^/])[0-9]+(?![^/])", paths[bare])
  bids <- grepl("^sub-", ids)
  if (alone || length(unique(ids[!is.na(ids)])) < 2) ids[!bids] <- NA
  names <- ids
  names[bids] <- scan_labels(ids[bids], paths[bids], shared = TRUE)
  variables <- gsub("^[/_ .-]+|[/_ .-]+$", "", without_ids(paths, ids, ""))
  for (k in which(!is.na(ids))) {
    leaves[[free[k]]][c("owner", "name", "variable")] <-
      list(names[k], names[k], gsub("[/_]*/[/_]*", "/", variables[k]))
  }
  leaves
}

#' Take what stands for the star in `"*/connectome"` for the subject
#' @inheritParams leaf_field
#' @param wanted String with a star.
#' @noRd
own_by_star <- function(leaves, wanted) {
  pieces <- strsplit(paste0(wanted, "*"), "*", fixed = TRUE)[[1]]
  pattern <- paste0("^", paste(literal(pieces), collapse = "([^/]+)"), "$")
  lapply(leaves, function(leaf) {
    if (grepl(pattern, leaf$path) && length(extents(leaf$value)) > 1) {
      name <- sub(pattern, "\\1", leaf$path)
      leaf[c("owner", "name", "variable")] <- list(name, name, wanted)
    }
    leaf
  })
}
