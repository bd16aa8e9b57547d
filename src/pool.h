// Loops on the standard library's threads, for where TBB is absent.
// RcppParallel's own substitute ignores the thread count and drops exceptions.
#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "core/compute/runtime.h"

class Pool {
 public:
  // The calling thread is one of the `count`.
  explicit Pool(int count);
  ~Pool();
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;

  // Runs task(first) to task(last - 1). If one throws, no more are begun, and
  // it is thrown again here once all threads have stopped. A loop within a task
  // is serial.
  void run(std::size_t first, std::size_t last, const acerl::Task& task);

 private:
  void serve();
  void take_tasks(std::unique_lock<std::mutex>& lock);

  std::vector<std::thread> workers_;
  std::mutex mutex_;  // guards all below
  std::condition_variable begun_;
  std::condition_variable ended_;
  const acerl::Task* task_ = nullptr;
  std::size_t next_ = 0;
  std::size_t last_ = 0;
  int running_ = 0;
  bool closing_ = false;
  std::exception_ptr error_;
};
