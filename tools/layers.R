# The rules of the layers. In R/ a file's prefix is its layer; it calls its own
# layer and earlier ones alone, and no files call each other in a circle. In
# src/core a file includes its own folder and earlier ones alone.

core_order <- c(
  "compute", "linalg", "data", "connectivity", "embedding", "smoothing",
  "findings"
)

layer_order <- c(
  utils = 1, subjects = 2, networks = 3, read = 4, step = 4, embedding = 5,
  outcome = 6, communities = 6, edges = 6, components = 6, tune = 7, study = 7,
  plot = 8, tidy = 8
)

# The fields of our classes, as patterns of `object$field`, and the layers or
# files that read them. Steps are reached by `steps_of()` alone, so whoever may
# not call that cannot read a step under another name either.
field_owners <- list(
  "[$]steps$" = "networks-processing.R",
  "^step[$](name|label|input|learned|kept|removed|groups|digests|signatures)$" =
    c("step", "networks-processing.R"),
  "^steps_of[$]" = c("step", "networks-processing.R"),
  "[$](weights|subject_table)$" = "networks",
  "[$]layout$" = c("networks", "embedding"),
  "^fit[$]" = "embedding"
)

# What a file defines, the other names that it uses, and the fields it reads.
# `path` (string).
survey_file <- function(path) {
  code <- Filter(function(e) is.call(e) && e[[1]] == "<-", as.list(parse(path)))
  uses <- lapply(code, function(e) {
    value <- as.function(list(e[[3]]))
    c(codetools::findGlobals(value), template_calls(e[[3]]))
  })
  tokens <- utils::getParseData(parse(path, keep.source = TRUE))
  tokens <- tokens$text[tokens$terminal]
  quoted <- startsWith(c(tokens[-1], ""), "\"")
  at <- which(tokens == "$" | tokens == "[[" & quoted)
  list(
    defines = vapply(code, function(e) as.character(e[[2]]), ""),
    uses = unique(unlist(uses)),
    fields = unique(c(
      paste0(tokens[at - 1], "$", gsub("\"", "", tokens[at + 1])),
      if ("steps_of" %in% tokens) "steps_of$..."
    ))
  )
}

# The functions that are called between the braces of messages.
# `code` (expression).
template_calls <- function(code) {
  text <- paste(deparse(code), collapse = " ")
  braces <- unlist(regmatches(text, gregexpr("[{][^ .{}][^{}]*[}]", text)))
  calls <- gregexpr("[[:alnum:]_.]+(?=[(])", braces, perl = TRUE)
  unlist(regmatches(braces, calls))
}

# Every breach of the rules, in words.
# `folder` (string).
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
    owners <- field_owners[[pattern]]
    lapply(files[!layer %in% owners & !files %in% owners], function(file) {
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

# Every include of the core that breaks the order of its folders, in words.
# `folder` (string).
include_faults <- function(folder) {
  files <- list.files(folder, "[.](cpp|h)$", recursive = TRUE)
  as.character(unlist(lapply(files, function(file) {
    place <- match(dirname(file), core_order)
    if (is.na(place)) {
      return(paste(file, "is in no folder of the core."))
    }
    lines <- readLines(file.path(folder, file))
    included <- sub('.*"(.*)".*', "\\1", lines[startsWith(lines, '#include "')])
    allowed <- dirname(included) %in% file.path("core", core_order[1:place])
    sprintf("%s may not include %s.", file, included[!allowed])
  })))
}
