# The outline behind each anatomical view.

# A sketch of the human brain in MNI millimetres, as pairs of coordinates
# through which a closed curve runs. Symmetric views give their right half.
brain_sketch <- list(
  sagittal = list(
    c(
      -40, -20, -22, -28, -20, -42, -29, -52, -34, -68, -46, -68, -48, -58,
      -66, -60, -84, -48, -90, -30, -80, -16
    ),
    c(
      72, 6, 65, 32, 44, 57, 14, 74, -22, 81, -56, 75, -84, 52, -102, 20,
      -105, -4, -92, -19, -66, -22, -40, -28, -16, -40, 6, -46, 22, -37,
      28, -24, 46, -21, 65, -14
    )
  ),
  coronal = list(
    c(0, -20, 40, -20, 54, -34, 46, -52, 26, -60, 11, -57, 7, -68, 0, -69),
    c(
      0, 74, 6, 79, 24, 77, 47, 63, 64, 38, 69, 12, 71, -10, 63, -31, 44, -43,
      26, -38, 14, -25, 0, -21
    )
  ),
  axial = list(c(
    0, 67, 7, 72, 28, 66, 48, 45, 60, 14, 70, -22, 67, -52, 52, -80, 30, -101,
    9, -105, 0, -98
  ))
)

# The sketch is drawn if the nodes lie in this box and fill half of its length.
mni_box <- cbind(x = c(-75, 75), y = c(-110, 76), z = c(-72, 86))

# Do these look like MNI coordinates of a human brain?
# `places` (numeric matrix, nodes x 3).
is_mni <- function(places) {
  ranges <- apply(places, 2, range)
  all(ranges[1, ] >= mni_box[1, ], ranges[2, ] <= mni_box[2, ]) &&
    diff(ranges[, 2]) > diff(mni_box[, "y"]) / 2 && ranges[1, 2] < 0
}

# The sketch of one view, as a data frame of `x`, `y` and `part`.
sketch_outline <- function(view) {
  parts <- lapply(seq_along(brain_sketch[[view]]), function(part) {
    knots <- matrix(brain_sketch[[view]][[part]], ncol = 2, byrow = TRUE)
    if (view != "sagittal") {
      back <- knots[seq(nrow(knots) - 1, 2), ]
      knots <- rbind(knots, cbind(-back[, 1], back[, 2]))
    }
    knots <- rbind(knots, knots[1, ])
    along <- cumsum(c(0, sqrt(rowSums(diff(knots)^2))))
    curve <- function(k) stats::spline(along, knots[, k], 200, "periodic")$y
    data.frame(x = curve(1), y = curve(2), part = part)
  })
  do.call(rbind, parts)
}

# A rounded hull around any points, in the same form.
# `places` (numeric matrix, nodes x 2).
hull_outline <- function(places, margin) {
  corners <- places[grDevices::chull(places), , drop = FALSE]
  angles <- seq(0, 2 * pi, length.out = 40)
  x <- c(outer(corners[, 1], margin * cos(angles), `+`))
  y <- c(outer(corners[, 2], margin * sin(angles), `+`))
  hull <- grDevices::chull(x, y)
  data.frame(x = x[hull], y = y[hull], part = 1)
}
