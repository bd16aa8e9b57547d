// The threads of one call of the core. Only the calling thread may touch R.
#pragma once

#include <atomic>
#include <functional>
#include <thread>

#include "core/runtime.h"

class Threads {
 public:
  // `poll` looks for interrupts, and throws to stop the work.
  Threads(int count, std::function<void()> poll);

  // These three are the members of acerl::Runtime with the same names.
  void checkpoint() const;
  void parallel(std::size_t first, std::size_t last,
                const acerl::Task& task) const;
  bool beside(const acerl::Job& job, const acerl::Step& step);

 private:
  bool on_caller() const { return std::this_thread::get_id() == caller_; }

  int count_;
  std::function<void()> poll_;
  std::thread::id caller_ = std::this_thread::get_id();
  std::atomic<bool> cancelled_{false};
};
