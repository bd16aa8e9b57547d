// What the core needs from its host: threads, interrupts, progress and random
// numbers. The core reports a failure by throwing Failure.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>

#include "core/compute/kernels.h"

namespace acerl {

// `what()` is a short key that the host turns into a message.
class Failure : public std::runtime_error {
 public:
  explicit Failure(const std::string& key, double value = 0)
      : std::runtime_error(key), detail(value) {}
  double detail;
};

using Task = std::function<void(std::size_t)>;

struct Runtime {
  const Kernels* kernels = nullptr;
  // Runs task(first) to task(last - 1) on threads. Empty means serial.
  std::function<void(std::size_t, std::size_t, const Task&)> parallel;
  std::size_t threads = 1;
  // It throws to stop the work. Tasks do not call it.
  std::function<void()> checkpoint;
  std::function<double()> uniform;

  // For progress and for the count of passes over the data.
  const char* stage = "";
  std::atomic<std::uint64_t> columns_read{0};

  // Runs `count` independent tasks that cost about `flops` together, in waves
  // with a checkpoint before each.
  void for_each(std::size_t count, double flops, const Task& task) const {
    constexpr double kWaveFlops = 2e9;
    constexpr double kThreadFlops = 1e6;
    const double share = kWaveFlops / std::max(flops, kWaveFlops);
    const auto rounds = static_cast<std::size_t>(
        share * static_cast<double>(count) / static_cast<double>(threads));
    const std::size_t wave = (rounds + 1) * threads;
    const bool threaded = parallel && count > 1 && flops >= kThreadFlops;
    for (std::size_t first = 0; first < count; first += wave) {
      checkpoint();
      const std::size_t last = std::min(count, first + wave);
      if (threaded) {
        parallel(first, last, task);
      } else {
        for (std::size_t i = first; i < last; ++i) task(i);
      }
    }
  }
};

// Splits a range into blocks by its length alone. Sums over blocks are added
// in block order, so results do not depend on the number of threads.
class Blocks {
 public:
  // Blocks begin at multiples of `step`, which keeps the kernels' tiles whole.
  Blocks(std::size_t length, std::size_t smallest, std::size_t step = 8)
      : length_(length), step_(step) {
    constexpr std::size_t kMostBlocks = 64;
    // A short range still gives work to a second thread.
    if (3 * length >= smallest) count_ = 2;
    while (count_ < kMostBlocks && length >= 2 * count_ * smallest) count_ *= 2;
  }
  std::size_t count() const { return count_; }
  std::size_t begin(std::size_t block) const {
    const std::size_t even = length_ * block / count_;
    return block == count_ ? length_ : (even + step_ / 2) / step_ * step_;
  }
  std::size_t size(std::size_t block) const {
    return begin(block + 1) - begin(block);
  }

 private:
  std::size_t length_;
  std::size_t step_;
  std::size_t count_ = 1;
};

}  // namespace acerl
