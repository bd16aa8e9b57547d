// The threads of one call of the core. Only the calling thread may touch R.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <thread>

#include "core/runtime.h"
#include "pool.h"

class Threads {
 public:
  // `poll` looks for interrupts, and throws to stop the work. The threads are
  // those of a Pool unless `tbb` is set and this build has TBB.
  Threads(int count, bool tbb, std::function<void()> poll);

  // These three are the members of acerl::Runtime with the same names.
  void checkpoint() const;
  void parallel(std::size_t first, std::size_t last, const acerl::Task& task);
  bool beside(const acerl::Job& job, const acerl::Step& step);

 private:
  bool on_caller() const { return std::this_thread::get_id() == caller_; }
  void run_in_pool(std::size_t first, std::size_t last,
                   const acerl::Task& task);

  int count_;
  bool tbb_;
  std::optional<Pool> pool_;  // started by the first loop that needs it
  std::function<void()> poll_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<bool> cancelled_{false};
};
