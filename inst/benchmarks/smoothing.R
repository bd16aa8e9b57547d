# What smoothing over the nodes gains, what it costs, and what it does not do.
#
#   Rscript inst/benchmarks/smoothing.R [gain] [curve] [harm] [predict] [speed]
#
# "curve" draws smoothing.png in the working directory.

source(system.file("benchmarks", "cohorts.R", package = "acerl"))
describe_machine()
parts <- commandArgs(trailingOnly = TRUE)
wanted <- function(part) length(parts) == 0 || part %in% parts
smoothed <- function(x, rank = 10) acerl(x, rank, smoothing = "auto")

# The percentage of the variance of `test`, about the training means, that lies
# in the span of some loadings.
captured <- function(loadings, train, test) {
  centred <- sweep(as.matrix(test), 2, colMeans(as.matrix(train)))
  100 * sum((centred %*% qr.Q(qr(loadings)))^2) / sum(centred^2)
}

pca_loadings <- function(x, rank = 10) {
  centred <- scale(as.matrix(x), scale = FALSE)
  crossprod(centred, eigen(tcrossprod(centred), TRUE)$vectors[, 1:rank])
}

methods <- list(
  pca = pca_loadings, plain = function(x) coef(acerl(x, 10)),
  smoothed = function(x) coef(smoothed(x))
)

# Draws x methods, of the share of the subjects whom no method has seen.
# `sizes` (integer): how many subjects each of the named methods is fitted to.
# `step`: function that learns steps from those subjects alone.
shares <- function(x, sizes, step = identity, draws = 20) {
  set.seed(1)
  t(replicate(draws, {
    drawn <- sample(nrow(x))
    test <- x[utils::head(drawn[-seq_len(max(sizes))], 80), ]
    unlist(Map(function(method, size) {
      train <- suppressWarnings(step(x[drawn[seq_len(size)], ]))
      seen <- if (identical(step, identity)) test else predict(train, test)
      captured(methods[[method]](train), train, seen)
    }, names(sizes), sizes))
  }))
}

gain <- function(name, measure, x, step = identity) {
  if (is.null(x)) {
    return(NULL)
  }
  found <- shares(x, c(pca = 40, smoothed = 40, pca = 80), step)
  means <- colMeans(found)
  data.frame(
    name, measure,
    pca_40 = means[1], smoothed_40 = means[2], pca_80 = means[3],
    of_gain = (means[2] - means[1]) / (means[3] - means[1])
  )
}
less_sites <- function(x) adjust_for(x, "site")
if (wanted("gain")) {
  report("Share of new subjects' variance at rank 10, %", rbind(
    gain("aomic268", "Fisher z", cohort("aomic268", transform = "fisher_z")),
    gain("aomic268", "tangent", cohort("aomic268"), to_tangent),
    gain("rpn122", "Fisher z, less sites", cohort("rpn122"), less_sites),
    gain("rpn122", "tangent, less sites", cohort("rpn122"), function(x) {
      less_sites(to_tangent(x))
    }),
    gain("rpn122", "Fisher z", cohort("rpn122")),
    gain("rpn122", "tangent", cohort("rpn122"), to_tangent),
    gain("hcp68", "binary", cohort("hcp68")),
    gain("lifespan20", "Fisher z", cohort("lifespan20")),
    gain("lifespan20", "tangent", cohort("lifespan20"), to_tangent)
  ))
}

aomic <- cohort("aomic268", transform = "fisher_z")
if (wanted("curve") && !is.null(aomic)) {
  counts <- c(20, 40, 80, 140, 200)
  sizes <- setNames(rep(counts, 2), rep(c("pca", "smoothed"), each = 5))
  curve <- data.frame(
    subjects = sizes, method = rep(c("PCA", "Smoothed"), each = 5),
    share = colMeans(shares(aomic, sizes))
  )
  report("aomic268, Fisher z, %", curve)
  library(ggplot2)
  figure <- ggplot(curve, aes(subjects, share, colour = method)) +
    geom_line() +
    geom_point() +
    scale_x_log10(breaks = counts, minor_breaks = NULL) +
    scale_colour_manual(NULL, values = c("#999999", "#0072B2")) +
    labs(
      x = "Subjects fitted", y = "New subjects' variance captured (%)",
      caption = "Data: Amsterdam Open MRI Collection (Snoek et al. 2021)"
    ) +
    theme_minimal()
  ggsave(
    "smoothing.png", figure,
    width = 6, height = 3.6, dpi = 100, bg = "white"
  )
}

