m <- lapply(1:5, fixture_matrix)
stack <- simplify2array(m[1:3])
ids <- c("p30", "p10", "p20")
nodes <- fixture_nodes

test_that("MATLAB's stacks, cells and struct arrays are one cohort", {
  people <- Map(function(id, conn) {
    list(id = id, age = conn[2] * 128, conn = conn, labels = nodes)
  }, ids, m[1:3])
  forms <- list(
    list(conn = stack, subjects = ids, roi_names = nodes),
    list(conn = array(stack, c(5, 5, 1, 3)), ids = ids, labels = nodes),
    list(conn = m[1:3], subject_ids = ids, regions = nodes, tr = 2),
    list(study = list(fc = list(r = stack), names = ids, nodes = nodes)),
    list(s = do.call(struct_array, unname(people))),
    list(all = matrix(c(as.list(ids), m[1:3]), 3), rois = nodes),
    c(stats::setNames(m[1:3], ids), list(labels = nodes)),
    list(data = lapply(people, `[`, c("conn", "labels")))
  )
  for (form in forms) {
    for (how in list(list(), list(compress = TRUE), list(endian = "big"))) {
      expect_cohort(read_quietly(do.call(put_mat, c(form, how))), ids, nodes)
    }
  }
  x <- read_quietly(do.call(put_mat, forms[[5]]))
  expect_equal(subject_data(x)$age, 13:15)
})

test_that("ids and node names are told apart where they are as many", {
  five <- paste0("s", 5:1)
  path <- put_mat(conn = m, names = nodes, subj = five, weight = 5:1)
  expect_cohort(read_quietly(path), five, nodes)
  path <- put_mat(
    conn = stack, ids = c(100307, 100206, 1e5), group = c(1, 2, 1)
  )
  x <- read_quietly(path)
  expect_cohort(x, c("100307", "100206", "100000"))
  expect_equal(subject_data(x)$group, c(1, 2, 1))
  expect_cohort(read_quietly(put_mat(conn = stack, hirn = nodes)), NULL, nodes,
    numbers = 1:3
  )
  path <- put_mat(conn = stack, subjects = ids[1:2])
  expect_message(read_networks(path), "\"subjects\"\\s+not\\s+used")
})

test_that("each subject of a struct array has its own order of nodes", {
  moved <- c(2, 3, 1, 5, 4)
  path <- put_mat(s = struct_array(
    list(id = "a", conn = m[[1]], labels = nodes),
    list(id = "b", conn = m[[2]][moved, moved], labels = nodes[moved])
  ))
  expect_cohort(read_quietly(path), c("a", "b"), nodes)
})

test_that("node names do not title as many structs", {
  people <- Map(function(id, conn) list(id = id, conn = conn), 5:1, m)
  labels <- letters[1:5]
  path <- put_mat(s = do.call(struct_array, people), labels = labels)
  expect_cohort(expect_silent(read_quietly(path)), as.character(5:1), labels)
  # Their own field does.
  bands <- Map(function(name, conn) list(name = name, conn = conn), labels, m)
  path <- put_mat(s = do.call(struct_array, unname(bands)))
  expect_warning(read_quietly(path), "different\\s+subjects")
})

test_that("measures are never taken for subjects", {
  measures <- list(count = m[[2]], FA_mean = m[[1]])
  rds <- tempfile(fileext = ".rds")
  saveRDS(measures, rds)
  paths <- c(
    put_mat(sc = measures), do.call(put_mat, measures), rds,
    put(do.call(npz_bytes, measures), "study.npz"),
    put_mat(all = unname(measures), kinds = names(measures)),
    put_mat(all = unname(simplify2array(measures)), names = names(measures))
  )
  for (path in paths) {
    expect_refusal(read_quietly(path), "count.*FA_mean.*`variable`")
    expect_reads_as(path, m[[1]], variable = "FA_mean")
  }
  path <- put_mat(r = struct_array(
    list(name = "count", m = m[[2]]), list(name = "FA", m = m[[1]])
  ))
  expect_refusal(read_quietly(path), "r/count/m.*r/FA/m")
  expect_reads_as(path, m[[1]], variable = "r/FA")
  saveRDS(list(fasern = 128 * m[[2]], dichte = m[[1]]), rds)
  expect_refusal(read_quietly(rds), "fasern.*dichte.*`variable`")
  saveRDS(list(left = m[[1]], right = m[[2]]), rds)
  # Like values do not tell, so the assumption is stated.
  alike <- put_mat(all = stack[, , 1:2], names = c("left", "right"))
  for (path in c(rds, alike)) {
    doubt <- expect_warning(x <- read_quietly(path), "different\\s+subjects")
    expect_cohort(x, c("left", "right"))
    expect_reads_as(path, m[[1]], variable = offered_values(doubt, "variable"))
  }
  listed <- put_mat(all = stack, ids = ids, state = c("calm", "sad", "glad"))
  expect_cohort(expect_silent(read_quietly(listed)), ids)
  file.copy(rds, own <- file.path(dirname(put("")), "sub-01.rds"))
  expect_refusal(read_quietly(own), "left.*right.*`variable`")
  folder <- tempfile()
  for (name in c("sub-1.mat", "sub-2.mat")) {
    put_mat(windows = stack, name = name, folder = folder)
  }
  expect_warning(read_quietly(folder), "one\\s+subject")
})

