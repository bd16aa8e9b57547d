# The rules of the layers of R/. A file's prefix is its layer; it calls its own
# layer and earlier ones alone, and no files call each other in a circle.

layer_order <- c(
  utils = 1, networks = 2, read = 3, step = 3, embedding = 4, outcome = 5,
  communities = 5, edges = 5, tune = 6, study = 6, plot = 7, tidy = 7
)

# The fields of our classes, as patterns of `object$field`, and who reads them.
field_owners <- list(
  "[$](weights|subject_table)$" = "networks",
  "[$]layout$" = c("networks", "embedding"),
  "^fit[$]" = "embedding"
)

#' What a file defines, the other names that it uses, and the fields it reads
#' @param path String.
survey_file <- function(path) {
  code <- Filter(function(e) is.call(e) && e[[1]] == "<-", as.list(parse(path)))
  uses <- lapply(code, function(e) {
    value <- as.function(list(e[[3]]))
    c(codetools::findGlobals(value), template_calls(e[[3]]))
  })
  tokens <- utils::getParseData(parse(path, keep.source = TRUE))
  tokens <- tokens$text[tokens$terminal]
  at <- which(tokens == "$")
  list(
    defines = vapply(code, function(e) as.character(e[[2]]), ""),
    uses = unique(unlist(uses)),
    fields = unique(paste0(tokens[at - 1], "$", tokens[at + 1]))
  )
}

#' The functions that are called between the braces of messages
#' @param code Expression.
template_calls <- function(code) {
  text <- paste(deparse(code), collapse = " ")
  braces <- unlist(regmatches(text, gregexpr("[{][^ {}][^{}]*[}]", text)))
  calls <- gregexpr("[[:alnum:]_.]+(?=[(])", braces, perl = TRUE)
  unlist(regmatches(braces, calls))
}

#' Every breach of the rules, in words
#' @param folder String.
layer_faults <- function(folder) {
  files <- list.files(folder, "[.]R$")
  files <- setdiff(files, c("RcppExports.R", "acerl-package.R"))
  layer <- stats::setNames(sub("-.*", "", files), files)
  if (!all(layer %in% names(layer_order))) {
    return(paste(files[!layer %in% names(layer_order)], "is in no layer."))
  }
  found <- lapply(stats::setNames(file.path(folder, files), files), survey_file)
  used <- function(from, to) intersect(found[[from]]$uses, found[[to]]$defines)
  calls <- outer(files, files, Vectorize(function(from, to) {
    from != to && length(used(from, to)) > 0
  }))
  reaches <- calls
  for (k in seq_along(files)) {
    reaches <- reaches | outer(reaches[, k], reaches[k, ], "&")
  }
  describe <- function(pairs, fault) {
    apply(which(pairs, arr.ind = TRUE), 1, function(pair) {
      sprintf(
        "%s calls %s (%s), %s.", files[pair[1]], files[pair[2]],
        toString(used(pair[1], pair[2])), fault
      )
    })
  }
  later <- outer(layer_order[layer], layer_order[layer], "<")
  defined <- unlist(lapply(found, `[[`, "defines"))
  trespass <- lapply(names(field_owners), function(pattern) {
    lapply(files[!layer %in% field_owners[[pattern]]], function(file) {
      fields <- grep(pattern, found[[file]]$fields, value = TRUE)
      sprintf("%s reads %s, and should use an accessor.", file, fields)
    })
  })
  as.character(unlist(c(
    if (any(calls & later)) describe(calls & later, "in a later layer"),
    if (any(diag(reaches))) describe(calls & t(reaches), "in a circle"),
    sprintf("%s is defined twice.", defined[duplicated(defined)]), trespass
  )))
}
