#include "threads.h"

#include <algorithm>
#include <map>

// Only TBB is taken from RcppParallel, whose own header uses the deprecated
// std::iterator in older versions. It links TBB on these systems, and on
// Windows Makevars.win asks it.
#if !defined(RCPP_PARALLEL_USE_TBB) && \
    (defined(__APPLE__) || defined(__gnu_linux__))
#define RCPP_PARALLEL_USE_TBB 1
#endif

#if RCPP_PARALLEL_USE_TBB
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#endif

namespace {

#if RCPP_PARALLEL_USE_TBB

// parallelFor() makes a new arena for each loop, and workers take longer to
// join one than our short loops run. So the arenas are kept.
tbb::task_arena& arena_of(int threads) {
  // Never destroyed: TBB may be gone before this library's statics are.
  static auto* const arenas = new std::map<int, tbb::task_arena>;
  // TBB prints a warning if it is asked for more threads than there are cores.
  const int size = std::min(threads, tbb::this_task_arena::max_concurrency());
  return arenas->try_emplace(size, size).first->second;
}

bool run_in_tbb(int threads, std::size_t first, std::size_t last,
                const acerl::Task& task) {
  arena_of(threads).execute(
      [&] { tbb::parallel_for(first, last, task, tbb::simple_partitioner()); });
  return true;
}

#else

bool run_in_tbb(int /*threads*/, std::size_t /*first*/, std::size_t /*last*/,
                const acerl::Task& /*task*/) {
  return false;
}

#endif

}  // namespace

void Threads::parallel(std::size_t first, std::size_t last,
                       const acerl::Task& task) {
  if (tbb_ && run_in_tbb(count_, first, last, task)) return;
  if (!pool_) pool_.emplace(count_);
  pool_->run(first, last, task);
}
