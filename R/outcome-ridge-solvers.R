# Solving ridge regression for every penalty, and choosing one. With the kernel
# K = X X' of the centred edges, the weights are X'a, where (K + penalty) a = y.
#
# Each solver gives the `penalty`, the `dual` solution a, the `fitted` values
# K a, and the `held`-out predictions of some `rows`. The targets are
# orthogonal to a `basis` of what is fitted without a penalty.

# In units of the kernel's mean eigenvalue.
ridge_penalties <- 10^seq(-4, 4, 0.25)

# By the eigenvectors of the kernel, with exact leave-one-person-out errors.
# `targets` (matrix): subjects x outcomes, centred.
# `people` (integer): one a subject.
ridge_exact <- function(view, targets, people, basis) {
  kernel <- run_core(cpp_gram, view)
  remove <- function(a) a - basis %*% crossprod(basis, a)
  eigen <- run_core(cpp_eigen, remove(t(remove(kernel))))
  vectors <- eigen$vectors
  values <- pmax(eigen$values, 0)
  rotated <- crossprod(vectors, targets)
  # The share of each eigenvector that each penalty leaves unfitted.
  left <- outer(values, ridge_penalties, function(value, p) p / (value + p))
  residuals <- vapply(seq_len(ncol(targets)), function(k) {
    vectors %*% (left * rotated[, k])
  }, left)
  errors <- held_out_residuals(residuals, vectors, left, people, basis)
  best <- which.min(apply(errors^2, 2, sum))
  at_best <- function(a) matrix(a[, best, ], nrow(targets))
  dual <- remove(at_best(residuals)) / ridge_penalties[best]
  # The held-out values are what the edges add to the basis alone.
  alone <- held_out_residuals(
    array(targets, c(nrow(targets), 1, ncol(targets))), vectors,
    matrix(1, length(values)), people, basis
  )
  list(
    penalty = ridge_penalties[best], dual = dual, fitted = kernel %*% dual,
    rows = seq_along(people), held = alone[, 1, ] - at_best(errors)
  )
}

# Each person's residuals had they been left out: their block of (I - H),
# inverted, times their residuals, where H is the hat matrix. What the basis
# fits exactly, such as a site of one person, counts as 0.
# `residuals` (array): subjects x penalties x outcomes.
# `vectors`, `left`: matrices, as in `ridge_exact()`.
held_out_residuals <- function(residuals, vectors, left, people, basis) {
  n <- length(people)
  invert <- function(values) ifelse(values > 1e-12, 1 / values, 0)
  errors <- residuals * c(invert(vectors^2 %*% left - rowSums(basis^2)))
  scans <- split(seq_len(n), people)
  for (rows in scans[lengths(scans) > 1 & lengths(scans) < n]) {
    own <- vectors[rows, ]
    fixed <- tcrossprod(basis[rows, , drop = FALSE])
    for (p in seq_len(ncol(left))) {
      block <- eigen(own %*% (left[, p] * t(own)) - fixed, symmetric = TRUE)
      errors[rows, p, ] <- block$vectors %*%
        (invert(block$values) * crossprod(block$vectors, residuals[rows, p, ]))
    }
  }
  errors
}

lanczos_limits <- list(
  tolerance = 1e-3, # on the residual at the best penalty, relative to y
  most_steps = 300,
  check_every = 4,
  exhausted = 1e-10 # a shorter new direction, relative to K q, is rounding
)

