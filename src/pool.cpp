#include "pool.h"

#include <utility>

Pool::Pool(int count) {
  workers_.reserve(count);
  try {
    for (int i = 1; i < count; ++i) workers_.emplace_back([this] { serve(); });
  } catch (const std::exception&) {
    // The system gives no more threads, and those that we have will do.
    return;
  }
}

Pool::~Pool() {
  {
    const std::lock_guard<std::mutex> lock(mutex_);
    closing_ = true;
  }
  begun_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void Pool::run(std::size_t first, std::size_t last, const acerl::Task& task) {
  std::unique_lock<std::mutex> lock(mutex_);
  if (task_ != nullptr) {
    lock.unlock();
    for (std::size_t i = first; i < last; ++i) task(i);
    return;
  }
  task_ = &task;
  next_ = first;
  last_ = last;
  begun_.notify_all();
  take_tasks(lock);
  ended_.wait(lock, [this] { return running_ == 0; });
  task_ = nullptr;
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Pool::serve() {
  std::unique_lock<std::mutex> lock(mutex_);
  while (!closing_) {
    take_tasks(lock);
    if (running_ == 0) ended_.notify_one();
    begun_.wait(lock, [this] { return closing_ || next_ < last_; });
  }
}

void Pool::take_tasks(std::unique_lock<std::mutex>& lock) {
  while (next_ < last_) {
    const std::size_t index = next_++;
    const acerl::Task& task = *task_;
    ++running_;
    lock.unlock();
    std::exception_ptr error;
    try {
      task(index);
    } catch (...) {
      error = std::current_exception();
    }
    lock.lock();
    --running_;
    if (error && !error_) {
      error_ = error;
      next_ = last_;
    }
  }
}
