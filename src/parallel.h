// RcppParallel's headers. Older ones use std::iterator, which C++17
// deprecates, so they are read as system headers.
#pragma once
#pragma GCC system_header

#include <RcppParallel.h>

#if RCPP_PARALLEL_USE_TBB
#include <tbb/task_arena.h>
#endif
