# Which column pairs a table with the subjects or nodes, and who is one person.

networks_of <- function(subjects, nodes = NULL, size = 5) {
  m <- function(k) {
    `dimnames<-`(cor(matrix(sin((k + 1:(9 * size))^2), 9)), list(nodes, nodes))
  }
  as_networks(setNames(lapply(seq_along(subjects), m), subjects))
}

subject_v <- function(subjects, table, by = NULL) {
  x <- suppressMessages(`subject_data<-`(networks_of(subjects), by, table))
  subject_data(x)$v
}

node_v <- function(nodes, table, by = NULL, size = 5) {
  x <- networks_of(c("a", "b"), nodes, size)
  node_data(suppressMessages(`node_data<-`(x, by, table)))$v
}

eight <- sprintf("sub-%02d", 1:8)
mixed <- c(3, 1, 2, 8, 7, 5, 6, 4)
v <- mixed + 0.5

test_that("a counter never beats ids, however few of them match", {
  for (counter in c("record_id", "id", "No", "X")) {
    table <- setNames(data.frame(1:8, v, eight[mixed]), c(counter, "v", "mri"))
    expect_equal(expect_silent(subject_v(eight, table)), 1:8 + 0.5)
    for (others in list(NA, "", paste0("sub-", 91:97))) {
      table$mri[-1] <- others
      expect_refusal(subject_v(eight, table), "no row.*sub-01")
      expect_equal(subject_v(eight, table, counter), v)
    }
  }
  twins <- data.frame(participant_id = 1:8, v, twin = eight[mixed])
  expect_refusal(subject_v(eight, twins), "could each hold")
  scores <- data.frame(id = 1:8, v, errors = c(3, 57, 120, 88, 14, 9, 31, 62))
  expect_equal(expect_silent(subject_v(eight, scores)), v)
})

test_that("ranks that overrule a column of ids give a warning", {
  table <- data.frame(subject = paste0("K", 101:108), rank = mixed, v)
  expect_warning(subject_v(eight, table), "by\\s+chance")
  expect_equal(expect_silent(subject_v(eight, table, "rank")), 1:8 + 0.5)
  table$rank <- 1000 * mixed
  expect_equal(expect_silent(subject_v(paste0(1:8, "000"), table)), 1:8 + 0.5)
})

test_that("a person's scans find their own rows, whatever tells them apart", {
  subject <- rep(eight[1:4], each = 2)
  spellings <- list(
    list(c("_pre", "_post"), when = c("Pre", "Post")),
    list(c("_ses-1", "_ses-2"), Zeitpunkt = 1:2),
    list(c("_ses-Pre", "_ses-Post"), session = c("pre", "post")),
    list(c("_ses-year0", "_ses-year2"), event = c("year_0", "year_2"))
  )
  for (spelling in spellings) {
    table <- data.frame(subject, spelling[2], sex = 1, v = 1:8 + 0.5)[mixed, ]
    scans <- paste0(subject, spelling[[1]])
    expect_equal(expect_silent(subject_v(scans, table)), 1:8 + 0.5)
    expect_equal(subject_v(scans, table, "subject"), 1:8 + 0.5)
  }
  # Two columns that disagree tell nothing.
  table <- data.frame(subject, a = 1:2, b = 2:1, v)
  expect_true(all(is.na(subject_v(paste0(subject, "_ses-", 1:2), table))))
})

test_that("rows of nobody do not make text of the subjects' numbers", {
  lines <- c("id,v,sex", paste0(eight[mixed], ",", v, ",2"))
  for (spare in c("id,years,1", "Mean,4.5 (2.1),2", "sub-09,withdrawn,1")) {
    path <- put(append(lines, spare, 1))
    for (table in list(path, read.csv(path))) {
      expect_equal(expect_silent(subject_v(eight, table)), 1:8 + 0.5)
    }
  }
  # A subject's own row stays, also where only a looser rule finds it.
  for (start in c("sub", "STUDY")) {
    aged <- sub("sub", start, c(sub("8.5", "89+", lines), "sub-09,9,1"))
    expect_warning(found <- subject_v(eight, put(aged)), "89+", fixed = TRUE)
    expect_equal(found[8], "89+")
  }
})

test_that("a note under a table is no row", {
  lines <- c("id,v,sex", paste0(eight[mixed], ",", v, ",f"))
  expect_equal(subject_v(eight, put(c(lines, "Note: in years"))), 1:8 + 0.5)
  expect_refusal(subject_v(eight, put(c(lines, "sub-09"))), "line 10")
})

