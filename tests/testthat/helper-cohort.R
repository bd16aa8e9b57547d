# Correlation-sized networks with three sites, motion, an age and a diagnosis.
cohort <- function(n = 60, nodes = 8, sites = c("A", "B", "{C}")) {
  edges <- choose(nodes, 2)
  table <- data.frame(
    id = sprintf("sub-%03d", seq_len(n)), site = rep_len(sites, n),
    motion = rexp(n), age = runif(n, 20, 70),
    dx = sample(rep_len(c("control", "patient"), n))
  )
  site <- match(table$site, sites)
  effect <- function(values) tcrossprod(as.matrix(values), rnorm(edges))
  weights <- matrix(rnorm(n * edges), n) * (1 + site / 4) +
    matrix(rnorm(length(sites) * edges), ncol = edges)[site, ] +
    effect(table$motion) + effect(table$age / 30) +
    effect(table$dx == "patient")
  x <- as_networks(weights / 100, nodes = letters[seq_len(nodes)])
  with_subject_table(x, table)
}

weights_of <- function(x) unname(as.matrix(x))

# Small, made-up copies of the layouts of public pipelines and studies, one to a
# folder. They are unpacked once.
field_case <- local({
  archive <- normalizePath(test_path("fixtures", "cases.tar.xz"))
  folder <- tempfile("cases")
  function(name) {
    if (!dir.exists(folder)) untar(archive, exdir = folder, tar = "internal")
    normalizePath(file.path(folder, "cases", name), mustWork = TRUE)
  }
})
