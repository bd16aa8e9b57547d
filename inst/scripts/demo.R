# Fits ACERL to simulated networks, or to a file or folder of networks.
#
#   Rscript inst/scripts/demo.R [path] [rank=10] [sparsity=150] [name=value ...]
#
# A path gets smoothed, rotated components and their stability, unless a
# sparsity is given; sparsity=Inf keeps all edges. With an outcome it runs a
# whole study, in which the sparsity must be finite, and small data get a
# smaller rank and sparsity:
#
#   outcome=diagnosis       a column of the subject table
#   covariates=site,motion  columns to adjust for
#   tangent=TRUE            map correlations to the tangent space first
#   new=path                subjects to predict
#   splits=20               of the assessment
#   figures=study.pdf       a file for the plots
#
# Other settings, such as transform=log1p, go to read_networks().

script <- sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
scripts <- dirname(gsub("~+~", " ", script, fixed = TRUE))
source(file.path(scripts, "setup.R"))

arguments <- commandArgs(trailingOnly = TRUE)
named <- grepl("^[a-z_]+=", arguments) & !file.exists(arguments)
paths <- arguments[!named]
settings <- utils::type.convert(
  as.list(sub("^[a-z_]+=", "", arguments[named])),
  as.is = TRUE
)
names(settings) <- sub("=.*", "", arguments[named])

readers <- if (length(paths) > 0) c("hdf5r", "readxl", "xml2") else character()
if ("backing" %in% names(settings)) readers <- c(readers, "bigmemory")
set_up(file.path(scripts, "..", ".."), readers)
library(acerl)
options(warn = 1, rlang_backtrace_on_error = "none")

of_study <- c("outcome", "covariates", "tangent", "new", "splits", "figures")
if (any(of_study %in% names(settings)) &&
  (is.null(settings[["outcome"]]) || length(paths) == 0)) {
  stop("A study needs a path and outcome=<column>.", call. = FALSE)
}
reading <- settings[!names(settings) %in% c("rank", "sparsity", of_study)]
if (length(paths) > 0) {
  x <- do.call("read_networks", c(list(paths), reading))
} else {
  set.seed(1)
  sim <- simulate_networks(500, nodes = 64, rank = 10, noise = 4)
  x <- do.call("as_networks", c(list(quote(sim$x)), reading))
}
print(x)

if (!is.null(settings[["outcome"]])) {
  source(file.path(scripts, "demo-study.R"))
  do.call("demo_study", c(
    list(quote(x), reading), settings[!names(settings) %in% names(reading)]
  ))
  quit(save = "no")
}

rank <- c(settings[["rank"]], max(1, min(10, dim(x) %/% 2)))[1]
# The halves of a smaller study could show nothing.
if (length(paths) > 0 && is.null(settings[["sparsity"]]) && nrow(x) >= 20) {
  rank <- c(settings[["rank"]], max(1, min(10, dim(x) %/% 4)))[1]
  components <- function(x, smoothing = fit$smoothing) {
    rotate_components(acerl(x, rank, missing = "mean", smoothing = smoothing))
  }
  fit <- components(x, "auto")
  set.seed(1)
  stability <- component_stability(x, components, 10)
} else {
  fit <- acerl(x, rank, c(settings[["sparsity"]], 150)[1], missing = "mean")
  stability <- NULL
}
cat("\n")
print(summary(fit))
if (!is.null(stability)) {
  cat("\n")
  print(stability)
}
cat("\nHubs among the strongest edges:\n")
hubs <- hub_nodes(fit, min(50, fit$sparsity))
print(head(hubs, 5), digits = 3, row.names = FALSE)
cat("\nScores of the first subjects:\n")
print(round(head(predict(fit), 5), 2))
if (length(paths) == 0) {
  found <- sum(select_edges(fit, min(50, fit$sparsity))$edge %in% sim$support)
  cat("\nTrue edges among the 50 strongest:", found, "of 50\n")
}
