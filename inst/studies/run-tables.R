# Runs the full grid of Tables 1 to 3, and writes summary.csv.
#
#   Rscript inst/studies/run-tables.R [output folder] [folder to resume from]

library(acerl)

arguments <- commandArgs(trailingOnly = TRUE)
output <- if (length(arguments) > 0) arguments[1] else "inst/studies"
saved <- if (length(arguments) > 1) arguments[2] else tempfile()

future::plan(future::multisession)
study <- run_study(
  c("classification", "selection", "communities", "error"),
  folder = saved
)

study[c("mean", "sd")] <- round(study[c("mean", "sd")], 2)
utils::write.csv(
  study, file.path(output, "summary.csv"),
  row.names = FALSE, quote = FALSE
)
