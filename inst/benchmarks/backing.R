# A cohort that is larger than the memory allowed: read, fitted and assessed.
#
#   Rscript inst/benchmarks/backing.R [subjects [nodes]]
#
# It needs Linux. The default, 5,000 x 400, takes 10 GB of temporary files.

source(system.file("benchmarks", "common.R", package = "acerl"))

# For `ulimit -d`, which counts all memory but mapped files.
limit_kb <- 1500000L

# Write a float32 .npy file for each subject, and their table.
#
# Ten factors load on the first 50 edges, and the first gives the diagnosis.
# `folder` (string), `subjects`, `nodes` (integers).
write_cohort <- function(folder, subjects, nodes) {
  set.seed(1)
  dir.create(folder)
  factors <- matrix(rnorm(subjects * 10), subjects)
  signal <- factors %*% matrix(rnorm(10 * 50, sd = 0.05), 10)
  ids <- sprintf("sub-%05d", seq_len(subjects))
  header <- sprintf("%-117s\n", sprintf(
    "{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d)}", nodes, nodes
  ))
  header <- c(as.raw(147), charToRaw("NUMPY"), as.raw(c(1, 0, 118, 0)),
    charToRaw(header)
  )
  network <- diag(nodes)
  upper <- which(upper.tri(network))
  lower <- t(matrix(seq_along(network), nodes))[upper]
  for (i in seq_len(subjects)) {
    weights <- runif(length(upper), -0.15, 0.15)
    weights[1:50] <- tanh(weights[1:50] + signal[i, ])
    network[upper] <- network[lower] <- weights
    connection <- file(file.path(folder, paste0(ids[i], ".npy")), "wb")
    writeBin(header, connection)
    writeBin(c(network), connection, size = 4, endian = "little")
    close(connection)
  }
  utils::write.csv(row.names = FALSE, data.frame(
    participant_id = ids, motion = rexp(subjects),
    diagnosis = ifelse(factors[, 1] > 0, "patient", "control")
  ), file.path(folder, "participants.csv"))
}

# The whole study, in the process that has the limit.
# `folder` (string).
analyse <- function(folder) {
  timed <- function(stage, code) {
    cat(sprintf("%-46s %6.1f s\n", stage, seconds(code)))
  }
  path <- tempfile(fileext = ".bin")
  timed("read_networks()", {
    x <- read_networks(folder, transform = "fisher_z", backing = path)
  })
  timed("summary()", summary(x))
  timed("acerl(), rank 10, 150 edges", fit <- acerl(x, 10, 150))
  timed("predict()", predict(fit, x))
  timed("fit_ridge()", fit_ridge(x, "diagnosis"))
  timed("test_edges(), 99 permutations", {
    test_edges(x, "diagnosis", permutations = 99)
  })
  methods <- list(sparse = function(x) acerl(x, 10, 150))
  timed("assess_outcome(), 2 splits, with ridge", {
    errors <- assess_outcome(x, "diagnosis", methods, splits = 2)
  })
  timed("the same, 1 split, adjusted for motion", {
    assess_outcome(x, "diagnosis", methods, 1,
      prepare = function(x) adjust_for(x, "motion")
    )
  })
  print(x)
  print(summary(errors))
  found <- sum(select_edges(fit, 50)$edge <= 50)
  cat(found, "of 50 true edges found in", fit$passes, "passes\n")
  loaded <- tryCatch(is.matrix(as.matrix(x)), error = function(e) FALSE)
  cat("The weights fit in the memory allowed:", loaded, "\n")
}

arguments <- commandArgs(trailingOnly = TRUE)
if (identical(arguments[1], "--analyse")) {
  analyse(arguments[2])
} else {
  describe_machine()
  size <- c(5000L, 400L)
  size[seq_along(arguments)] <- as.integer(arguments)
  folder <- tempfile("cohort")
  write_cohort(folder, size[1], size[2])
  script <- system.file("benchmarks", "backing.R", package = "acerl")
  quit(status = system(paste(
    "ulimit -d", limit_kb, "&&", shQuote(file.path(R.home("bin"), "Rscript")),
    shQuote(script), "--analyse", shQuote(folder)
  )))
}
