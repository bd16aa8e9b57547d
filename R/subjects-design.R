# Covariates as the columns of a linear model.

# The levels of each covariate, or `NULL` for a number.
design_levels <- function(frame) {
  lapply(frame, function(column) {
    if (!is.numeric(column)) levels(droplevels(as_classes(column)))
  })
}

# Numbers as they are, and an indicator of each level but the first.
#
# A value that is not among the levels gives `NA` in that covariate's columns.
# Returns a matrix without an intercept, whose attribute `"covariate"` names the
# source of each column.
design_matrix <- function(frame, levels) {
  blocks <- lapply(names(levels), function(name) {
    values <- frame[[name]]
    known <- levels[[name]]
    if (is.null(known)) {
      if (!is.numeric(values)) {
        fail("type", "{listing(name)} must be a number, as it was in training.")
      }
      return(matrix(as.double(values), dimnames = list(NULL, name)))
    }
    codes <- match(id_text(values), trimws(known))
    structure(
      diag(length(known))[codes, -1, drop = FALSE],
      dimnames = list(NULL, sprintf("%s%s", name, known[-1]))
    )
  })
  structure(
    do.call(cbind, c(list(matrix(0, nrow(frame), 0)), blocks)),
    covariate = rep(names(levels), vapply(blocks, ncol, 0L))
  )
}

# The design of covariates that a model can tell apart.
covariate_design <- function(frame) {
  warn_coded_sites(frame)
  Map(warn_spoilt_numbers, frame, names(frame))
  design <- design_matrix(frame, design_levels(frame))
  if (ncol(design) + 1 >= nrow(design)) {
    fail("collinear", "{nrow(design)} subjects are too few for the covariates
      {listing(names(frame))}, which take {ncol(design) + 1} coefficients.")
  }
  if (design_rank(design) <= ncol(design)) refuse_collinear(design, frame)
  design
}

design_rank <- function(design) qr(cbind(1, scale(design, scale = FALSE)))$rank

# Only a covariate that adds nothing may be left out. Of a study and its sites,
# that is the study, whichever comes first.
refuse_collinear <- function(design, frame) {
  whole <- design_rank(design)
  lost <- vapply(names(frame), function(name) {
    own <- attr(design, "covariate") == name
    whole - design_rank(design[, !own, drop = FALSE])
  }, 0)
  columns <- table(factor(attr(design, "covariate"), names(frame)))
  spare <- utils::tail(names(frame)[lost == 0 & columns > 0], 1)
  if (length(spare) > 0) {
    fail("collinear", c(
      "The covariates are collinear: {listing(spare)} is constant, or follows
       from the others.",
      i = "Leave it out."
    ))
  }
  fail("collinear", c(
    "The covariates are collinear: {listing(names(frame)[lost < columns])}
     overlap in part, and none can be left out.",
    i = "Give them as one covariate, made with {.fn interaction}."
  ))
}

# Might some numbers be the codes of sites or other classes?
#
# Codes are whole numbers that repeat. Ages in years are too, so beyond a
# handful they must count up from 0 or 1, or lie far apart. The name decides
# only where the values cannot.
# `name` (string).
looks_like_codes <- function(values, name) {
  if (!is.numeric(values)) {
    return(FALSE)
  }
  codes <- unique(values[is.finite(values)])
  count <- length(codes)
  if (count < 3 || any(codes != round(codes))) {
    return(FALSE)
  }
  span <- diff(range(codes))
  counted <- min(codes) %in% 0:1 && span < count
  patterned <- count <= 8 || counted || span > 9 * count
  is_site_name(name) || all(
    count <= min(most_labels, length(values) / 3), patterned,
    !has_name(name, "(^|[^a-z])(age|years?|days?|months?)($|[^a-z])")
  )
}

# Numbers with no more values than this may be labels, as of sites.
most_labels <- 30

# Sites that are numbered would be fitted as a straight line.
warn_coded_sites <- function(frame) {
  coded <- unlist(Map(looks_like_codes, frame, names(frame)))
  if (any(coded)) {
    caution("covariate", c(
      "{listing(names(frame)[coded])} is a number, so it gets one slope, but its
       few whole values look like labels.",
      i = "If they are, make it a factor. If it is a quantity, {.fn scale} it."
    ))
  }
}

# Nor should the codes of a few classes. Ratings and visits repeat as they do,
# but have more values or say so in their name.
warn_coded_outcome <- function(y, name) {
  quantity <- has_name(name, "visit|ses|time|wave|score|rating|dose|count")
  labels <- has_name(name, "group|diagnos|dx|class|label|type|condition|site")
  counted <- function(codes) length(codes) <= 5 && all(diff(codes) == 1)
  if (looks_like_codes(y, name) && !quantity &&
    (labels || counted(sort(unique(y))))) {
    caution("outcome", c(
      "{listing(name)} is a number, so it is taken as a trait with one slope,
       but its values {listing(sort(unique(y)))} look like labels.",
      i = "If they are, make it a factor. If it is a quantity, {.fn scale} it."
    ))
  }
}

# The share of each column's variance that a design explains.
# `design`: numeric matrix without an intercept.
# `values` (numeric matrix).
# `adjusted` (flag): allow for what so many columns explain by chance?
# Returns numeric; `NA` for a constant column.
explained_share <- function(design, values, adjusted = TRUE) {
  decomposition <- qr(cbind(1, scale(design, scale = FALSE)))
  total <- colSums(scale(values, scale = FALSE)^2)
  left <- colSums(qr.resid(decomposition, values)^2) / total
  if (adjusted) {
    left <- left * (nrow(values) - 1) /
      max(1, nrow(values) - decomposition$rank)
  }
  replace(1 - left, total == 0, NA)
}

# A design about the centre of training, at which unknown levels are put.
# `centre` (numeric): the means of its columns in training.
centred_design <- function(frame, levels, centre) {
  design <- sweep(design_matrix(frame, levels), 2, centre)
  unname(replace(design, is.na(design), 0))
}
