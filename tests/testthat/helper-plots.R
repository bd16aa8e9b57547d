# Plots are measured as they are drawn: an uncompressed PDF states the font,
# place and angle of each line of text, whatever the version of ggplot2.

# One row a line of text, with the corners of its box, in inches.
drawn_text <- function(plot, width = 7, height = 5) {
  force(plot)
  path <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(
    path, print(plot),
    width = width, height = height, compress = FALSE, useKerning = FALSE
  )
  pattern <- "^/F(\\d+) 1 Tf ([-0-9. ]+) Tm \\((.*)\\) Tj$"
  lines <- iconv(readLines(path, warn = FALSE), "latin1", "UTF-8")
  lines <- grep(pattern, lines, value = TRUE)
  m <- as.matrix(utils::read.table(text = sub(pattern, "\\2", lines)))
  text <- data.frame(
    label = gsub("\\\\(.)", "\\1", sub(pattern, "\\3", lines)),
    points = sqrt(m[, 1]^2 + m[, 2]^2)
  )
  faces <- as.integer(sub(pattern, "\\1", lines)) - 1
  withr::local_pdf(NULL, useKerning = FALSE)
  widths <- mapply(function(label, face) {
    graphics::strwidth(label, "inches", font = face) / 12
  }, text$label, faces, USE.NAMES = FALSE)
  along <- complex(real = m[, 1], imaginary = m[, 2])
  start <- complex(real = m[, 5], imaginary = m[, 6]) / 72
  end <- start + along * widths
  rise <- 0.72i * along / 72
  text$corners <- cbind(start, end, end + rise, start + rise)
  text$centre <- rowMeans(text$corners)
  text
}

# Two boxes are apart if a side of either one separates them.
boxes_overlap <- function(a, b) {
  sides <- c(a[2] - a[1], a[4] - a[1], b[2] - b[1], b[4] - b[1])
  all(vapply(sides / Mod(sides), function(side) {
    p <- Re(a / side)
    q <- Re(b / side)
    min(max(p), max(q)) - max(min(p), min(q)) > 0.005
  }, NA))
}

# The labels that leave the page, are too small, or touch another. The letters
# of a curved name touch each other by design.
text_faults <- function(text, points = 6, width = 7, height = 5) {
  x <- Re(text$corners)
  y <- Im(text$corners)
  outside <- rowSums(x < 0 | x > width | y < 0 | y > height) > 0
  meet <- function(v) outer(apply(v, 1, min), apply(v, 1, max), `<`)
  near <- meet(x) & t(meet(x)) & meet(y) & t(meet(y))
  letter <- grepl("^[^0-9]$", text$label) | !nzchar(trimws(text$label))
  letter <- letter | c(FALSE, utils::head(letter, -1)) & nchar(text$label) == 1
  pairs <- which(near & upper.tri(near) & !outer(letter, letter), TRUE)
  touching <- vapply(seq_len(nrow(pairs)), function(k) {
    boxes_overlap(text$corners[pairs[k, 1], ], text$corners[pairs[k, 2], ])
  }, NA)
  list(
    outside = text$label[outside], touching = text$label[pairs[touching, ]],
    small = text$label[text$points < points - 0.05]
  )
}

expect_legible <- function(plot, points = 6) {
  text <- drawn_text(plot)
  expect_identical(unlist(text_faults(text, points)), character())
  invisible(text)
}

# Is each name on the page, though wrapped or set letter by letter?
expect_names <- function(text, names) {
  page <- gsub(" ", "", paste(text$label, collapse = ""))
  found <- vapply(gsub(" ", "", names), grepl, NA, page, fixed = TRUE)
  expect_identical(names[!found], character())
}

# The inches between two values of x.
drawn_length <- function(plot, x) {
  marks <- ggplot2::annotate("text", x = x, y = 0, label = "@")
  text <- drawn_text(plot + marks)
  abs(diff(Re(text$centre[text$label == "@"])))
}

expect_draws <- function(plot) {
  withr::local_pdf(NULL)
  expect_s3_class(plot, "ggplot")
  expect_silent(print(plot))
}

# The data of the first layer with this geom.
geom_data <- function(plot, geom) {
  drawn <- vapply(plot$layers, function(layer) inherits(layer$geom, geom), NA)
  ggplot2::layer_data(plot, which(drawn)[1])
}

# Networks on an atlas whose names have 40 characters.
atlas_networks <- function(size, subjects = 8) {
  systems <- c(
    "Visual", "Somatomotor", "Dorsal attention", "Ventral attention", "Limbic",
    "Frontoparietal", "Default"
  )
  side <- rep(c("LH", "RH"), each = size / 2)
  system <- rep(sort(rep_len(systems, size / 2)), 2)
  names <- paste0("7Networks_", side, "_", gsub(" ", "", system), "_")
  names <- paste0(names, "PosteriorCingulateCortex")
  names <- sprintf("%s_%04d", substr(names, 1, 35), seq_len(size))
  edges <- size * (size - 1) / 2
  weights <- matrix(stats::runif(subjects * edges), subjects)
  strong <- sample(edges, 100)
  weights[, strong] <- weights[, strong] +
    outer(stats::rnorm(subjects), stats::rnorm(100, sd = 3))
  x <- as_networks(weights, nodes = names)
  with_node_table(x, data.frame(
    node = names, system = system, hemisphere = side,
    x = ifelse(side == "LH", -1, 1) * stats::runif(size, 5, 50),
    y = sample(seq(-80, 45, length.out = size)), z = stats::runif(size, -15, 50)
  ))
}
