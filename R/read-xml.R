# XML, without its means of reaching other files or of growing without bound.

check_no_entities <- function(bytes, where) {
  if (length(grepRaw("<!ENTITY", bytes[bytes != 0], fixed = TRUE)) > 0) {
    fail("format", "{where} defines XML entities, and is not read.")
  }
}

# `kind` (string): the format's name.
parse_xml <- function(bytes, where, kind) {
  require_package("xml2", paste("Reading", kind))
  check_no_entities(bytes, where)
  attempt(xml2::read_xml(bytes, options = "NONET"), where, kind)
}
