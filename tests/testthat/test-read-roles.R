# What a column or a file is follows from its values, whatever it is called.

regions <- c("Insula", "Cuneus", "Thalamus", "Amygdala", "Pons", "Uncus")
ends <- t(combn(regions, 2))
edges <- data.frame(a = ends[, 1], b = ends[, 2], r = 1:15 / 16)
long <- cbind(Tier = rep(paste0("K", 1:3), each = 15), edges)
long$r <- 1:45 / 64
signals <- as.data.frame(matrix(round(sin((1:240)^2), 3), 40))
names(signals) <- regions

as_file <- function(frame) {
  rows <- do.call(paste, c(frame, sep = ","))
  put(c(paste(names(frame), collapse = ","), rows))
}

# Subjects x the pairs in `ends`.
weights_by_pair <- function(frame, ...) {
  x <- expect_no_warning(read_quietly(as_file(frame), ...))
  expect_setequal(node_data(x)[[1]], regions)
  t(apply(as.array(x), 3, `[`, ends))
}

series_in <- function(frame) suppressMessages(read_timeseries(as_file(frame)))

test_that("a column that describes edges is not taken for subjects", {
  lists <- list(
    edges[c(3, 1, 2)], cbind(id = 1:15, edges),
    cbind(k = paste0("e", 1:15), edges),
    setNames(edges, c("level_0", "level_1", "0"))
  )
  for (frame in lists) expect_equal(c(weights_by_pair(frame)), edges$r)
  signed <- cbind(edges, sign = c("pos", "neg", "neg"))
  for (frame in list(signed, signed[c(4, 1:3)])) {
    expect_warning(x <- read_quietly(as_file(frame)), "one\\s+network")
    expect_equal(as.array(x)[, , 1][ends], edges$r)
  }
  names(signed)[1:3] <- c("from", "to", "weight")
  expect_equal(c(weights_by_pair(signed)), edges$r)
  names(signed)[4] <- "subject"
  expect_equal(nrow(weights_by_pair(signed)), 2)
  numbered <- cbind(nr = 1:15, edges)
  expect_refusal(read_quietly(as_file(numbered)), "`variable`")
  expect_equal(c(weights_by_pair(numbered, variable = "r")), edges$r)
})

test_that("the ends are the columns that hold the same nodes", {
  expected <- t(matrix(long$r, 15, dimnames = list(NULL, unique(long$Tier))))
  melted <- setNames(long[c(2, 3, 1, 4)], c("Var1", "Var2", "Var3", "value"))
  noted <- cbind(long, remark = "checked")
  for (frame in list(long, long[c(2:4, 1)], melted, noted)) {
    expect_equal(weights_by_pair(frame), expected)
  }
  apart <- long[c(2, 1, 3, 4)]
  expect_warning(read_quietly(as_file(apart)), class = "acerl_warning_roles")
  names(apart) <- c("from", "subject", "to", "weight")
  expect_equal(weights_by_pair(apart), expected)

  sparse <- cbind(Tier = c("m1", "m2", "m3"), edges)
  expect_equal(colSums(weights_by_pair(sparse)), edges$r)
  expect_warning(read_quietly(as_file(long[1:3])), "header")
  expect_equal(weights_by_pair(long[1:3], header = TRUE), sign(expected))
})

test_that("two keys are refused until they are named", {
  twice <- rbind(cbind(Tag = "Mo", long), cbind(Tag = "Di", long))
  names(twice)[3:5] <- c("from", "to", "weight")
  expect_refusal(read_quietly(as_file(twice)), "subject and session")
  names(twice)[1:2] <- c("session", "subject")
  expect_equal(dim(weights_by_pair(twice)), c(6, 15))
  grouped <- as_file(cbind(group = "x", long[1:3]))
  expect_refusal(read_quietly(grouped, header = TRUE), "several columns")
})

test_that("a matrix may have other columns before its names", {
  m <- matrix(0, 6, 6, dimnames = list(regions, regions))
  m[rbind(ends, ends[, 2:1])] <- edges$r
  for (lead in list(list(id = 1:6), list(network = c("DMN", "VIS")))) {
    expect_reads_as(as_file(data.frame(lead, label = regions, m)), m)
  }
})

