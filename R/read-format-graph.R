# Graph files. Each numeric edge attribute is a variable.

open_gml <- function(path, where, settings) {
  require_package("igraph", "Reading GML")
  lines <- text_lines(path, where, settings$encoding)
  # igraph refuses `5.E-05` and takes `3.0E9` for an integer that overflows. So
  # all but plain numbers pass through it as text, as do entities.
  plain <- "\"[^\"]*\"|\\s-?[0-9]{1,9}(?:[.][0-9]+)?(?![^\\s\\]])"
  number <- "(?<=\\s)[-+]?(NAN|INF|[0-9.]+([eE][-+]?[0-9]+)?)(?![^\\s\\]])"
  odd <- sprintf("(?:%s)(*SKIP)(*FAIL)|(%s)", plain, number)
  lines <- gsub(odd, "\"\\1\"", lines, perl = TRUE)
  lines <- gsub("&", held_ampersand, lines, fixed = TRUE)
  copy <- withr::local_tempfile()
  writeLines(lines, copy, useBytes = TRUE)
  graph <- attempt(
    suppressWarnings(igraph::read_graph(copy, "gml")), where, "GML"
  )
  graph <- as_plain_graph(graph)
  graph$nodes <- lapply(graph$nodes, function(values) {
    if (is.character(values)) decode_entities(values) else values
  })
  file_content(graph, usual = "weight")
}

# It stands for an ampersand until the graph has been parsed.
held_ampersand <- "\ue000"

decode_entities <- function(text) {
  Encoding(text) <- "UTF-8"
  text <- gsub(held_ampersand, "&", text, fixed = TRUE)
  named <- c(amp = 38, quot = 34, lt = 60, gt = 62, apos = 39)
  at <- gregexpr("&(#[0-9]{1,5}|#x[0-9a-fA-F]{1,4}|amp|quot|lt|gt|apos);", text)
  regmatches(text, at) <- lapply(regmatches(text, at), function(found) {
    found <- sub("^x", "0x", gsub("[&#;]", "", found))
    codes <- ifelse(found %in% names(named), named[found], text_numbers(found))
    intToUtf8(codes, multiple = TRUE)
  })
  text
}

# GraphML is read here, since igraph splits an attribute that networkx declares
# twice, for its whole and its fractional values.
open_graphml <- function(path, where, settings) {
  xml <- parse_xml(read_bytes(path, where), where, "GraphML")
  keys <- xml_named(xml, "key")
  ids <- xml2::xml_attr(keys, "id")
  titles <- xml2::xml_attr(keys, "attr.name")
  titles[is.na(titles)] <- ids[is.na(titles)]
  defaults <- key_defaults(keys)
  table_of <- function(tag, own) {
    used <- xml2::xml_attr(keys, "for", default = "all") %in% c(tag, "all")
    items <- xml_named(xml, tag)
    data <- xml2::xml_find_all(items, "*[local-name() = 'data']")
    # A key that was not declared is its own title.
    key <- xml2::xml_attr(data, "key")
    columns <- attribute_columns(
      xml2::xml_find_num(items, "count(*[local-name() = 'data'])"),
      c(titles, key)[match(key, c(ids, key))], xml2::xml_text(data),
      stats::setNames(defaults, titles)[used]
    )
    c(lapply(stats::setNames(nm = own), xml2::xml_attr, x = items), columns)
  }
  direction <- xml2::xml_attr(xml_named(xml, "graph"), "edgedefault")
  own <- xml2::xml_attr(xml_named(xml, "edge"), "directed")
  graph_content(
    table_of("node", "id"), table_of("edge", c("source", "target")),
    direction, ifelse(is.na(own), NA, own %in% c("true", "1")), where
  )
}

open_gexf <- function(path, where, settings) {
  xml <- parse_xml(read_bytes(path, where), where, "GEXF")
  table_of <- function(tag, own) {
    keys <- xml2::xml_find_all(
      xml, sprintf("//*[local-name() = 'attributes'][@class = '%s']/*", tag)
    )
    titles <- xml2::xml_attr(keys, "title")
    titles[is.na(titles)] <- xml2::xml_attr(keys, "id")[is.na(titles)]
    items <- xml_named(xml, tag)
    data <- xml2::xml_find_all(items, "*/*[local-name() = 'attvalue']")
    columns <- attribute_columns(
      xml2::xml_find_num(items, "count(*/*[local-name() = 'attvalue'])"),
      titles[match(xml2::xml_attr(data, "for"), xml2::xml_attr(keys, "id"))],
      xml2::xml_attr(data, "value"),
      stats::setNames(key_defaults(keys), titles)
    )
    c(lapply(stats::setNames(nm = own), xml2::xml_attr, x = items), columns)
  }
  edges <- table_of("edge", c("source", "target", "weight"))
  # Gephi leaves out a weight of 1.
  if (!all(is.na(edges$weight))) edges$weight[is.na(edges$weight)] <- "1"
  direction <- xml2::xml_attr(xml_named(xml, "graph"), "defaultedgetype")
  own <- xml2::xml_attr(xml_named(xml, "edge"), "type") == "directed"
  nodes <- table_of("node", c("id", "label"))
  graph_content(nodes, edges, direction, own, where)
}

key_defaults <- function(keys) {
  xml2::xml_text(xml2::xml_find_first(keys, "*[local-name() = 'default']"))
}

# `tag` (string): the name of its elements, in any namespace.
xml_named <- function(xml, tag) {
  xml2::xml_find_all(xml, sprintf("//*[local-name() = '%s']", tag))
}

# The attributes of nodes or edges, as a list of text columns.
# `counts` (numeric): how many values each node or edge has.
# `titles`, `values` (character): those, one after another.
# `defaults` (character, named by attribute).
attribute_columns <- function(counts, titles, values, defaults) {
  owner <- rep(seq_along(counts), counts)
  names <- setdiff(c(names(defaults), titles), NA)
  lapply(stats::setNames(nm = names), function(name) {
    given <- which(titles == name)
    column <- rep(unname(defaults[name]), length(counts))
    replace(column, owner[given], values[given])
  })
}

# `nodes`, `edges` (lists of columns): `id` first, and `source` and `target`.
# `direction` (character): what each graph in the file says of its edges.
# `directed` (logical): what each edge says of itself, or `NA`.
graph_content <- function(nodes, edges, direction, directed, where) {
  ends <- lapply(edges[1:2], match, nodes[[1]])
  if (length(direction) != 1 || anyNA(unlist(ends))) {
    fail("file", "{where} must hold one graph, whose edges join its nodes.")
  }
  directed[is.na(directed)] <- direction %in% "directed"
  graph <- plain_graph(nodes, ends[[1]], ends[[2]], edges[-(1:2)], directed)
  file_content(graph, usual = "weight")
}