test_that("nodes are matched as subjects are", {
  names <- c("Insula_L", "Insula_R", "Cuneus_L", "Cuneus_R", "V1")
  moved <- c(3, 1, 5, 2, 4)
  cases <- list(
    list(names, paste0("ctx-", names[moved])),
    list(paste0("ROI", 1:5), paste0("roi_00", moved)),
    list(paste0("#", 2001:2005), 2000 + moved),
    list(paste0("X", 2001:2005), 2000 + moved)
  )
  for (case in cases) {
    table <- data.frame(v = moved + 0.5, Struktur = case[[2]])
    expect_equal(expect_silent(node_v(case[[1]], table)), 1:5 + 0.5)
  }
  table$Struktur <- replace(names[moved], 1, "other")
  expect_refusal(node_v(names, table), "no row.*Cuneus_L")
  for (spelt in list(replace(names, 3, "other"), letters[1:5])) {
    table$Struktur <- spelt
    expect_warning(found <- node_v(names, table), "by\\s+position")
    expect_equal(found, table$v)
  }
  expect_equal(expect_silent(node_v(names, table, "position")), table$v)
  # Two nodes never share a row, and ranks are no numbers of nodes.
  sides <- data.frame(region = c("Insula", "Cuneus", "V1"), v = 1:3)
  expect_refusal(node_v(names, sides), "no row")
  table$Struktur <- moved
  expect_equal(expect_silent(node_v(paste0("ROI", 1:5), table)), table$v)
})

test_that("an atlas's numbers order its rows, and its row 0 is left out", {
  atlas <- data.frame(Nr = 0:5, name = letters[1:6], v = 0:5 + 0.5)
  expect_equal(node_v(as.character(1:5), atlas), 1:5 + 0.5)
  x <- networks_of(c("a", "b"), as.character(0:5), 6)
  node_data(x) <- atlas[6:1, ]
  expect_equal(node_data(x), cbind(node = as.character(0:5), atlas))
  lut <- data.frame(index = c(0, 10:13, 17), atlas[-1])
  expect_equal(node_v(NULL, lut), 1:5 + 0.5)
  number <- c(mixed, 12:9)
  table <- data.frame(name = month.name, Nummer = number, v = number + 0.5)
  expect_warning(node_v(NULL, table, size = 12), "Nummer")
  expect_equal(node_v(NULL, table, "Nummer", 12), 1:12 + 0.5)
})

test_that("an index is not drawn, and doubtful axes are named", {
  layout <- layout_of(networks_of(c("a", "b")))
  axes <- cbind(c(-40, -20, 5, 20, 40), c(9, -3, 4, 7, 1), c(1, 5, 2, 8, 9.5))
  places <- function(first, names) {
    node_places(layout, setNames(data.frame(first, axes), names), 3)
  }
  for (names in list(c("X", "x", "y", "z"), c("X", "X.1", "Y", "Z"))) {
    expect_equal(expect_silent(places(1:5, names)), axes)
  }
  for (index in list(2001:2005, c(10:13, 17))) {
    expect_warning(found <- places(index, c("code", "u", "v", "w")), "\"u\"")
    expect_equal(found, axes)
  }
  sizes <- c(900, 870, 400, 300, 950)
  expect_warning(places(sizes, c("size", "u", "v", "w")), "\"size\"")
  expect_equal(expect_silent(places(sizes, c("size", "x", "y", "z"))), axes)
  expect_silent(node_places(layout, cbind(1:5, axes[, 2]), 2))
  expect_equal(expect_silent(node_places(layout, cbind(axes, 1, 2), 3)), axes)
})

