// A file mapped into memory, read-only. bigmemory gives the address of its own
// mapping only to packages that link to it, and it is merely suggested.
#pragma once

#include <cstddef>

class Mapping {
 public:
  // data() is null unless the file can be mapped and has exactly `bytes` bytes.
  Mapping(const char* path, std::size_t bytes);
  ~Mapping();
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;

  void* data() const { return data_; }

 private:
  void* data_ = nullptr;
  std::size_t bytes_;
};
