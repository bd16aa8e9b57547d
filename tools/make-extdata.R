# Writes the simulated study in inst/extdata. Run from the project's root.
#
# Each subject has two latent traits. The first sets how strongly six regions of
# the default network are coupled, and goes with the diagnosis. The second does
# so for six sensory regions, and goes with the score.

set.seed(2025)
subjects <- sprintf("sub-%02d", 1:60)
times <- 100
areas <- data.frame(
  name = c(
    "Frontal", "Cingulate", "Precuneus", "Motor", "Temporal", "Visual",
    "Insula", "Thalamus"
  ),
  x = c(22, 9, 12, 40, 56, 20, 40, 13),
  y = c(52, 22, -58, -14, -34, -86, 14, -20)
)
regions <- data.frame(
  region = paste0(areas$name, rep(c("_L", "_R"), each = nrow(areas))),
  x = c(-areas$x, areas$x), y = areas$y
)
system <- rep(rep(1:3, c(3, 3, 2)), 2)

diagnosis <- sample(rep(c("control", "patient"), length(subjects) / 2))
traits <- cbind(
  ifelse(diagnosis == "patient", -0.8, 0.8) + rnorm(length(subjects), sd = 0.6),
  rnorm(length(subjects)), 0
)

write_tsv <- function(table, ...) {
  path <- file.path("inst", "extdata", ...)
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  write.table(table, path, quote = FALSE, sep = "\t", row.names = FALSE)
}

for (i in seq_along(subjects)) {
  coupling <- plogis(0.8 * traits[i, system])
  shared <- matrix(rnorm(times * 3), times)[, system]
  own <- matrix(rnorm(times * nrow(regions)), times)
  series <- round(
    t(sqrt(coupling) * t(shared) + sqrt(1 - coupling) * t(own)), 2
  )
  colnames(series) <- regions$region
  write_tsv(
    data.frame(Node = regions$region, round(cor(series), 3)),
    "study", paste0(subjects[i], "_task-rest_relmat.tsv")
  )
  colnames(series) <- paste0("#", regions$region)
  write_tsv(series, "timeseries", paste0(subjects[i], "_rois.1D"))
}

write_tsv(regions, "study", "regions.tsv")
write_tsv(
  data.frame(
    participant_id = subjects, diagnosis = diagnosis,
    score = round(100 + 10 * traits[, 2] + rnorm(length(subjects), sd = 6)),
    site = paste0("site-", rep_len(1:6, length(subjects)))
  ),
  "study", "participants.tsv"
)
