example_study <- function() system.file("extdata", "study", package = "acerl")

# The example study in memory, and in a file that lasts as long as the caller.
local_pair <- function(env = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".bin", .local_envir = env)
  read <- function(...) {
    read_quietly(example_study(), transform = "fisher_z", ...)
  }
  list(memory = read(), file = read(backing = path), path = path)
}

# Gives an object of the package another value until the caller returns.
local_internal <- function(name, value, env = parent.frame()) {
  usual <- utils::getFromNamespace(name, "acerl")
  set <- function(value) {
    space <- asNamespace("acerl")
    rlang::env_binding_unlock(space, name)
    assign(name, value, space)
    rlang::env_binding_lock(space, name)
  }
  set(value)
  withr::defer(set(usual), env)
}

# Blocks of a few subjects or edges, as a large cohort has.
local_small_blocks <- function(env = parent.frame()) {
  small <- utils::modifyList(limits, list(block_values = 1000))
  local_internal("limits", small, env)
}

temporary_files <- function() list.files(tempdir(), "^acerl-.*[.]bin$")

expect_same_weights <- function(a, b) {
  expect_identical(as.matrix(a), as.matrix(b))
}