test_that("names go with the atlas whose path they share", {
  path <- put_mat(
    aal_count = m[[1]], aal_region_labels = nodes, aal_region_ids = 1:5,
    own_count = m[[2]], own_region_labels = letters[1:5], bare_count = m[[3]]
  )
  expect_reads_as(path, fixture_matrix(1, nodes), variable = "aal_count")
  expect_reads_as(path, fixture_matrix(2, letters[1:5]), variable = "own_count")
  expect_reads_as(path, m[[3]], variable = "bare_count")
})

test_that("an empty cell or a missing field does not move the subjects up", {
  path <- put_mat(conn = list(m[[1]], numeric(), m[[3]]), ids = ids)
  expect_refusal(read_quietly(path), "subject \"p10\"")
  path <- put_mat(s = list(list(a = m[[1]]), list(b = 1), list(a = m[[3]])))
  expect_refusal(read_quietly(path), "no \"s/a\" for subject \"2\"")
})

test_that("npz files hold a stack, or a variable for each subject", {
  path <- put(
    npz_bytes(fc = aperm(stack, c(3, 1, 2)), subjects = ids, labels = nodes),
    "study.npz"
  )
  expect_cohort(read_quietly(path), ids, nodes)
  path <- put(npz_bytes(
    "sub-1_FA" = m[[1]], "sub-1_count" = m[[3]], "sub-2_FA" = m[[2]],
    "sub-2_count" = m[[3]]
  ), "study.npz")
  expect_refusal(read_quietly(path), "\"FA\", \"count\"")
  expect_cohort(read_quietly(path, variable = "FA"), c("sub-1", "sub-2"))
  expect_cohort(read_quietly(path, variable = "sub-2_FA"), "sub-2", numbers = 2)
  vectors <- lapply(m[1:3], function(a) a[upper.tri(a)])
  path <- put(do.call(npz_bytes, stats::setNames(vectors, ids)), "study.npz")
  expect_cohort(read_quietly(path), ids)
})

test_that("a star says that names are subjects", {
  path <- put(npz_bytes(ann = m[[1]], bob = m[[2]], labels = nodes), "a.npz")
  error <- expect_error(read_quietly(path), class = "acerl_error_ambiguous")
  x <- read_quietly(path, variable = offered_values(error, "variable"))
  expect_cohort(x, c("ann", "bob"), nodes)
})

test_that("HDF5 groups give matrices or series, in the order of h5py", {
  series <- matrix(sin(1:40), 8)
  nodes <- letters[1:5]
  path <- put_hdf5(list(
    "sub-1/sub-1_ses-a_connectome" = m[[1]],
    "sub-1/sub-1_ses-a_timeseries" = series,
    "sub-1/sub-1_ses-b_connectome" = m[[2]],
    "sub-1/sub-1_ses-b_timeseries" = 2 * series, labels = nodes
  ))
  scans <- c("sub-1_ses-a", "sub-1_ses-b")
  expect_cohort(read_quietly(path), scans, nodes)
  colnames(series) <- nodes
  expect_equal(
    suppressMessages(read_timeseries(path)),
    stats::setNames(list(series, 2 * series), scans)
  )
  one_way <- matrix(0:24, 5) * (1 - diag(5))
  path <- put_hdf5(list("ann/conn" = one_way, "bob/conn" = one_way))
  error <- expect_error(read_quietly(path), class = "acerl_error_ambiguous")
  star <- offered_values(error, "variable")
  expect_reads_as(path, one_way, variable = star, directed = TRUE)
})

test_that("files from SciPy and h5py read as they were written", {
  expect_reads_as(fixture("types.mat"), m[[1]] * 128 * 2^33, variable = "long")
  expect_reads_as(fixture("types.mat"), m[[1]], variable = "sparse")
  expect_reads_as(fixture("types.mat"), 1 - diag(5), variable = "flags")
  expect_refusal(
    read_quietly(fixture("types.mat"), variable = "complex"), "complex.*abs"
  )
  skip_if_not_installed("hdf5r")
  x <- read_quietly(fixture("structs-7.3.mat"), variable = "conn")
  expect_cohort(x, ids, nodes)
  expect_reads_as(
    fixture("structs-7.3.mat"), fixture_matrix(1, nodes),
    variable = "sparse"
  )
})

test_that("an .rds file may hold graphs, a wide table or a table of ids", {
  path <- tempfile(fileext = ".rds")
  people <- data.frame(id = ids, group = c("a", "b", "a"))
  saveRDS(list(networks = stack, subjects = people), path)
  expect_equal(subject_data(read_quietly(path)), people)
  named <- stats::setNames(m[1:3], ids)
  saveRDS(list(networks = named, subjects = people[3:1, ]), path)
  expect_equal(subject_data(read_quietly(path)), people)
  saveRDS(cbind(people, as.matrix(as_networks(stack))), path)
  x <- read_quietly(path)[ids, ]
  expect_equal(subject_data(x), people)
  expect_equal(c(as.array(x)), c(stack))
})
