#include "threads.h"

#include <algorithm>
#include <map>

#include "parallel.h"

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
