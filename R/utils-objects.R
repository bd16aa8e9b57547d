# What all of our saved objects share.

# The version of the lists that users save: networks, fits and outcome models.
# 2 added the subject and node tables, and the steps; 3 the fits of learned
# sparsity, and calibrated models; 4 the subjects' noise of those fits, the
# digests of steps, merged nodes, smoothed and rotated fits, and models of
# covariates and layers.
format_version <- 4L

# Check the class and format version of one of our objects.
# `wanted` (string): how to describe the class.
check_object <- function(x, class, wanted, arg) {
  if (!inherits(x, class) || !is.list(x) || !is_number(x$format_version)) {
    refuse(x, arg, wanted)
  }
  if (x$format_version > format_version) {
    fail("version", c(
      "{.arg {arg}} was saved by a newer acerl (format {x$format_version}).",
      i = "Update the package to open it."
    ))
  }
  x
}
