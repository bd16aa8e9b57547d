combine <- function(form, ...) {
  do.call(sprintf, c(form, unname(expand.grid(..., stringsAsFactors = FALSE))))
}

# Two subjects' fractions, and then two subjects' counts.
put_kinds <- function(names, folder = put_cohort(names[1:2])) {
  for (k in 3:4) put(matrix_lines(128 * fixture_matrix(k)), names[k], folder)
  folder
}

test_that("folders of groups become a column", {
  groups <- rep(c("controls", "patients"), each = 2)
  forms <- list(
    "%2$s/s%1$d.csv" = paste0(groups, "_s", 1:2),
    "%2$s/s%1$d/conn.csv" = paste0(groups, "_s", 1:2),
    "%2$s/sub-%1$d/func/sub-%1$d_conn.csv" = paste0(groups, "_sub-", 1:2)
  )
  for (form in names(forms)) {
    x <- read_quietly(put_cohort(sprintf(form, 1:2, groups)))
    expect_cohort(x, forms[[form]])
    expect_equal(subject_data(x)$folder, groups)
  }
  for (form in c("%2$s/sub-%1$s.csv", "%2$s/%1$s/conn.csv")) {
    names <- sprintf(form, c("a", "b", "a"), c("HC", "HC", "MS"))
    x <- read_quietly(put_cohort(names))
    expect_equal(subject_data(x)$folder, c("HC", "HC", "MS"))
  }
  folder <- put_cohort(sprintf("%s/s%d.csv", c("x", "x", "y"), 1:3))
  x <- read_quietly(c(file.path(folder, "x"), file.path(folder, "y")))
  expect_equal(subject_data(x)$folder, c("x", "x", "y"))
  expect_cohort(read_quietly(folder, pattern = "^x/"), c("s1", "s2"))
})

test_that("each kind of network comes with a pattern that chooses it", {
  forms <- list(
    combine("%2$s/s%1$d.csv", 1:2, c("aal", "schaefer100")),
    combine("%2$s/sub-%1$d/sub-%1$d_conn.csv", 1:2, c("one", "other")),
    combine("sub-%d_ses-1_seg-%s_relmat.tsv", 1:2, c("4S156", "4S1056")),
    combine("s%d/%s.csv", 1:2, c("FA", "count")),
    combine("s%d%s.txt", 1:2, c("", "_z")),
    combine("%2$s_%1$d.txt", 1:2, c("FA", "length")),
    combine("Corr%2$s_Sub_00%1$d.txt", 1:2, c("", "_FisherZ")),
    combine("a+(%d).%s", 1:2, c("csv", "txt")),
    combine("900000%d_%d_2_0.txt", 1:2, c(25750, 25752)),
    combine("%s_%s.csv", c("ann", "bob"), c("FA", "count")),
    combine("%s_00%d_%s.csv", "NYU", 51:52, c("rois_aal", "rois_cc200")),
    combine("%2$s_%1$d.csv", 1:2, c("gsr", "nogsr")),
    combine("%2$s/%1$s.csv", c("ann", "bob"), c("aal", "power")),
    combine("%s_%s.csv", c("ann", "bob"), c("dichte", "fasern"))
  )
  for (names in forms) {
    folder <- put_kinds(names)
    error <- expect_error(read_quietly(folder), class = "acerl_error_file")
    found <- lapply(offered_values(error, "pattern"), function(pattern) {
      unname(as.matrix(read_quietly(folder, pattern = pattern))[, 1])
    })
    expect_setequal(found, list(13:14 / 128, c(15, 16)))
  }
  # With like values, the usual names decide.
  for (names in head(forms, -2)) {
    expect_refusal(read_quietly(put_cohort(names)), "pattern")
  }
  # One such name beside another word may be a group's, and stops nothing.
  pairs <- list(c("aal", "power"), c("MD", "BD"), c("R", "NR"))
  for (form in c("%2$s/s%1$d.csv", "%2$s_%1$d.csv")) {
    for (pair in pairs) {
      folder <- put_cohort(combine(form, 1:2, pair))
      expect_warning(x <- read_quietly(folder), "pattern")
      expect_equal(nrow(x), 4)
    }
  }
})

test_that("networks are read though they are named as series", {
  folder <- put_cohort(paste0("s", 1:2, "_timeseries.csv"))
  put(as.character(5:1), "order.txt", folder)
  expect_cohort(read_quietly(folder), paste0("s", 1:2, "_timeseries"))
})

