#include "common/base/platform.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>

#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab {
namespace {

std::atomic<bool> stop_requested = false;

void OnStopSignal(int signal) {
  if (stop_requested.exchange(true)) std::_Exit(128 + signal);
}

}  // namespace

std::optional<FileLock> FileLock::Try(const std::filesystem::path& file) {
  const int descriptor = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor < 0) Fail("cannot open {}: {}", file.string(), std::strerror(errno));
  FileLock lock(descriptor);
  if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) return lock;
  if (errno != EWOULDBLOCK) Fail("cannot lock {}: {}", file.string(), std::strerror(errno));
  return std::nullopt;
}

FileLock::FileLock(FileLock&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}

FileLock::~FileLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

bool SyncToDisk(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool synced = fsync(descriptor) == 0;
  close(descriptor);
  return synced;
}

void WritePrivateFile(const std::filesystem::path& file, const std::string& content) {
  unlink(file.c_str());
  const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (descriptor < 0) Fail("cannot create {}: {}", file.string(), std::strerror(errno));
  errno = ENOSPC;  // A short write sets none.
  const bool written =
      write(descriptor, content.data(), content.size()) == std::ssize(content) && fsync(descriptor) == 0;
  const int cause = errno;
  close(descriptor);
  if (!written) Fail("cannot write {}: {}", file.string(), std::strerror(cause));
}

std::filesystem::path UserStateFolder() {
  if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && *state != '\0') return state;
  if (const char* home = std::getenv("HOME"); home != nullptr && *home != '\0') {
    return std::filesystem::path(home) / ".local" / "state";
  }
  return std::filesystem::current_path();
}

std::string BootId() {
  std::string id;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> id;
  return id;
}

int64_t RaiseOpenFileLimit() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  const rlimit raised{limit.rlim_max, limit.rlim_max};
  const rlim_t files = setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
  return files == RLIM_INFINITY ? INT64_MAX : static_cast<int64_t>(files);
}

bool StandardErrorIsTerminal() { return isatty(STDERR_FILENO) == 1; }

std::optional<std::string> ReadStandardInput(int64_t timeout_ns) {
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  const auto timeout_ms = static_cast<int>((std::max<int64_t>(timeout_ns, 0) + kMillisecondNs - 1) / kMillisecondNs);
  if (poll(&input, 1, timeout_ms) <= 0) return std::string();
  std::array<char, 4096> buffer;
  const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
  if (count > 0) return std::string(buffer.data(), count);
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return std::string();
  return std::nullopt;
}

void CatchStopSignals() {
  std::signal(SIGINT, OnStopSignal);
  std::signal(SIGTERM, OnStopSignal);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool StopRequested() { return stop_requested; }

SharedLibrary::SharedLibrary(const std::string& name_or_path) : handle_(dlopen(name_or_path.c_str(), RTLD_NOW)) {
  if (handle_ == nullptr) Fail("{}", dlerror());
}

void* SharedLibrary::Find(const char* symbol) const { return dlsym(handle_, symbol); }

}  // namespace mirrorlab
