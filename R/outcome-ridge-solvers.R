# Solving ridge regression for every penalty, and choosing one. With the kernel
# K = X X' of the centred edges, the weights are X'a, where (K + penalty) a = y.
#
# Each solver gives the `penalty`, the `dual` solution a, the `fitted` values
# K a, and the `held`-out predictions of all or of a fifth. The targets are
# orthogonal to a `basis` of what is fitted without a penalty.

# In units of the kernel's mean eigenvalue.
ridge_penalties <- 10^seq(-4, 4, 0.25)

# By the eigenvectors of the kernel, with exact leave-one-person-out errors.
# `targets` (matrix): subjects x outcomes, centred.
# `people` (integer): one a subject.
ridge_exact <- function(view, targets, people, basis) {
  kernel <- run_core(cpp_gram, view)
  remove <- function(a) without_span(a, basis)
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
  list(
    penalty = ridge_penalties[best], dual = dual, fitted = kernel %*% dual,
    # The held-out values are what the edges add to the basis alone.
    held = basis_residuals(targets, basis, people) - at_best(errors)
  )
}

without_span <- function(values, basis) {
  values - basis %*% crossprod(basis, values)
}

# What the basis fits exactly, such as a site of one person, counts as 0.
invert_or_zero <- function(values) ifelse(values > 1e-12, 1 / values, 0)

# The scans of each person who has several, and can be left out.
repeated_scans <- function(people) {
  scans <- split(seq_along(people), people)
  scans[lengths(scans) > 1 & lengths(scans) < length(people)]
}

solve_block <- function(block, values) {
  pairs <- eigen(block, symmetric = TRUE)
  pairs$vectors %*% (invert_or_zero(pairs$values) * crossprod(
    pairs$vectors, values
  ))
}

# Each person's residuals on a basis, had they been left out.
basis_residuals <- function(targets, basis, people) {
  residuals <- without_span(targets, basis)
  errors <- residuals * invert_or_zero(1 - rowSums(basis^2))
  for (rows in repeated_scans(people)) {
    block <- diag(length(rows)) - tcrossprod(basis[rows, , drop = FALSE])
    errors[rows, ] <- solve_block(block, residuals[rows, ])
  }
  errors
}

# The same with ridge: their block of (I - H), inverted, times their residuals,
# where H is the hat matrix.
# `residuals` (array): subjects x penalties x outcomes.
# `vectors`, `left`: matrices, as in `ridge_exact()`.
held_out_residuals <- function(residuals, vectors, left, people, basis) {
  errors <- residuals * c(invert_or_zero(vectors^2 %*% left - rowSums(basis^2)))
  for (rows in repeated_scans(people)) {
    own <- vectors[rows, ]
    fixed <- tcrossprod(basis[rows, , drop = FALSE])
    for (p in seq_len(ncol(left))) {
      block <- own %*% (left[, p] * t(own)) - fixed
      errors[rows, p, ] <- solve_block(block, residuals[rows, p, ])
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
ridge_lanczos <- function(view, targets, held, basis) {
  subjects <- seq_len(nrow(targets))
  start_runs <- function(rows) {
    lapply(asplit(targets, 2), new_lanczos, rows, basis)
  }
  runs <- c(start_runs(subjects), start_runs(subjects[-held]))
  whole <- seq_len(ncol(targets))
  for (step in seq_len(lanczos_limits$most_steps)) {
    directions <- vapply(runs, `[[`, numeric(nrow(targets)), "direction")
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
    fitted = combine("images"),
    held = do.call(cbind, lapply(predicted, function(a) a[, best]))
  )
}

# The subjects of every fifth person, in the order of their outcomes.
held_out_fifth <- function(targets, people) {
  if (length(unique(people)) < 5) people <- seq_along(people)
  ranked <- unique(people[do.call(order, unname(asplit(targets, 2)))])
  which(people %in% ranked[seq_along(ranked) %% 5 == 3])
}

# A Lanczos run on some subjects, free of the `fixed` columns among them.
# `target` (numeric): one a subject.
# `rows` (integer): those that train. Its vectors are zero elsewhere.
new_lanczos <- function(target, rows, fixed) {
  run <- list(
    rows = rows, target = c(target), fixed = fixed,
    factored = qr(fixed[rows, , drop = FALSE])
  )
  start <- residuals_among(target, run)
  size <- sqrt(sum(start^2))
  c(run, list(size = size, direction = if (size > 0) start / size else start))
}

residuals_among <- function(values, run) {
  replace(0 * run$target, run$rows, qr.resid(run$factored, values[run$rows]))
}

# `run`: list from `new_lanczos()`.
# `image` (numeric): the kernel times its direction, for all subjects.
extend_lanczos <- function(run, image) {
  run$basis <- cbind(run$basis, run$direction)
  run$images <- cbind(run$images, c(image))
  new <- residuals_among(image, run)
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
  fitted <- run$images %*% path$coefficients
  slopes <- qr.coef(run$factored, run$target[run$rows] - fitted[run$rows, ])
  slopes[is.na(slopes)] <- 0
  fitted[rows, , drop = FALSE] + run$fixed[rows, , drop = FALSE] %*% slopes
}
