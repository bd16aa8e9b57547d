cohort <- as_networks(
  lapply(c("007" = 1, "010" = 2, "011" = 3), fixture_matrix)
)
people <- data.frame(
  id = c("007", "010", "011"), site = c("Z\u00fcrich", "New York", NA),
  age = c(21.5, NA, 40.25)
)
people_lines <- c(
  "participant_id,site,age", "011,n/a,40.25", "007,Z\u00fcrich,21.5",
  "010,New York,n/a"
)

subjects_from <- function(value, x = cohort) {
  subject_data(x) <- value
  subject_data(x)
}

nodes_from <- function(value, x = cohort) {
  node_data(x) <- value
  node_data(x)
}

test_that("a subject table is read as people save it", {
  lines <- people_lines
  german <- chartr(",.", ";,", lines)
  paths <- c(
    put(lines), put(chartr(",", "\t", lines)), put(german),
    put(c("sep=;", german)), put(chartr(";", "\t", german)),
    put(lines, prefix = c(239, 187, 191), eol = "\r\n"),
    put(lines, encoding = "UTF-16LE", prefix = c(255, 254)),
    put(lines, encoding = "Windows-1252"), put(gsub(",", " , ", lines)),
    put(paste0("\"", gsub(";", "\",\"", german), "\"")),
    put(paste0("\"", gsub(",", "\"  \"", lines), "\"")),
    put(c("Our study", "", lines, "")), put(c("Our study,,", ",,", lines)),
    put(c("# exported today", paste0(lines, ",,"))),
    put(c("```csv", lines, "```")), put(c("Who,Where,How old", lines)),
    put(gsub("n/a", "#DIV/0!", lines)), put(gsub("n/a", "", lines))
  )
  for (path in paths) expect_equal(subjects_from(path), people)
  expect_equal(subjects_from(people[3:1, ]), people)
  expect_equal(subjects_from(NULL), people[1])
})

test_that("row names, quoted breaks, dates and bare lists are kept", {
  path <- tempfile()
  notes <- data.frame(
    note = c("a, \"b\"\nc", "5'11\"", "x"), seen = "01.02.2020",
    done = c(TRUE, NA, FALSE), row.names = people$id
  )
  for (write in list(write.csv, write.csv2)) {
    write(notes[3:1, ], path)
    expect_equal(subjects_from(path)[-1], notes, ignore_attr = "row.names")
  }
  write.table(notes[3:1, -1], path, sep = "\t")
  expect_equal(subjects_from(path)$done, notes$done)
  bare <- put(c("010 b", "011 a", "007 a"))
  expect_equal(subjects_from(bare)[[2]], c("a", "b", "a"))
})

test_that("a node table may be BrainNet's, or a list of names", {
  node <- paste(1:5, 0, -2.5, 1, 2, LETTERS[1:5], sep = "\t")
  table <- nodes_from(put(c("# atlas", node), "atlas.node"))
  expect_named(table, c("node", "x", "y", "z", "colour", "size"))
  expect_equal(table[1:2], data.frame(node = LETTERS[1:5], x = 1:5))
  unlabelled <- put(sub("[A-E]$", "-", node), "atlas.node")
  expect_equal(nodes_from(unlabelled)$node, as.character(1:5))
  expect_equal(nodes_from(put(fixture_nodes))$node, fixture_nodes)
  expect_equal(nodes_from(put(paste(5:1, letters[5:1])))$node, letters[1:5])
})

test_that("a table that cannot be read is refused by name and line", {
  expect_refusal(subjects_from("absent.csv"), "no file \"absent.csv\"")
  expect_refusal(subjects_from(put(people_lines[1])), "no rows")
  expect_refusal(subjects_from(put(c(people_lines, "012,a,b,3"))), "line 5")
  expect_refusal(subjects_from(put(c(people_lines, "012,a"))), "line 5")
  expect_refusal(subjects_from(fixture("single.npy")), "data frame")
  expect_refusal(subjects_from(3), "data frame or a file")
  doubtful <- put(c("id;volume", paste0(people$id, ";1,23", 1:3)))
  expect_warning(subjects_from(doubtful), class = "acerl_warning_ambiguous")
})

test_that("slips that would change a variable's kind give a warning", {
  column <- function(values) put(c("id,a", paste0(people$id, ",", values)))
  expect_warning(subjects_from(column(c(1, 2, "ca. 3"))), "ca. 3")
  expect_warning(subjects_from(column(c(1, "(2)", "3-"))), "3-")
  expect_warning(subjects_from(column(c("pd", "hc", "PD"))), "\"pd\", \"PD\"")
  foreign <- put(c("id,a", "007,\u043a\u043e\u0440\u0430"), encoding = "CP1251")
  expect_refusal(subjects_from(foreign), "line 2.*Save it as UTF-8")
})