# Senders fall into 4 groups, and receivers lie along a line.
directed_networks <- function(subjects = 160, nodes = 60) {
  set.seed(1)
  senders <- outer(rep_len(1:4, nodes), 1:4, "==")
  receivers <- cos(pi * outer(seq_len(nodes) / nodes, 1:6))
  as_networks(directed = TRUE, replicate(subjects, {
    core <- matrix(rnorm(24), 4) / rep(1:6, each = 4)
    senders %*% core %*% t(receivers) + rnorm(nodes^2, sd = 3)
  }))
}
beside_plain <- function(name, x, size) {
  if (!is.null(x)) {
    means <- colMeans(shares(x, c(plain = size, smoothed = size)))
    data.frame(name, t(means), ratio = means[[2]] / means[[1]])
  }
}
if (wanted("harm")) {
  trips <- real_study("bikes70")$networks
  report("Share of new subjects' variance, %", rbind(
    beside_plain("bikes70", if (length(trips)) as_networks(sqrt(trips)), 40),
    beside_plain("mice332", cohort("mice332", transform = "log1p"), 24),
    beside_plain("mice332, counts", cohort("mice332"), 24),
    beside_plain("directed", directed_networks(), 40)
  ))
  set.seed(1)
  report("Error of QQ' in the paper", do.call(rbind, Map(function(noise) {
    runs <- replicate(20, {
      sim <- simulate_networks(150, 45, 10, noise)
      fit <- smoothed(sim$x)
      c(
        plain = embedding_error(acerl(sim$x, 10), sim$loadings),
        smoothed = embedding_error(fit, sim$loadings), used = fit$smoothing > 0
      )
    })
    data.frame(noise, t(rowMeans(runs)))
  }, c(2, 4, 6))))
}

prediction <- function(name, outcome, measure, prepare = NULL) {
  x <- cohort(name)
  if (!is.null(x)) {
    fitters <- list(plain = function(x) acerl(x, 10), smoothed = smoothed)
    found <- suppressWarnings(assess(
      x, outcome, fitters,
      prepare = prepare, references = FALSE, splits = 20
    ))
    tangent <- !is.null(prepare)
    cbind(name, outcome, tangent, result_row(found, measure))
  }
}
if (wanted("predict")) {
  report("Outcomes from the scores: r or AUC", rbind(
    prediction("lifespan20", "age", "correlation"),
    prediction("lifespan20", "age", "correlation", to_tangent),
    prediction("rpn122", "sex", "auc"),
    prediction("rpn122", "sex", "auc", to_tangent)
  ))
}

timing <- function(measure, x) {
  values <- as.matrix(x)
  strength <- smoothed(x)$smoothing
  times <- median_seconds(list(
    irlba = function() irlba::irlba(values, 10, center = colMeans(values)),
    given = function() acerl(x, 10, smoothing = strength),
    auto = function() smoothed(x)
  ))
  data.frame(measure, strength, t(times), of_irlba = t(times[-1] / times[1]))
}
if (wanted("speed")) {
  if (!is.null(aomic)) {
    report("Seconds on aomic268", rbind(
      timing("Fisher z", aomic), timing("tangent", to_tangent(aomic))
    ))
  }
  report("500 subjects x 1,000 nodes", in_new_process(function() {
    set.seed(1)
    maps <- matrix(rnorm(40 * 1000), 40) / sqrt(1:40)
    upper <- upper.tri(diag(1000))
    x <- as_networks(t(replicate(500, {
      crossprod(maps, rnorm(40) * maps)[upper] + rnorm(sum(upper), sd = 3)
    })))
    extra <- peak_bytes(
      time <- seconds(fit <- acerl(x, 10, smoothing = "auto"))
    )
    data.frame(
      seconds = time, strength = fit$smoothing,
      memory_of_data = extra / (8 * prod(dim(x)))
    )
  }))
}
