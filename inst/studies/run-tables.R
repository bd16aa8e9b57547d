# Runs the full grid of Tables 1 to 3, and writes summary.csv and run-time.dcf.
#
#   Rscript inst/studies/run-tables.R [output folder] [folder to resume from]

library(acerl)

arguments <- commandArgs(trailingOnly = TRUE)
output <- if (length(arguments) > 0) arguments[1] else "inst/studies"
saved <- if (length(arguments) > 1) arguments[2] else tempfile()

workers <- parallelly::makeClusterPSOCK(parallelly::availableCores())
future::plan(future::cluster, workers = workers)
study <- run_study(
  c("classification", "selection", "communities", "error"),
  folder = saved
)
# Processor time, which other work on the machine does not inflate.
times <- c(list(proc.time()), parallel::clusterCall(workers, proc.time))
seconds <- sum(vapply(times, function(time) sum(time[1:2]), 0))
parallel::stopCluster(workers)

study[c("mean", "sd")] <- round(study[c("mean", "sd")], 2)
utils::write.csv(
  study, file.path(output, "summary.csv"),
  row.names = FALSE, quote = FALSE
)
write.dcf(
  list(
    minutes = round(seconds / 60, 1),
    acerl = format(utils::packageVersion("acerl")), R = format(getRversion())
  ),
  file.path(output, "run-time.dcf")
)
