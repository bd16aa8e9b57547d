# Pairing values with subjects or nodes, by their names.

# The entries of a named vector in a given order; without names, all of them.
#
# Subjects match as they do in a table, and anything else by its exact name.
# `values` (atomic vector), `wanted` (character).
# `what` (string): what the names stand for.
match_by_name <- function(values, wanted, arg, what) {
  ids <- names(values)
  if (is.null(ids) || identical(ids, wanted)) {
    return(values)
  }
  matching <- if (what == "subject") match_scans(wanted, ids)
  rows <- matching$rows %||% split(seq_along(ids), ids)[wanted]
  if (any(lengths(rows) == 0)) {
    fail("names", c(
      "{.arg {arg}} has no entry for {what}
       {listing(wanted[lengths(rows) == 0])}.",
      i = "Its names are {listing(ids, 3)}. Without names it is matched by
           position."
    ))
  }
  torn <- vapply(rows, function(i) length(unique(values[i])) > 1, NA)
  if (any(torn)) {
    fail("names", "{.arg {arg}} names {what} {listing(wanted[torn])} more than
                   once, with different values.")
  }
  report_matching(matching, paste0("the names of `", arg, "`"), wanted, ids)
  values[vapply(rows, `[`, 0L, 1)]
}

# An order in which `sub-2` precedes `sub-10`, whatever the locale.
natural_order <- function(text) {
  key <- iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
  key <- gsub("([0-9]+)", paste0(strrep("0", 19), "\\1"), key)
  key <- gsub("0*([0-9]{20,})", "\\1", key, perl = TRUE)
  folded <- chartr(
    paste(LETTERS, collapse = ""), paste(letters, collapse = ""), key
  )
  order(folded, text, method = "radix")
}

# Ids as text, with numbers in full.
id_text <- function(ids) {
  if (is.numeric(ids) && !is.object(ids)) {
    return(replace(sprintf("%.15g", ids), is.na(ids), NA))
  }
  trimws(enc2utf8(as.character(ids)))
}

drop_zeros <- function(ids) gsub("(?<![0-9])0+(?=[0-9])", "", ids, perl = TRUE)

# Names of subjects or nodes without case, accents, spaces or punctuation.
#
# A mark between two digits stays, so that `1_11` is not `11_1`; so does a sign
# at the end, as in `A-`.
folded_labels <- function(labels) {
  # The full-width forms of ASCII's digits and letters, and Latin-1's accents.
  plain <- c(0x30:0x39, 0x41:0x5a, 0x61:0x7a)
  accented <- c(0xe0:0xe5, 0xe7:0xef, 0xf1:0xf6, 0xf9:0xfd)
  labels <- chartr(
    intToUtf8(c(plain + 0xfee0, accented, accented - 0x20)),
    paste0(intToUtf8(plain), strrep("aaaaaaceeeeiiiinooooouuuuy", 2)),
    enc2utf8(labels)
  )
  spaces <- "\\s\u00a0\u2000-\u2015\u202f\u2212\u3000\ufeff\u0300-\u036f"
  mark <- paste0("(?:[", spaces, "_.,:;/()#]|-(?!$))+")
  between <- paste0("(?<=[0-9])", mark, "(?=[0-9])")
  labels <- gsub(between, "|", labels, perl = TRUE)
  tolower(gsub(mark, "", labels, perl = TRUE))
}

plain_ids <- function(ids) {
  drop_zeros(sub("^sub(?!j)", "", folded_labels(ids), perl = TRUE))
}

# Ever looser spellings of an id, by what they ignore.
id_spellings <- list(
  "nothing" = identity,
  "the prefix \"sub-\"" = function(ids) sub("^sub-", "", ids),
  "the prefix \"sub-\" and leading zeros" = function(ids) {
    drop_zeros(sub("^sub-", "", ids))
  },
  "case, punctuation, the prefix \"sub-\" and leading zeros" = plain_ids
)

# How many values each part of some names takes, as far as all have parts.
# `parts`: list of character vectors, one a name.
part_variety <- function(parts) {
  vapply(seq_len(min(lengths(parts))), function(k) {
    length(unique(vapply(parts, `[`, "", k)))
  }, 0L)
}

# The parts with which all names start.
shared_start <- function(parts) {
  utils::head(parts[[1]], sum(cumprod(part_variety(parts) == 1)))
}

# Names without each start and end that they share, in whole words or numbers.
# Returns a list of character vectors, named by what they ignore.
without_affixes <- function(names) {
  # Mostly a few names show that nothing is shared, which saves splitting all.
  if (length(names) > 100 && length(without_affixes(names[1:100])) == 1) {
    return(list(names))
  }
  parts <- regmatches(names, gregexpr("[0-9]+|[[:alpha:]]+|.", names))
  widths <- function(parts) cumsum(c(0, nchar(shared_start(parts))))
  cuts <- expand.grid(start = widths(parts), end = widths(lapply(parts, rev)))
  cores <- Map(function(start, end) {
    substr(names, start + 1, nchar(names) - end)
  }, cuts$start, cuts$end)
  affixes <- cbind(
    substring(names[1], 1, cuts$start),
    substring(names[1], nchar(names[1]) - cuts$end + 1)
  )
  stats::setNames(cores, apply(affixes, 1, function(a) {
    paste("leading zeros and the shared", listing(a[nzchar(a)]))
  }))
}

# Those, and the BIDS label or long number within each, as in `NYU_0050953_aal`.
name_cores <- function(names) {
  pattern <- paste0("^.*?(", bids_id, "|[0-9]{5,}).*$")
  c(without_affixes(names), list(
    "what surrounds the id" = sub(pattern, "\\1", names, perl = TRUE)
  ))
}

# Where each name is among ids, in one spelling; `NA` unless that is unique.
# `names`, `ids`: character, both without repeats.
unique_match <- function(names, ids, spell) {
  names <- spell(names)
  ids <- spell(ids)
  clashes <- c(names[duplicated(names)], ids[duplicated(ids)], "")
  match(names, ids, incomparables = clashes)
}

# Pair subjects with ids under the strictest rule that pairs them all.
#
# A looser rule counts only if it keeps the pairs of the stricter ones, and if
# no other of its kind would pair them differently.
# `names` (character): the subjects, without repeats.
# `ids` (character, without repeats).
# Returns a list of the `positions` in `ids`, which hold `NA` if no rule pairs
# all, what the rule `ignores`, and its `looseness`.
match_ids <- function(names, ids) {
  known <- rep(NA_integer_, length(names))
  for (k in seq_along(id_spellings)) {
    positions <- unique_match(names, ids, id_spellings[[k]])
    known[is.na(known)] <- positions[is.na(known)]
    if (!anyNA(known)) {
      ignores <- base::names(id_spellings)[k]
      return(list(positions = known, ignores = ignores, looseness = k))
    }
  }
  fits <- function(positions) {
    !anyNA(positions) && all(positions == known, na.rm = TRUE)
  }
  tries <- lapply(name_cores(names), unique_match, ids, plain_ids)
  fitting <- vapply(tries, fits, NA)
  if (!any(fitting) && all(is.na(known))) {
    owners <- match_owners(names, ids)
    if (!anyNA(owners)) {
      ignores <- "what follows the id in the subjects' names"
      return(list(positions = owners, ignores = ignores, looseness = k + 2))
    }
  }
  # One side stays whole, so that `control01` is never `patient01`.
  if (!any(fitting) && length(ids) > 2) {
    cores <- name_cores(ids)
    tries <- c(tries, lapply(cores, unique_match, names = names, plain_ids))
    fitting <- vapply(tries, fits, NA)
  }
  if (length(unique(tries[fitting])) != 1) {
    # The best partial match names just the subjects that the ids lack.
    tries <- c(list(known), tries[vapply(tries, anyNA, NA)])
    paired <- vapply(tries, function(positions) sum(!is.na(positions)), 0)
    return(list(positions = tries[[which.max(paired)]], looseness = Inf))
  }
  list(
    positions = tries[fitting][[1]], looseness = k + 1,
    ignores = base::names(tries)[fitting][1]
  )
}

# Where the start of each name is among ids, as `7001` is in `7001_25750_2_0`.
#
# The start ends at the part in which the names differ most.
match_owners <- function(names, ids) {
  parts <- strsplit(names, "(?<=[[:alnum:]])[ _.-](?=[[:alnum:]])", perl = TRUE)
  last <- which.max(c(part_variety(parts), 0))
  starts <- vapply(parts, function(a) paste(a[1:last], collapse = "-"), "")
  owners <- unique(starts)
  unique_match(owners, ids, plain_ids)[match(starts, owners)]
}

# The rows of a table that describe each subject.
#
# Scans match on the person, and then on each session, run and so on that both
# sides give.
# `names` (character): the subjects.
# `ids` (character): one a row.
# `entities`: list of vectors, one value a row, named by `scan_entities`.
# Returns as `match_ids()`, with `rows`: an integer vector for each subject,
# empty if it has none.
match_scans <- function(names, ids, entities = list()) {
  bare <- function(ids) gsub(entity_pattern(), "", ids, perl = TRUE)
  wanted <- bare(names)
  found <- bare(ids)
  people <- unique(wanted[!is.na(wanted)])
  listed <- unique(found[!is.na(found)])
  result <- match_ids(people, listed)
  rows <- split(seq_along(ids), factor(found, listed))
  rows <- unname(rows[result$positions[match(wanted, people)]])
  for (entity in scan_entities) {
    spell <- function(values) {
      plain_ids(sub(paste0("^", entity, "-"), "", id_text(values)))
    }
    own <- spell(entity_values(names, entity))
    given <- spell(entities[[entity]] %||% entity_values(ids, entity))
    for (i in which(!is.na(own))) {
      labels <- given[rows[[i]]]
      # A row that names no session holds for all of them.
      fits <- if (own[i] %in% labels) labels %in% own[i] else is.na(labels)
      rows[i] <- list(rows[[i]][fits])
    }
  }
  c(result, list(rows = rows))
}

# Say which rule paired the ids, unless they were equal.
# `matching`: list from `match_scans()`, or `NULL`.
# `whose`, `what` (strings): whose ids they are, and what they name.
# `names`, `ids`: character, as given to `match_scans()`.
report_matching <- function(matching, whose, names, ids, what = "subject") {
  if (isTRUE(matching$looseness > 1)) {
    notify("Matched {whose} to the {what}s, ignoring {matching$ignores}:
            {listing(ids[matching$rows[[1]][1]])} is {listing(names[1])}.")
  }
}

# Warn that values are paired by position with subjects that we put in order.
# `names` (character): the subjects.
# `lead` (string): why.
warn_order <- function(names, lead) {
  caution("order", c(
    "{lead}, so it is paired with the subjects by position. They are in natural
     order ({listing(names, 4)}), which is not their order by bytes or in the
     source.",
    i = "A list of labels made elsewhere may be in the other order. Name the
         values by subject, or put them in {.fn subject_data} with their ids."
  ))
}
