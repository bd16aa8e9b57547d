#include "mapping.h"

#ifdef _WIN32

#include <windows.h>

Mapping::Mapping(const char* path, std::size_t bytes) : bytes_(bytes) {
  const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file = CreateFileA(path, GENERIC_READ, sharing, nullptr, OPEN_EXISTING,
                            FILE_ATTRIBUTE_NORMAL, nullptr);
  if (file == INVALID_HANDLE_VALUE) return;
  LARGE_INTEGER size;
  if (GetFileSizeEx(file, &size) &&
      static_cast<std::size_t>(size.QuadPart) == bytes_) {
    HANDLE map =
        CreateFileMappingA(file, nullptr, PAGE_READONLY, 0, 0, nullptr);
    if (map != nullptr) {
      data_ = MapViewOfFile(map, FILE_MAP_READ, 0, 0, 0);
      CloseHandle(map);
    }
  }
  CloseHandle(file);
}

Mapping::~Mapping() {
  if (data_ != nullptr) UnmapViewOfFile(data_);
}

#else

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

Mapping::Mapping(const char* path, std::size_t bytes) : bytes_(bytes) {
  const int file = open(path, O_RDONLY);
  if (file < 0) return;
  struct stat status = {};
  if (fstat(file, &status) == 0 &&
      static_cast<std::size_t>(status.st_size) == bytes_) {
    void* const data = mmap(nullptr, bytes_, PROT_READ, MAP_SHARED, file, 0);
    if (data != MAP_FAILED) data_ = data;
  }
  close(file);
}

Mapping::~Mapping() {
  if (data_ != nullptr) munmap(data_, bytes_);
}

#endif