# By Lanczos runs on the kernel, with the errors of a fifth of the people.
#
# Each outcome has one run on all subjects and one without that fifth. They
# share each step's two passes over the data.
ridge_lanczos <- function(view, targets, people, ...) {
  held <- held_out_fifth(targets, people)
  start_runs <- function(rows) {
    lapply(seq_len(ncol(targets)), function(k) new_lanczos(targets[, k], rows))
  }
  runs <- c(start_runs(seq_along(people)), start_runs(seq_along(people)[-held]))
  whole <- seq_len(ncol(targets))
  for (step in seq_len(lanczos_limits$most_steps)) {
    directions <- vapply(runs, `[[`, numeric(length(people)), "direction")
    images <- run_core(
      cpp_product, view, run_core(cpp_product, view, directions, TRUE), FALSE
    )
    runs <- Map(extend_lanczos, runs, asplit(images, 2))
    if (step %% lanczos_limits$check_every != 0) next
    paths <- lapply(runs, lanczos_path)
    predicted <- Map(predict_path, runs[-whole], paths[-whole], list(held))
    errors <- Map(function(a, k) (a - targets[held, k])^2, predicted, whole)
    best <- which.min(colSums(Reduce(`+`, errors)))
    residual <- max(vapply(paths, function(path) path$residual[best], 0))
    if (residual < lanczos_limits$tolerance) break
  }
  combine <- function(field) {
    do.call(cbind, Map(function(run, path) {
      run[[field]] %*% path$coefficients[, best]
    }, runs[whole], paths[whole]))
  }
  list(
    penalty = ridge_penalties[best], dual = combine("basis"),
    fitted = combine("images"), rows = held,
    held = do.call(cbind, lapply(predicted, function(a) a[, best]))
  )
}

# The subjects of every fifth person, in the order of their outcomes.
held_out_fifth <- function(targets, people) {
  if (length(unique(people)) < 5) people <- seq_along(people)
  ranked <- unique(people[do.call(order, unname(asplit(targets, 2)))])
  which(people %in% ranked[seq_along(ranked) %% 5 == 3])
}

# A Lanczos run on some subjects, centred among them.
# `target` (numeric): one a subject.
# `rows` (integer): those that train. Its vectors are zero elsewhere.
new_lanczos <- function(target, rows) {
  start <- centre_among(target, rows)
  size <- sqrt(sum(start^2))
  list(
    rows = rows, intercept = mean(target[rows]), size = size,
    direction = if (size > 0) start / size else start,
    basis = NULL, images = NULL, diagonal = NULL, beside = NULL
  )
}

centre_among <- function(target, rows) {
  replace(numeric(length(target)), rows, target[rows] - mean(target[rows]))
}

# `run`: list from `new_lanczos()`.
# `image` (numeric): the kernel times its direction, for all subjects.
extend_lanczos <- function(run, image) {
  run$basis <- cbind(run$basis, run$direction)
  run$images <- cbind(run$images, c(image))
  new <- centre_among(image, run$rows)
  run$diagonal <- c(run$diagonal, sum(new * run$direction))
  # Twice, so that the basis stays orthogonal.
  for (pass in 1:2) new <- drop(new - run$basis %*% crossprod(run$basis, new))
  size <- sqrt(sum(new^2))
  exhausted <- size <= lanczos_limits$exhausted * sqrt(sum(image^2))
  run$beside <- c(run$beside, if (exhausted) 0 else size)
  run$direction <- if (exhausted) 0 * new else new / size
  run
}

# Each penalty's `coefficients` on the basis, and its relative `residual`.
lanczos_path <- function(run) {
  steps <- length(run$diagonal)
  tridiagonal <- diag(run$diagonal, steps)
  tridiagonal[row(tridiagonal) == col(tridiagonal) + 1] <- run$beside[-steps]
  eigen <- eigen(tridiagonal, symmetric = TRUE)
  shifted <- outer(pmax(eigen$values, 0), ridge_penalties, `+`)
  solutions <- eigen$vectors %*% (eigen$vectors[1, ] / shifted)
  list(
    coefficients = run$size * solutions,
    residual = abs(run$beside[steps] * solutions[steps, ])
  )
}

# The predictions of some subjects under each penalty.
predict_path <- function(run, path, rows) {
  centre <- colMeans(run$images[run$rows, , drop = FALSE])
  images <- sweep(run$images[rows, , drop = FALSE], 2, centre)
  run$intercept + images %*% path$coefficients
}
