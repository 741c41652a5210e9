#pragma once

#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdlib>

namespace mirrorlab::test {

/// Looks a function up without a lock, since waiting for one calls the functions that we replace.
inline void* NextDefinition(std::atomic<void*>& cache, const char* name) {
  void* function = cache.load(std::memory_order_relaxed);
  // Plain dlsym can give the condition variables of before glibc 2.3.2.
  if (function == nullptr) function = dlvsym(RTLD_NEXT, name, "GLIBC_2.3.2");
  if (function == nullptr) function = dlsym(RTLD_NEXT, name);
  cache.store(function, std::memory_order_relaxed);
  return function;
}

/// The C library's own function of that name.
#define MIRRORLAB_REAL(name)                                                                   \
  ([] {                                                                                        \
    static constinit std::atomic<void*> cache = nullptr;                                       \
    return reinterpret_cast<decltype(&::name)>(mirrorlab::test::NextDefinition(cache, #name)); \
  }())

/// The start of the file that a variable names, ending in a zero. False if there is no such file.
inline bool ReadControlFile(const char* variable, std::array<char, 64>& text) {
  const char* path = std::getenv(variable);
  if (path == nullptr) return false;
  const int cause = errno;
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  text.fill('\0');
  const bool found = file >= 0 && read(file, text.data(), text.size() - 1) >= 0;
  if (file >= 0) close(file);
  errno = cause;
  return found;
}

}  // namespace mirrorlab::test
