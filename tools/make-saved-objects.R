# Saves networks, fits and models as a user of the installed version would, with
# the answers that they gave. A test opens every such file, so add one whenever
# the format version rises, and never replace an old one.
#
#   Rscript tools/make-saved-objects.R

library(acerl)

set.seed(1)
sim <- simulate_networks(36, nodes = 8, rank = 2, noise = 1, active = 10)
raw <- as.array(sim$x)
dimnames(raw) <- list(letters[1:8], letters[1:8], sprintf("s%02d", 1:36))
train <- raw[, , 1:30]
gappy <- train
gappy[1, 2, 1] <- gappy[2, 1, 1] <- NA
trait <- sim$scores[1:30, 1]
classes <- cut(trait, 3, c("low", "middle", "high"))

networks <- list(
  plain = as_networks(train),
  named_transform = as_networks(train, transform = "square"),
  own_transform = as_networks(train, transform = function(a) tanh(a / 4)),
  directed = as_networks(train, directed = TRUE, diagonal = FALSE),
  gaps = as_networks(gappy)
)
fit <- acerl(networks$plain, 2, 12)
fits <- list(
  sparse = fit,
  weighted = acerl(networks$named_transform, 2, weighting = "noise"),
  sampled = acerl(networks$own_transform, 2, 12,
    control = acerl_control("sampled")
  ),
  gaps = acerl(networks$gaps, 2, missing = "mean"),
  sparse_pca = sparse_pca(networks$directed, 2, 20),
  learned = acerl(networks$plain, 2, "auto"),
  smoothed = rotate_components(acerl(networks$plain, 2, smoothing = 1))
)
models <- list(
  svm = fit_outcome(fit, train, sim$y[1:30]),
  radial = fit_outcome(fit, train, trait, kernel = "radial"),
  logistic = fit_outcome(fit, train, classes, "logistic"),
  probit = fit_outcome(fit, train, sim$y[1:30], "probit"),
  linear = fit_outcome(fit, train, trait, "linear")
)

folder <- system.file("extdata", "study", package = "acerl")
cohort <- subset(read_networks(folder, transform = "fisher_z"), nodes = 1:8)
clean <- cohort[1:54, ] |>
  to_tangent() |>
  harmonize("site") |>
  adjust_for("motion")
study_models <- list(
  guided = fit_outcome(acerl(clean, 2, 10, guide = "score"), clean, "score"),
  ridge = fit_ridge(clean, "diagnosis"),
  covariates = fit_ridge(clean, "diagnosis", "score"),
  calibrated = fit_outcome(
    acerl(clean, 2, 10, guide = "diagnosis"), clean, "diagnosis"
  )
)
study <- list(
  raw = cohort, clean = clean, models = study_models,
  subjects = subject_data(cohort), nodes = node_data(cohort),
  decisions = lapply(study_models, predict, cohort, "decision"),
  chances = lapply(study_models[-1], predict, cohort, "prob")
)
layers <- list(first = subset(cohort, nodes = 1:4), second = cohort)
stack <- fit_ridge(layers, "diagnosis", "score")
study$stack <- list(
  layers = layers, model = stack, chances = predict(stack, layers, "prob")
)
tests <- test_edges(cohort, "diagnosis", permutations = 99)
study$tests <- list(table = tests, hubs = hub_nodes(tests, 5))

newdata <- raw[, , 31:36]
path <- sprintf(
  "tests/testthat/fixtures/saved-format-%d.rds", fit$format_version
)
if (file.exists(path)) stop(path, " exists, and must stay as it is.")
saveRDS(compress = "xz", file = path, list(
  networks = networks, fits = fits, models = models, newdata = newdata,
  study = study, arrays = lapply(networks, as.array),
  loadings = lapply(fits, coef),
  edges = lapply(fits, select_edges),
  scores = lapply(fits, predict, newdata),
  predictions = lapply(models, predict, newdata),
  chances = lapply(
    models[c("svm", "logistic", "probit")], predict, newdata, "prob"
  )
))
