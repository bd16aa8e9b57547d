# Writes the made-up study in inst/extdata. Run from the project's root.
#
# A subject's regional series are Gaussian, and their covariance is a sum:
#
# * Systems. The regions of a system share a signal, whose strength differs
#   between subjects. That of the sensory system goes with the `score`.
# * Hemispheres. Each region shares a little more with its mirror image.
# * Site. Each scanner adds one signal, with a strength and a map of its own.
# * Motion adds a signal that fades with distance, so it inflates short edges.
#   Patients move more, and some sites have more patients.
# * Diagnosis. In patients the thalami are more tied to the motor regions, and
#   less to the frontal ones. These 8 edges hold little of the variance.

set.seed(2025)
times <- 100
areas <- data.frame(
  name = c(
    "Frontal", "Cingulate", "Precuneus", "Motor", "Temporal", "Visual",
    "Insula", "Thalamus"
  ),
  x = c(22, 9, 12, 40, 56, 20, 40, 13),
  y = c(52, 22, -58, -14, -34, -86, 14, -20),
  z = c(16, 34, 44, 56, -6, 4, -2, 8),
  system = rep(c("default", "sensory", "salience"), c(3, 3, 2))
)
area <- rep(areas$name, 2)
regions <- data.frame(
  region = paste0(area, rep(c("_L", "_R"), each = nrow(areas))),
  x = c(-areas$x, areas$x), y = areas$y, z = areas$z, system = areas$system,
  hemisphere = rep(c("left", "right"), each = nrow(areas))
)
size <- nrow(regions)

joins <- function(a, b) {
  outer(area == a, area == b) + outer(area == b, area == a)
}
mirrored <- outer(area, area, "==")
nearness <- exp(-(as.matrix(dist(regions[c("x", "y", "z")])) / 60)^2)
disease <- joins("Thalamus", "Motor") - joins("Thalamus", "Frontal")
site_maps <- sapply(c(0.15, 0.6, 0.3, 0.75, 0.2, 0.5), function(strength) {
  strength * rnorm(size, 1, 0.35)
})

draw_people <- function(numbers, site, patient) {
  count <- length(numbers)
  people <- data.frame(
    participant_id = sprintf("sub-%02d", numbers),
    diagnosis = ifelse(patient, "patient", "control"),
    score = NA, site = paste0("site-", site),
    motion = round(rlnorm(count, log(0.14) + 0.3 * patient, 0.45), 3)
  )
  traits <- matrix(rnorm(3 * count), count)
  colnames(traits) <- unique(regions$system)
  people$score <- round(100 + 10 * traits[, "sensory"] + rnorm(count, sd = 6))
  severity <- ifelse(patient, 0.5, -0.5) + rnorm(count, sd = 0.25)
  series <- lapply(seq_len(count), function(i) {
    coupling <- plogis(0.7 * traits[i, regions$system] - 0.4)
    covariance <- diag(1 - coupling) + 0.25 * mirrored +
      outer(regions$system, regions$system, "==") * coupling +
      tcrossprod(site_maps[, site[i]]) + 2.5 * people$motion[i] * nearness +
      0.28 * severity[i] * disease
    values <- matrix(rnorm(times * size), times) %*% chol(cov2cor(covariance))
    structure(round(values, 2), dimnames = list(NULL, regions$region))
  })
  list(people = people, series = setNames(series, people$participant_id))
}

write_tsv <- function(table, ...) {
  path <- file.path("inst", "extdata", ...)
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  if (endsWith(path, ".gz")) path <- gzfile(path)
  write.table(table, path, quote = FALSE, sep = "\t", row.names = FALSE)
}

write_networks <- function(cohort, folder) {
  for (id in names(cohort$series)) {
    network <- round(cor(cohort$series[[id]]), 3)
    stopifnot(min(eigen(network)$values) > 0.01)
    write_tsv(
      data.frame(Node = regions$region, network),
      folder, paste0(id, "_task-rest_relmat.tsv")
    )
  }
  write_tsv(cohort$people, folder, "participants.tsv")
}

site <- rep_len(1:6, 60)
patients_at <- c(4, 6, 5, 7, 3, 5)
patient <- unsplit(lapply(patients_at, function(k) sample(10) <= k), site)
study <- draw_people(1:60, site, patient)
write_networks(study, "study")
write_tsv(regions, "study", "regions.tsv")
for (id in names(study$series)) {
  # Compressed whole numbers take less room, and CRAN allows 5 MB in all.
  series <- round(100 * study$series[[id]])
  colnames(series) <- paste0("#", colnames(series))
  write_tsv(series, "timeseries", paste0(id, "_rois.1D.gz"))
}

newcomers <- draw_people(61:66, c(1, 2, 2, 4, 5, 6), rep(c(TRUE, FALSE), 3))
write_networks(newcomers, "new-patients")