test_that("values tell measures apart, whatever their names", {
  m <- fixture_matrix()
  for (other in list(m[-1, -1], 128 * m, 50 * m, atanh(m))) {
    folder <- put_cohort(c("s1_a.csv", "s2_a.csv"))
    put(matrix_lines(other), "s1_b.csv", folder)
    expect_true(all(is.na(list_networks(folder)$use)))
  }
  folder <- put_cohort(combine("s%d_%s.csv", 1:2, c("day0", "day14")))
  expect_equal(nrow(expect_silent(read_quietly(folder))), 4)
  folder <- put_cohort(c("s1_motion.csv", "s2_motion.csv", "s3_rest.csv"))
  expect_equal(nrow(read_quietly(folder)), 3)
  folder <- put_kinds(combine("%s/s1_%s.csv", c("asd", "td"), c("a", "b")))
  expect_setequal(list_networks(folder)$kind, c("a", "b"))
})

test_that("large networks are told apart by a sample of their nodes", {
  r <- cos(outer(1:130, 1:130)) / 2
  folder <- dirname(put(matrix_lines(r), "s1_a.csv"))
  put(matrix_lines(atanh(r)), "s1_b.csv", folder)
  expect_true(all(is.na(list_networks(folder)$use)))
})

test_that("groups with the same ids are told from two networks a person", {
  set.seed(1)
  draw <- function() crossprod(matrix(runif(24), 2)) / 2
  people <- replicate(10, draw(), FALSE)
  pattern <- 4 * outer(sin(1:12), sin(1:12))
  seconds <- list(
    strangers = people[6:10],
    again = lapply(people[1:5], function(m) m + draw() / 9),
    other_measure = lapply(people[6:10], `+`, pattern)
  )
  for (form in c("%2$s/s%1$d.csv", "%2$s_%1$d.csv")) {
    for (second in names(seconds)) {
      folder <- tempfile()
      lines <- lapply(c(people[1:5], seconds[[second]]), matrix_lines)
      Map(put, lines, combine(form, 1:5, c("wt", "zo")), folder)
      expect_warning(
        list_networks(folder), if (second == "strangers") NA else "same id"
      )
    }
  }
  # The names of measures do not overrule values that show other people.
  folder <- tempfile()
  names <- combine("%2$s/s%1$d.csv", 1:5, c("gsr", "nogsr"))
  Map(put, lapply(people, matrix_lines), names, folder)
  expect_warning(found <- list_networks(folder), "same id")
  expect_true(all(found$use))
  folder <- tempfile()
  for (k in 1:5) {
    series <- matrix(rnorm(120), 15)
    put(matrix_lines(series), paste0("raw_", k, ".csv"), folder)
    put(matrix_lines(series[-1, ] / 50), paste0("clean_", k, ".csv"), folder)
  }
  expect_warning(list_networks(folder, series = TRUE), "same id")
})

test_that("files that may be one subject's give a warning", {
  folder <- put_cohort(combine("%2$s/s%1$d.csv", 1:2, c("left", "right")))
  doubt <- expect_warning(read_quietly(folder), class = "acerl_warning_kinds")
  x <- read_quietly(folder, pattern = offered_values(doubt, "pattern")[1])
  expect_cohort(x, c("s1", "s2"))
  folder <- put_cohort(c("s1.csv", "s2.csv", "distances.csv"))
  expect_warning(read_quietly(folder), "distances.csv")
})

test_that("ids keep their underscores, prefixes and visits", {
  cohorts <- list(
    c("NYU_1", "NYU_2", "UCLA_1"), c("control_01", "patient_01", "patient_02"),
    c("A_01_1", "A_01_2", "A_02_1"), c("s1_run1", "s1_run2", "s2_run1"),
    c("sub-002_S_0295", "sub-002_S_0413", "sub-003_S_0907"),
    c("sub-NDAR_INV1A", "sub-NDAR_INV2B", "sub-NDAR_INV3C"),
    c("sub-A_1", "sub-A_2", "sub-B_1"), c("ann", "bob", "eve"),
    c("AD_1", "AD_2", "CN_1"), c("x1_mean", "x2_mean")
  )
  for (ids in cohorts) {
    ending <- if (startsWith(ids[1], "sub-")) "_task-rest_conn.csv" else ".csv"
    expect_cohort(read_quietly(put_cohort(paste0(ids, ending))), ids)
  }
})

test_that("side files, summaries and strays are passed over, and named", {
  report <- c("id,fd,dvars", "x,0.1,20")
  others <- list(
    "mean_connectome.csv" = NULL, "group/average.csv" = NULL,
    "groupmean.csv" = NULL, "GroupAverage_n2.csv" = NULL,
    "study_targets.tsv" = c("Study\tSubjectid\tAge", "a\t1\t30", "a\t2\t41"),
    "diagnoses.csv" = c("subject,dx", "x,a", "y,b"),
    "aal116_key.txt" = paste(1:5, letters[1:5], "left")
  )
  for (ids in list(c("sub-1", "sub-2"), c("s1", "s2"), c("ann", "bob"))) {
    for (name in names(others)) {
      folder <- put_cohort(paste0(ids, ".csv"))
      put(others[[name]] %||% matrix_lines(fixture_matrix()), name, folder)
      expect_message(x <- read_networks(folder), basename(name))
      expect_cohort(x, ids)
    }
  }
  folder <- put_cohort(c("s1_conn.csv", "s2_conn.csv"))
  for (id in c("s1", "s2", "s3")) {
    put(report, paste0(id, "_report.csv"), folder)
    put(as.character(1:10 / 8), paste0(id, "_degree.csv"), folder)
  }
  expect_cohort(read_quietly(folder), c("s1_conn", "s2_conn"))
  folder <- put_cohort(paste0("sub-", c(1:2, "average"), "_FA_mean.csv"))
  expect_cohort(read_quietly(folder), c("sub-1", "sub-2"))
})

