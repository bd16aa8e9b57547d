# Layers: several sets of networks, or plain matrices, of the same subjects.
# Inside the package they are a list of networks, which has no names if the user
# gave a single set.

# A list of square matrices is one set of networks, a matrix for each subject.
is_layered <- function(x) {
  is_layer <- function(a) {
    inherits(a, "networks") || length(dim(a)) == 3 ||
      is_table(a) && nrow(a) != ncol(a)
  }
  is.list(x) && !is.object(x) && is.null(dim(x)) && any(vapply(x, is_layer, NA))
}

most_layers <- 20

as_layers <- function(x) {
  if (!is_layered(x)) {
    return(list(as_edge_data(x)))
  }
  if (length(x) > most_layers || !rlang::is_dictionaryish(x)) {
    fail("layers", c(
      "A list of networks or tables is taken as layers, which must be at most
       {most_layers} and have different names.",
      i = "Name them, as in {.code list(structure = a, rest = b)}. To join the
           subjects of several networks use {.fn c}, and for time series
           {.fn connectivity}."
    ))
  }
  match_layers(lapply(x, as_edge_data))
}

# The layers in one order of subjects, each with the others' subject columns.
match_layers <- function(layers) {
  ids <- Filter(Negate(is.null), lapply(layers, subject_names))
  everyone <- unique(unlist(ids))
  for (name in names(ids)) {
    lacking <- setdiff(everyone, ids[[name]])
    if (length(lacking) > 0) {
      fail("layers", c(
        "The layer {listing(name)} lacks {length(lacking)} subject{?s}:
         {listing(lacking)}.",
        i = "Keep the subjects who have every layer, with {.fn subset}."
      ))
    }
    if (identical(ids[[name]], ids[[1]])) next
    if (anyDuplicated(ids[[name]]) || anyDuplicated(ids[[1]])) {
      fail(
        "layers", "The layers cannot be matched, since subjects' names repeat."
      )
    }
    layers[[name]] <- take_networks(
      layers[[name]], match(everyone, ids[[name]])
    )
  }
  counts <- vapply(layers, nrow, 0L)
  if (any(counts != counts[1])) {
    fail("layers", "The layers {listing(names(layers))} have {counts} subjects,
                    and no names to match them by.")
  }
  if (length(ids) %in% seq_len(length(layers) - 1)) {
    caution("order", c(
      "The subjects of the layer {listing(setdiff(names(layers), names(ids)))}
       have no names, and were taken in the order of {listing(names(ids)[1])}.",
      i = "Give a matrix their ids as row names."
    ))
    layers <- lapply(layers, with_subject_names, ids[[1]])
  }
  columns <- do.call(c, unname(lapply(layers, function(x) subject_data(x)[-1])))
  lapply(layers, function(x) {
    wanted <- setdiff(names(columns), names(subject_data(x)))
    add_subject_columns(x, list2DF(as.list(columns)[wanted], nrow(x)))
  })
}

# What a user's method is given: the list, or the single set of networks.
as_given <- function(layers) if (is.null(names(layers))) layers[[1]] else layers