test_that("the ids of a wide or long table are found by their values", {
  weights <- matrix(round(sin((1:40)^2), 3), 4)
  ids <- paste0("P", c(2, 1, 4, 3))
  wide <- function(header, cells) {
    read_quietly(put(c(
      paste(c(header, paste0("e", 1:10)), collapse = ","),
      paste0(cells, ",", matrix_lines(weights))
    )))
  }
  # Such ids name the subjects, but do not move the rows.
  x <- wide(",Proband", paste0(0:3, ",", ids))
  expect_equal(rownames(x), ids)
  expect_equal(unname(as.matrix(x)), weights)
  expect_equal(rownames(wide("eid", 7004:7001)), as.character(7004:7001))
  folder <- tempfile()
  for (k in 1:2) {
    lines <- c("age,atlas,a--b,a--c,b--c", paste0("30,aal3,1,2,", k))
    put(lines, paste0("s", k, ".csv"), folder)
  }
  expect_equal(rownames(read_quietly(folder)), c("s1", "s2"))
  counted <- paste0(1:4, ",", ids)
  expect_warning(x <- wide("id,subject", counted), "count\\s+the\\s+rows")
  rownames(x) <- subject_data(x)$subject
  expect_equal(subject_data(x)$id, ids)
  ends <- which(upper.tri(diag(5)), arr.ind = TRUE)
  rows <- paste(
    rep(0:1, each = 20), rep(101:104, each = 10), ends[, 1], ends[, 2],
    c(t(weights)),
    sep = ","
  )
  for (header in c("case,eid", "patient,subject")) {
    x <- read_quietly(put(c(paste0(header, ",from,to,w"), rows)))
    expect_equal(rownames(x), as.character(101:104))
    expect_equal(unname(as.matrix(x)), weights)
    expect_equal(subject_data(x)[[2]], c(0, 0, 1, 1))
  }
})

test_that("several series in one table are never joined in silence", {
  signal <- matrix(round(sin((1:90)^2), 3), 30)
  read <- function(header, ...) {
    lead <- do.call(paste, c(lapply(list(...), rep, each = 10), sep = ","))
    lines <- paste0(c(header, lead), ",", c("A,B,C", matrix_lines(signal)))
    suppressMessages(read_timeseries(put(lines)))
  }
  series <- expect_silent(read("eid,Alter", 7001:7003, 31:33))
  expect_equal(unname(series[["7002"]]), signal[11:20, ])
  expect_equal(subject_data(connectivity(series))$Alter, 31:33)
  expect_warning(read("Proband", paste0("P", 1:3)), "3\\s+parts")
  expect_length(expect_silent(read("subject", paste0("P", 1:3))), 3)
  expect_warning(read("subject,Tag", rep("P1", 3), 1:3), "3\\s+parts")
  expect_length(expect_silent(read("subject,session", rep("P1", 3), 1:3)), 3)
})

test_that("subjects named like summaries are read where they are most", {
  names <- c("eve", "group_a_ann", "group_b_bob")
  expect_cohort(read_quietly(put_cohort(paste0(names, ".csv"))), names)
})

test_that("repeated people are suspected, and ordinary columns are not", {
  set.seed(1)
  person <- rep(1:10, each = 2)
  y <- rep(c("a", "a", "b", "b"), 5)
  cohort <- function(names = sprintf("scan%02d", 1:20), ...) {
    x <- as_networks(matrix(rnorm(20 * 45), 20, dimnames = list(names)))
    subject_data(x) <- data.frame(id = names, y, ...)
    x
  }
  suspects <- list(
    cohort(sprintf("s%d_%d", person, 20240100 + 1:20)),
    cohort(c(paste0("s", 1:17, "_pre"), paste0("s", 1:3, "_post"))),
    cohort(Proband = 10000 + person), cohort(Tier = month.name[person]),
    cohort(subj = c(NA, person[-1])), cohort(subject_id = c(1:17, 1:3))
  )
  for (x in suspects) {
    expect_warning(test_edges(x, "y", NULL, 0), class = "acerl_warning_people")
  }
  ordinary <- cohort(
    sprintf("S%02d_%03d", 1:2, 1:20),
    score = person, weight = 100.5 + person, genotype = letters[1:5],
    scan_number = 1:5, iq = sample(95:105, 20, TRUE)
  )
  expect_silent(test_edges(ordinary, "y", NULL, 0))

  # Penalties and calibrations are learned on subjects that are left out too.
  x <- cohort(sprintf("sub-%d_%s", person, c("pre", "post")))
  guided <- function(x) fit_outcome(acerl(x, 1, 5, guide = "y"), x, "y")
  expect_warning(fit_ridge(x, "y"), class = "acerl_warning_people")
  expect_warning(guided(x), class = "acerl_warning_people")
  ridge <- function(x, y) fit_ridge(x, y)
  expect_silent(assess_outcome(x, "y", ridge, 2, groups = person))
  subject_data(x)$person <- person
  expect_silent(fit_ridge(x, "y"))
  expect_silent(guided(x))
})