test_that("a damaged subject is never passed over", {
  for (ids in list(paste0("sub-", 1:3), paste0("x_", 1:3), letters[1:3])) {
    for (k in 1:3) {
      folder <- put_cohort(paste0(ids, ".csv"))
      put(labelled_lines()[1:4], paste0(ids[k], ".csv"), folder)
      expect_refusal(read_quietly(folder), paste0(ids[k], ".csv.*truncated"))
    }
  }
})

test_that("tables beside the files are taken if they match", {
  folder <- put_cohort(c("sub-01.csv", "sub-02.csv"))
  put(c("participant_id\tage", "02\tn/a", "01\t30"), "participants.tsv", folder)
  regions <- paste(c("index", 5:1), c("name", letters[5:1]), sep = "\t")
  put(regions, "atlas/atlas-toy_dseg.tsv", folder)
  x <- read_quietly(folder)
  expect_cohort(x, c("sub-01", "sub-02"), letters[1:5])
  expect_equal(subject_data(x)$age, c(30, NA))
  one <- read_quietly(file.path(folder, "sub-01.csv"))
  expect_equal(subject_data(one)$age, 30)
  for (lines in list(c("id,age", "01,3"), c("age", 3:4), "", c("a,b", "1"))) {
    put(lines, "participants.tsv", folder)
    said <- capture_messages(x <- read_networks(folder))
    expect_match(said[1], "participants.tsv.*does\\s+not\\s+match")
    expect_named(subject_data(x), "id")
  }
  folder <- dirname(put(labelled_lines()))
  put(c("x,y", paste0(1:5, ",0.5")), "coords.csv", folder)
  expect_named(node_data(read_quietly(folder)), "node")
})

test_that("each site may have its table, but two atlases give none", {
  folder <- put_cohort(c("a/sub-1.csv", "b/sub-2.csv"))
  put(c("participant_id,age", "sub-1,30"), "a/participants.csv", folder)
  put(c("participant_id,age,iq", "sub-2,41,99"), "b/participants.csv", folder)
  put(letters[1:5], "one_labels.txt", folder)
  put(letters[1:6], "larger_labels.txt", folder)
  x <- read_quietly(folder)
  expect_equal(subject_data(x)$iq, c(NA, 99))
  expect_equal(node_data(x)$node, letters[1:5])
  put(LETTERS[1:5], "other_labels.txt", folder)
  expect_cohort(read_quietly(folder), c("sub-1", "sub-2"))
})

test_that("series bring their tables to connectivity()", {
  folder <- tempfile()
  for (k in c(2, 10)) {
    put(matrix_lines(matrix(sin(k * 1:40), 8)), sprintf("a/s%d.1D", k), folder)
  }
  put(c("id,age", "s10,41", "s2,30"), "phenotypes.csv", folder)
  put(c("region,x", paste0(letters[1:5], ",", 5:1)), "regions.csv", folder)
  x <- connectivity(suppressMessages(read_timeseries(folder)))
  expect_equal(subject_data(x)$age, c(30, 41))
  expect_equal(node_data(x), data.frame(node = letters[1:5], x = 5:1))
  expect_true(is_sorted(x))
})

test_that("an order that is ours, and not the source's, is marked", {
  expect_false(is_sorted(read_quietly(put_cohort(c("s01.csv", "s02.csv")))))
  folder <- put_cohort(c("s2.csv", "s10.csv"))
  expect_true(is_sorted(read_quietly(folder)))
  paths <- file.path(folder, c("s2.csv", "s10.csv"))
  expect_false(is_sorted(read_quietly(paths)))
  expect_true(is_sorted(read_quietly(rev(paths))))
})

test_that("the messages for folders are clear", {
  folder <- put_cohort(combine("%2$s/s%1$d.csv", 1:2, c("controls", "cases")))
  put("{}", "dataset_description.json", folder)
  put(letters[1:5], "regions.txt", folder)
  withr::local_dir(folder)
  expect_snapshot(x <- read_networks("."))
  put_cohort(c("cases/s1_z.csv", "controls/s1_z.csv"), folder)
  expect_snapshot(read_networks("."), error = TRUE)
})
