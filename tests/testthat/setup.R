withr::local_options(acerl.threads = 2, .local_envir = teardown_env())
