set.seed(1)
named <- function(ids) {
  as_networks(matrix(rnorm(length(ids) * 6), ncol = 6, dimnames = list(ids)))
}
joined <- function(subjects, ...) {
  x <- named(subjects)
  suppressMessages(subject_data(x) <- data.frame(...))
  subject_data(x)
}

test_that("the tables follow the networks", {
  x <- cohort(12)
  node_data(x) <- data.frame(region = letters[8:1], system = rep(2:1, each = 4))
  table <- subject_data(x)
  expect_equal(node_data(x)$system, rep(1:2, each = 4))
  expect_equal(subject_data(x[c(5, 2), ])$age, table$age[c(5, 2)])
  expect_equal(subject_data(c(x[7:12], x[1:6]))$dx, table$dx[c(7:12, 1:6)])
  expect_equal(unserialize(serialize(x, NULL)), x)
  expect_equal(node_data(acerl(x, 2)), node_data(x))
  gappy <- as_networks(replace(as.matrix(x), 3, NA))
  subject_data(gappy) <- table
  expect_equal(subject_data(na.omit(gappy))$age, table$age[-3])
  z <- as_networks(x, transform = "fisher_z")
  some <- subset(z, site == "A", nodes = system == 2)
  expect_equal(
    as.array(some), atanh(as.array(x))[5:8, 5:8, table$site == "A"]
  )
  expect_equal(node_data(some)$node, letters[5:8])
  expect_output(print(some), "fisher_z")
  expect_refusal(subset(x, sight == "A"), "\"site\"")
})

test_that("ids match across a prefix, zeros and shared affixes", {
  for (ids in list(
    c("sub-001", "sub-002", "sub-010"), c("1", "2", "10"),
    c("NYU_0001_rois", "NYU_0002_rois", "NYU_0010_rois")
  )) {
    expect_equal(joined(ids, id = c(10, 7, 1, 2), v = 1:4)$v, c(3, 4, 1))
    y <- c(`10` = 5, `1` = 6, `2` = 7)
    expect_message(
      expect_equal(subject_variable(named(ids), y, "y"), c(6, 7, 5)),
      if (ids[1] == "1") NA else "ignoring"
    )
  }
})

test_that("ids that are absent or ambiguous are refused", {
  expect_refusal(joined(c("{a}", "b"), id = c("b", "c"), v = 1:2), "\"[{]a[}]")
  expect_refusal(joined(c("sub-1", "sub-01"), id = 1:2, v = 1:2), "no unique")
  expect_refusal(joined(c("sub-1", "sub-2"), id = c("01", "001", "2")), "sub-1")
  expect_refusal(joined(paste0("hc", 1:3), id = paste0("pd", 1:3)), "no row")
  expect_refusal(joined(c("a", "b"), age = c(20.5, 30, 40)), "3 rows")
})

test_that("scans match on the session, or else share their person's row", {
  scans <- c("sub-01_ses-1", "sub-01_ses-2", "sub-02_ses-1")
  shared <- joined(scans, participant_id = c("sub-02", "sub-01"), v = 1:2)
  expect_equal(shared$v, c(2, 2, 1))
  own <- joined(scans,
    participant_id = c("sub-02", "sub-01", "sub-01"),
    session_id = c("ses-01", "ses-02", "ses-01"), motion = 1:3
  )
  expect_equal(own$motion, 3:1)
  expect_refusal(joined(scans, id = 1:2, session = 1), "sub-01_ses-2")
})

test_that("repeated rows are merged, and n/a is missing", {
  x <- named(c("a", "b"))
  expect_message(
    subject_data(x) <- data.frame(
      id = c("a", "a", "b"), dx = c("p", "p", "c"), fd = 1:3,
      age = c("20", "20", "n/a")
    ),
    "disagree, on \"fd\""
  )
  expect_equal(subject_data(x), data.frame(
    id = c("a", "b"), dx = c("p", "c"), fd = c(NA, 3), age = c(20, NA)
  ))
})

test_that("a missing outcome gives the call that drops it", {
  x <- cohort(12)
  table <- subject_data(x)
  table$`my {score}` <- replace(table$age, 4, NA)
  subject_data(x) <- table
  for (y in list("my {score}", setNames(table$`my {score}`, table$id))) {
    error <- expect_error(fit_ridge(x, y), class = "acerl_error_outcome")
    text <- gsub("\\s+", " ", conditionMessage(error))
    remedy <- regmatches(text, regexpr("subset\\(.*\\)", text))
    expect_equal(names(eval(str2lang(remedy))), table$id[-4])
  }
})

test_that("labels that could be paired wrongly get a warning", {
  x <- mark_sorted(named(paste0("s", 8:13)))
  y <- rep(c("a", "b"), 3)
  expect_warning(fit_ridge(x, y), class = "acerl_warning_order")
  expect_warning(fit_outcome(acerl(x, 1), NULL, y), "natural order")
  expect_no_warning(fit_ridge(x, setNames(y, names(x))))
  expect_warning(subject_data(x) <- data.frame(y), "by position")
  coded <- setNames(c(100, 90, 95, -9999, 110, 105), names(x))
  expect_warning(fit_ridge(x, coded), "-9999.*\"s11\"")
})

test_that("columns that describe the subjects are not taken for edges", {
  edges <- as.data.frame(matrix(rnorm(100), 20))
  expect_no_warning(acerl(edges, 1))
  expect_warning(acerl(cbind(age = runif(20), edges), 1), "\"age\"")
  expect_warning(acerl(cbind(edges, nr = 50 * (1:20)), 1), "\"nr\"")
})

test_that("the cases of outcomes come out right", {
  in_case <- function(name, code) withr::with_dir(field_case(name), code)
  column <- function(file, name, reader = read.delim) {
    table <- reader(file)
    setNames(table[[name]], table[[1]])
  }
  fit_to <- function(path, y) {
    x <- read_quietly(path)
    fit_outcome(acerl(x, 1), x, y)
  }
  in_case("outcome-9999", expect_warning(
    fit_to("study.csv", column("pheno.csv", "iq", read.csv)), "104.857"
  ))
  in_case("outcome-na-text", for (name in c("group", "age")) {
    y <- column("participants.tsv", name)
    expect_refusal(fit_to("study.csv", y), "missing.*sub-08")
  })
  in_case("outcome-order", expect_warning(
    fit_to("nets", readLines("labels.txt")),
    class = "acerl_warning_order"
  ))
  with_table <- function(path, file) {
    x <- read_quietly(path)
    suppressMessages(subject_data(x) <- read.delim(file))
    subject_data(x)
  }
  in_case("outcome-duplicates", {
    expect_equal(with_table("study.csv", "scans.tsv")$dx, rep(c("a", "b"), 4))
  })
  in_case("outcome-ids", {
    expect_equal(with_table(".", "participants.tsv")$group, rep(c("a", "b"), 2))
  })
  in_case("sessions-leak", {
    x <- read_quietly("study.csv")
    y <- setNames(rep(c("a", "a", "b", "b"), 10), names(x))
    person <- sub("_.*", "", names(x))
    for (train in attr(assess_outcome(x, y, list(), 10), "train")) {
      expect_length(intersect(person[train], person[-train]), 0)
    }
  })
  in_case("predict-reordered", {
    fit <- acerl(read_quietly("train"), 2)
    expect_equal(predict(fit, read_quietly("reversed.csv")), predict(fit))
  })
})