test_that("a wide table's ids may stand anywhere", {
  weights <- as.matrix(signals[1:5, ])
  colnames(weights) <- paste0("e", 1:6)
  ids <- paste0("K", 1:5)
  for (frame in list(
    data.frame(weights, Tier = ids),
    data.frame(Gruppe = c("a", "a", "b", "b", "b"), Tier = ids, weights)
  )) {
    x <- read_quietly(as_file(frame))
    expect_equal(names(x), ids)
    expect_equal(unname(as.matrix(x)), unname(weights))
  }
})

test_that("columns are not edges in silence for their number alone", {
  values <- matrix(round(sin((1:150)^2), 3), 15)
  counted <- data.frame(subject = paste0("s", 1:15), values)
  for (frame in list(counted, counted[order(names(counted))])) {
    x <- expect_no_warning(read_quietly(as_file(frame)))
    expect_equal(unname(as.matrix(x)), values)
  }
  regional <- setNames(counted, c("subject", regions, month.name[1:4]))
  expect_warning(read_quietly(as_file(regional)), class = "acerl_warning_roles")
  expect_no_warning(read_quietly(as_file(regional), "wide"))

  pairs <- paste(edges$a, edges$b, sep = "-")
  turned <- data.frame(edge = pairs, values)
  expect_warning(read_quietly(as_file(turned)), "transpose")
  frame <- setNames(data.frame(names(turned)[-1], t(values)), c("id", pairs))
  expect_equal(unname(weights_by_pair(frame)), t(values))
})

test_that("clocks are dropped and signals kept, whatever their names", {
  timed <- list(
    cbind(signals, Zeit = 1:40 * 0.72), cbind(TR = 0.72, signals),
    cbind(n = 1:40, Zeit = 1:40 * 0.72, signals)
  )
  for (frame in timed) {
    expect_equal(expect_no_warning(series_in(frame))[[1]], as.matrix(signals))
  }
  ordinary <- list(
    setNames(signals, c("T", "TR", "Sec", regions[1:3])), round(signals * 3),
    cbind(signals, outside = 0), round(cumsum(signals), 3)
  )
  for (frame in ordinary) {
    expect_equal(expect_no_warning(series_in(frame))[[1]], as.matrix(frame))
  }
})

test_that("a column of labels is no series", {
  labels <- put(c("control", "patient", "patient", "control"), "labels.txt")
  expect_refusal(read_timeseries(labels), "2 regions")
})

test_that("a marker among the regions gives a warning", {
  for (marker in list(rep(1:2, each = 20), 1:4, rep(0:1, each = 5))) {
    expect_warning(series_in(cbind(signals, Tier = marker)), "divides")
  }
  expect_warning(series_in(cbind(Tier = c("m1", "m2"), signals)), "divides")
  censored <- cbind(Zeit = (1:45)[-(11:15)] * 0.72, signals)
  expect_warning(series_in(censored), "never\\s+falls")
  named <- expect_no_warning(series_in(cbind(signals, subject = 1:2)))
  expect_equal(named[[2]], as.matrix(signals)[1:20 * 2, ])
})

test_that("files are data by their contents, and a stray is pointed out", {
  folder <- tempfile()
  names <- paste0(rep(c("phenobarbital", "saline"), each = 2), 1:4)
  for (k in 1:4) {
    put(matrix_lines(fixture_matrix(k)), paste0(names[k], ".csv"), folder)
  }
  expect_equal(names(expect_no_warning(read_quietly(folder))), names)
  put(matrix_lines(fixture_matrix(9)), "abstand.csv", folder)
  expect_warning(read_quietly(folder), "abstand")
})

test_that("ids are found inside names, and a description leaves factors", {
  x <- as_networks(matrix(
    sin(1:30), 3,
    dimnames = list(c("NYU_0050003_aal", "KKI_0050001_aal", "UM_0050002_aal"))
  ))
  table <- data.frame(
    SUB_ID = c("Number", 50001:50003), age = c("Years", 21:23),
    arm = c("Treatment given", "a", "b", "a"), stringsAsFactors = TRUE
  )
  suppressMessages(subject_data(x) <- table)
  expect_equal(subject_data(x)$age, c(23, 21, 22))
  expect_equal(subject_data(x)$arm, factor(c("a", "a", "b")))
})
