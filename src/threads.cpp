#include "threads.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <map>
#include <mutex>
#include <utility>

#include "parallel.h"

Threads::Threads(int count, bool tbb, std::function<void()> poll)
    : count_(count),
      tbb_(tbb && RCPP_PARALLEL_USE_TBB != 0),
      poll_(std::move(poll)) {}

void Threads::checkpoint() const {
  if (on_caller()) {
    poll_();
  } else if (cancelled_) {
    throw acerl::Failure("cancelled");
  }
}

void Threads::run_in_pool(std::size_t first, std::size_t last,
                          const acerl::Task& task) {
  if (!pool_) pool_.emplace(count_);
  pool_->run(first, last, task);
}

#if RCPP_PARALLEL_USE_TBB

namespace {

// parallelFor() makes a new arena for each loop, and workers take longer to
// join one than our short loops run. So the arenas are kept.
tbb::task_arena& arena_of(int threads) {
  // Never destroyed: TBB may be gone before this library's statics are.
  static auto* const arenas = new std::map<int, tbb::task_arena>;
  static std::mutex mutex;
  const std::lock_guard<std::mutex> lock(mutex);
  // TBB prints a warning if it is asked for more threads than there are cores.
  const int size = std::min(threads, tbb::this_task_arena::max_concurrency());
  return arenas->try_emplace(size, size).first->second;
}

// What `work` throws, to be thrown again once no other thread is at work.
std::exception_ptr error_of(const acerl::Job& work) {
  try {
    work();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

}  // namespace

void Threads::parallel(std::size_t first, std::size_t last,
                       const acerl::Task& task) {
  if (!tbb_) return run_in_pool(first, last, task);
  arena_of(count_).execute(
      [&] { tbb::parallel_for(first, last, task, tbb::simple_partitioner()); });
}

bool Threads::beside(const acerl::Job& job, const acerl::Step& step) {
  if (!tbb_) {
    job();
    return false;
  }
  std::atomic<bool> stepping{false};
  std::atomic<bool> wanted_back{false};
  bool done = false;
  std::exception_ptr job_error;
  std::exception_ptr step_error;
  arena_of(count_).execute([&] {
    tbb::task_group group;
    group.run([&] {
      // The caller picks this up if no other thread is free.
      if (on_caller()) return;
      stepping = true;
      step_error = error_of([&] {
        while (!done && !wanted_back) done = step();
      });
      stepping = false;
    });
    job_error = error_of([&] {
      job();
      wanted_back = true;
      // Inside group.wait() an interrupt would go unseen.
      while (stepping) {
        checkpoint();
        std::this_thread::sleep_for(std::chrono::microseconds(50));
      }
    });
    wanted_back = true;
    cancelled_ = job_error != nullptr;
    group.wait();
  });
  cancelled_ = false;
  if (job_error) std::rethrow_exception(job_error);
  if (step_error) std::rethrow_exception(step_error);
  return done;
}

#else

void Threads::parallel(std::size_t first, std::size_t last,
                       const acerl::Task& task) {
  run_in_pool(first, last, task);
}

bool Threads::beside(const acerl::Job& job, const acerl::Step& /*step*/) {
  job();
  return false;
}

#endif
