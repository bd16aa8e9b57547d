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

shared_case <- function(name) {
  folder <- Sys.getenv("ACERL_DATA")
  skip_if(folder == "", "ACERL_DATA is not set")
  file.path(dirname(folder), "cases", name)
}
