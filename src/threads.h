// The threads of one call of the core. Only the calling thread may touch R.
#pragma once

#include <optional>

#include "core/compute/runtime.h"
#include "pool.h"

class Threads {
 public:
  // They are those of a Pool unless `tbb` is set and this build has TBB.
  Threads(int count, bool tbb) : count_(count), tbb_(tbb) {}

  // See acerl::Runtime.
  void parallel(std::size_t first, std::size_t last, const acerl::Task& task);

 private:
  int count_;
  bool tbb_;
  std::optional<Pool> pool_;  // started by the first loop that needs it
};
