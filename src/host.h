// Gives the core R's threads, interrupts, progress and random numbers.
#pragma once

#include <Rcpp.h>

#include <functional>

#include "core/compute/runtime.h"

// Runs `work` with a runtime made from the list that R's runtime_settings()
// returns. A failure of the core comes back as list(failure, detail).
SEXP with_runtime(const Rcpp::List& settings,
                  const std::function<SEXP(acerl::Runtime&)>& work);
