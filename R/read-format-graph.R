# Graph files. Each numeric edge attribute is a variable.

open_gml <- function(path, where, settings) {
  require_package("igraph", "Reading GML")
  lines <- text_lines(path, where, settings$encoding)
  # networkx writes accents as `&#233;`.
  coded <- grep("&#", lines, fixed = TRUE)
  at <- gregexpr("&#(1[6-9][0-9]|[2-9][0-9]{2}|[0-9]{4,5});", lines[coded])
  codes <- regmatches(lines[coded], at)
  regmatches(lines[coded], at) <- lapply(codes, function(found) {
    intToUtf8(as.integer(gsub("[^0-9]", "", found)), multiple = TRUE)
  })
  copy <- withr::local_tempfile()
  writeLines(lines, copy, useBytes = TRUE)
  graph <- attempt(
    suppressWarnings(igraph::read_graph(copy, "gml")), where, "GML"
  )
  file_content(graph, usual = "weight")
}

#' GraphML is read here, since igraph splits an attribute that networkx declares
#' twice, for its whole and its fractional values
#' @noRd
open_graphml <- function(path, where, settings) {
  xml <- parse_xml(read_bytes(path, where), where, "GraphML")
  keys <- xml_named(xml, "key")
  ids <- xml2::xml_attr(keys, "id")
  titles <- xml2::xml_attr(keys, "attr.name")
  defaults <- xml2::xml_text(xml2::xml_find_first(keys, "*"))
  table_of <- function(tag, own) {
    used <- xml2::xml_attr(keys, "for", default = "all") %in% c(tag, "all")
    items <- xml_named(xml, tag)
    data <- xml2::xml_find_all(items, "*[local-name() = 'data']")
    columns <- attribute_columns(
      xml2::xml_find_num(items, "count(*[local-name() = 'data'])"),
      titles[match(xml2::xml_attr(data, "key"), ids)], xml2::xml_text(data),
      stats::setNames(defaults, titles)[used]
    )
    c(lapply(stats::setNames(nm = own), xml2::xml_attr, x = items), columns)
  }
  direction <- xml2::xml_attr(xml_named(xml, "graph"), "edgedefault")
  graph_content(
    table_of("node", "id"), table_of("edge", c("source", "target")),
    direction, where
  )
}

open_gexf <- function(path, where, settings) {
  xml <- parse_xml(read_bytes(path, where), where, "GEXF")
  table_of <- function(tag, own) {
    keys <- xml2::xml_find_all(
      xml, sprintf("//*[local-name() = 'attributes'][@class = '%s']/*", tag)
    )
    titles <- xml2::xml_attr(keys, "title")
    items <- xml_named(xml, tag)
    data <- xml2::xml_find_all(items, "*/*[local-name() = 'attvalue']")
    columns <- attribute_columns(
      xml2::xml_find_num(items, "count(*/*[local-name() = 'attvalue'])"),
      titles[match(xml2::xml_attr(data, "for"), xml2::xml_attr(keys, "id"))],
      xml2::xml_attr(data, "value"),
      stats::setNames(xml2::xml_text(xml2::xml_find_first(keys, "*")), titles)
    )
    c(lapply(stats::setNames(nm = own), xml2::xml_attr, x = items), columns)
  }
  edges <- table_of("edge", c("source", "target", "weight"))
  # Gephi leaves out a weight of 1.
  if (!all(is.na(edges$weight))) edges$weight[is.na(edges$weight)] <- "1"
  direction <- xml2::xml_attr(xml_named(xml, "graph"), "defaultedgetype")
  graph_content(table_of("node", c("id", "label")), edges, direction, where)
}

#' @param tag String: the name of its elements, in any namespace.
#' @noRd
xml_named <- function(xml, tag) {
  xml2::xml_find_all(xml, sprintf("//*[local-name() = '%s']", tag))
}

#' The attributes of nodes or edges, as a list of text columns
#' @param counts Numeric: how many values each node or edge has.
#' @param titles,values Character: those, one after another.
#' @param defaults Character, named by attribute.
#' @noRd
attribute_columns <- function(counts, titles, values, defaults) {
  owner <- rep(seq_along(counts), counts)
  names <- unique(names(defaults)[!is.na(names(defaults))])
  lapply(stats::setNames(nm = names), function(name) {
    given <- which(titles == name)
    replace(rep(defaults[[name]], length(counts)), owner[given], values[given])
  })
}

#' @param nodes,edges Lists of columns: `id` first, and `source` and `target`.
#' @param direction Character: what each graph in the file says of its edges.
#' @noRd
graph_content <- function(nodes, edges, direction, where) {
  ends <- lapply(edges[1:2], match, nodes[[1]])
  if (length(direction) != 1 || anyNA(unlist(ends))) {
    fail("file", "{where} must hold one graph, whose edges join its nodes.")
  }
  graph <- plain_graph(
    nodes, ends[[1]], ends[[2]], edges[-(1:2)], direction %in% "directed"
  )
  file_content(graph, usual = "weight")
}
