# What layers and networks add, and whether the intervals of assessments hold.
#
#   Rscript inst/benchmarks/clinical.R [layers] [coverage] [speed]

source(system.file("benchmarks", "cohorts.R", package = "acerl"))
describe_machine()
parts <- commandArgs(trailingOnly = TRUE)
wanted <- function(part) length(parts) == 0 || part %in% parts

in_folds <- function(x, y, ...) {
  set.seed(1)
  found <- assess_outcome(x, y, list(), folds = 5, repeats = 4, ...)
  columns <- "^(method|mean|conf_.*|difference(_low|_high|_p)?)$"
  means <- as.data.frame(summary(found, "correlation"))
  means[means$method != "mean", grep(columns, names(means))]
}
rest <- cohort("lifespan20")
if (wanted("layers") && !is.null(rest)) {
  fibres <- as_networks(
    real_study("lifespan20")$structural, transform = "log1p"
  )
  set.seed(2)
  noise <- replicate(2, simplify = FALSE, {
    matrix(
      rnorm(prod(dim(rest))), nrow(rest), dimnames = list(rownames(rest), NULL)
    )
  })
  tangent <- list(rest = to_tangent)
  report("lifespan20's age", in_folds(
    list(rest = rest, structure = fibres), "age",
    prepare = tangent
  ))
  report("The same, with two layers of noise", in_folds(
    list(rest = rest, a = noise[[1]], b = noise[[2]]), "age",
    prepare = tangent
  ))
}
aomic <- if (wanted("layers")) cohort("aomic268")
if (!is.null(aomic)) {
  report("aomic268's fluid_iq, beside sex and volume", in_folds(
    aomic, "fluid_iq",
    prepare = to_tangent, covariates = c("sex", "intracranial_volume")
  ))
}

# Subjects with 190 edges, of which `signal` follows a trait. In families of
# three, half of the variance of the trait and of the noise is shared.
draw <- function(subjects, signal, families) {
  family <- if (families) (seq_len(subjects) - 1) %/% 3 + 1 else seq_len(
    subjects
  )
  related <- function(columns) {
    shared <- matrix(rnorm(max(family) * columns), ncol = columns)[family, ]
    (shared + rnorm(subjects * columns)) / sqrt(2)
  }
  latent <- related(1)
  trait <- latent + related(1)
  list(
    x = latent %o% rep_len(c(signal, -signal), 190) + related(190),
    trait = trait, class = factor(trait > 0), family = if (families) family
  )
}

measures <- c(auc = "class", error = "class", correlation = "trait")

# Do the intervals of ten folds, and of 120 new subjects, cover what the model
# of these 120 subjects achieves in 6,000?
covered <- function(signal, families, population) {
  own <- draw(120, signal, families)
  other <- draw(120, signal, families)
  found <- lapply(c(class = "class", trait = "trait"), function(outcome) {
    model <- fit_ridge(own$x, own[[outcome]])
    decisions <- predict(model, population$x, "decision")
    y <- population[[outcome]]
    list(
      truth = c(
        correlation = cor(decisions, as.numeric(y)),
        auc = acerl:::area_under_curve(decisions, y == "TRUE"),
        error = mean((decisions > 0) != (y == "TRUE"))
      ),
      folds = assess_outcome(
        own$x, own[[outcome]], list(),
        groups = own$family, folds = 10
      ),
      external = assess_model(model, other$x, other[[outcome]], other$family)
    )
  })
  sapply(c("folds", "external"), function(design) {
    mapply(function(measure, outcome) {
      ends <- utils::tail(summary(found[[outcome]][[design]], measure), 1)
      truth <- found[[outcome]]$truth[[measure]]
      ends$conf_low <= truth && truth <= ends$conf_high
    }, names(measures), measures)
  })
}

# Each run has a seed of its own, so the cores do not matter.
runs <- function(run) {
  simplify2array(parallel::mclapply(1:200, mc.cores = 2, function(seed) {
    set.seed(seed)
    suppressWarnings(run())
  }))
}
coverage <- function(design, signal, families = FALSE) {
  set.seed(0)
  population <- draw(6000, signal, FALSE)
  found <- runs(function() covered(signal, families, population))
  data.frame(
    design, tested = colnames(found), 100 * t(rowMeans(found, dims = 2))
  )
}

# The networks follow a covariate, and the outcome follows it and nothing else.
echo <- function() {
  own <- draw(120, 0, FALSE)
  age <- rnorm(120)
  trait <- age + rnorm(120)
  x <- own$x + age %o% rnorm(190, sd = 0.3)
  found <- lapply(list(class = factor(trait > 0), trait = trait), function(y) {
    assess_outcome(x, y, list(), folds = 10, covariates = age)
  })
  mapply(function(measure, outcome) {
    ridge <- summary(found[[outcome]], measure)[2, ]
    better <- (ridge$difference > 0) == (measure != "error")
    better && isTRUE(ridge$difference_p < 0.05)
  }, names(measures), measures)
}
if (wanted("coverage")) {
  report("Coverage of 95% intervals in 200 runs, %", rbind(
    coverage("noise", 0), coverage("signal", 0.15),
    coverage("families, noise", 0, TRUE), coverage(
      "families, signal", 0.15, TRUE
    )
  ))
  report(
    "Networks that echo a covariate are said to add to it, %",
    data.frame(t(100 * rowMeans(runs(echo))))
  )
}

if (wanted("speed")) {
  set.seed(1)
  layers <- lapply(c(a = 19900, b = 6670, c = 200), function(edges) {
    matrix(rnorm(400 * edges), 400)
  })
  y <- rnorm(400)
  times <- median_seconds(rounds = 5, list(
    stack = function() fit_ridge(layers, y),
    ridges = function() lapply(layers, fit_ridge, y)
  ))
  report(
    "A stack of three layers, and their ridges",
    data.frame(t(times), ratio = times[[1]] / times[[2]])
  )
}
