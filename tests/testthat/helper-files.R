fixture_nodes <- c("Pr\u00e9cuneus", "Insula L", "Thalamus", "V1", "Amygdala")

# Every edge differs, and every value is exact in binary and in 7 decimals.
fixture_matrix <- function(subject = 1, nodes = NULL) {
  m <- outer(1:5, 1:5, function(i, j) 10 * pmin(i, j) + pmax(i, j) + subject)
  diag(m) <- 0
  dimnames(m) <- if (!is.null(nodes)) list(nodes, nodes)
  m / 128
}

matrix_lines <- function(m, sep = ",") {
  apply(unname(m), 1, paste, collapse = sep)
}

labelled_lines <- function(m = fixture_matrix(), sep = ",", corner = "",
                           nodes = fixture_nodes) {
  c(
    paste(c(corner, nodes), collapse = sep),
    paste(nodes, matrix_lines(m, sep), sep = sep)
  )
}

# Writes lines or bytes to a new folder, or to `folder`, and returns the path.
put <- function(content, name = "sub-01.csv", folder = tempfile(), eol = "\n",
                encoding = "UTF-8", prefix = raw()) {
  path <- file.path(folder, name)
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  if (is.character(content)) {
    text <- enc2utf8(paste0(content, eol, collapse = ""))
    content <- iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]
  }
  writeBin(c(as.raw(prefix), content), path)
  path
}

fixture <- function(name) test_path("fixtures", name)

fixture_bytes <- function(name) readBin(fixture(name), "raw", 1e5)

read_quietly <- function(...) suppressMessages(read_networks(...))

expect_reads_as <- function(path, expected, ...) {
  found <- as.array(read_quietly(path, ...))[, , 1]
  expect_equal(unname(found), unname(expected))
  expect_identical(rownames(found), rownames(expected))
}

# The message on one line, whatever the width of the console.
expect_refusal <- function(code, pattern, class = "acerl_error") {
  error <- expect_error(code, class = class)
  expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
}

real_data <- function(name) {
  folder <- Sys.getenv("ACERL_DATA")
  skip_if(folder == "", "ACERL_DATA is not set")
  path <- file.path(folder, name)
  if (dir.exists(path)) path else readRDS(path)
}
