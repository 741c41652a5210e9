// Breaks the disk under the folder MIRRORLAB_TEST_DISK_FOLDER while the file MIRRORLAB_TEST_DISK_FILE says so:
//
//   full      the first write is short, and then writing, syncing and truncating fail with ENOSPC
//   failing   they fail with EIO
//
// SQLite and C++'s file streams are affected. C's FILE is not, since glibc makes its calls internally.

#include <sys/uio.h>

#include <climits>
#include <cstdio>
#include <string_view>

#include "tests/support/shims/interpose.h"

namespace {

constinit std::atomic<bool> room_for_a_short_write = true;

bool IsOnTheDisk(int file) {
  const char* setting = std::getenv("MIRRORLAB_TEST_DISK_FOLDER");
  std::array<char, PATH_MAX> folder{}, path{};
  std::array<char, 32> link{};
  std::snprintf(link.data(), link.size(), "/proc/self/fd/%d", file);
  if (setting == nullptr || realpath(setting, folder.data()) == nullptr ||
      readlink(link.data(), path.data(), path.size() - 1) < 0) {
    return false;
  }
  const std::string_view prefix = folder.data();
  return std::string_view(path.data()).starts_with(prefix) && (path[prefix.size()] == '/' || path[prefix.size()] == 0);
}

/// True, with errno set, if a call on this file must fail.
bool Broken(int file) {
  std::array<char, 64> text{};
  mirrorlab::test::ReadControlFile("MIRRORLAB_TEST_DISK_FILE", text);
  const std::string_view state = text.data();
  const int fault = state.starts_with("full") ? ENOSPC : state.starts_with("failing") ? EIO : 0;
  if (fault == 0) room_for_a_short_write = true;
  if (fault == 0 || !IsOnTheDisk(file)) return false;
  errno = fault;
  return true;
}

/// False if the write must fail. It may shorten it instead.
bool MayWrite(int file, size_t& count) {
  if (!Broken(file)) return true;
  count /= 2;
  return errno == ENOSPC && count > 0 && room_for_a_short_write.exchange(false);
}

}  // namespace

extern "C" {

ssize_t write(int file, const void* bytes, size_t count) {
  return MayWrite(file, count) ? MIRRORLAB_REAL(write)(file, bytes, count) : -1;
}

ssize_t writev(int file, const iovec* parts, int count) {
  if (!Broken(file)) return MIRRORLAB_REAL(writev)(file, parts, count);
  for (int i = 0; i < count; ++i) {
    if (parts[i].iov_len > 0) return write(file, parts[i].iov_base, parts[i].iov_len);
  }
  return 0;
}

ssize_t pwrite64(int file, const void* bytes, size_t count, off64_t offset) {
  return MayWrite(file, count) ? MIRRORLAB_REAL(pwrite64)(file, bytes, count, offset) : -1;
}

ssize_t pwrite(int file, const void* bytes, size_t count, off_t offset) { return pwrite64(file, bytes, count, offset); }

int fsync(int file) { return Broken(file) ? -1 : MIRRORLAB_REAL(fsync)(file); }

int fdatasync(int file) { return Broken(file) ? -1 : MIRRORLAB_REAL(fdatasync)(file); }

int ftruncate64(int file, off64_t size) noexcept { return Broken(file) ? -1 : MIRRORLAB_REAL(ftruncate64)(file, size); }

int ftruncate(int file, off_t size) noexcept { return ftruncate64(file, size); }
}
