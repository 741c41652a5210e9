#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <string>

/// Every call that standard C++ lacks. A port to another system rewrites platform.cc and nothing else.
namespace mirrorlab {

/// An exclusive claim on a file, which ends with this object or its process.
class FileLock {
 public:
  /// Creates the file if it is missing. Empty if someone else holds it.
  /// @throws std::runtime_error if it cannot be opened.
  static std::optional<FileLock> Try(const std::filesystem::path& file);
  FileLock(FileLock&& other) noexcept;
  FileLock& operator=(FileLock&&) = delete;
  ~FileLock();

 private:
  explicit FileLock(int descriptor) : descriptor_(descriptor) {}
  int descriptor_;
};

/// Asks the disk to hold what was written to a file, or the names in a folder. False if it failed.
bool SyncToDisk(const std::filesystem::path& path);

/// Replaces a file with one that only its owner can read. @throws std::runtime_error
void WritePrivateFile(const std::filesystem::path& file, const std::string& content);

/// Where this user's programs keep their state, such as ~/.local/state.
std::filesystem::path UserStateFolder();

/// Text that changes whenever the monotonic clock starts anew; empty where the system does not say.
std::string BootId();

/// Lets this process open as many files and sockets as the system allows it, and returns how many that is.
int64_t RaiseOpenFileLimit();

bool StandardErrorIsTerminal();

/// What standard input has within the time: empty if nothing came, nullopt at its end.
std::optional<std::string> ReadStandardInput(int64_t timeout_ns);

/// From now on SIGINT and SIGTERM set StopRequested, and a second one ends the process. A closed pipe or a file size
/// limit fails the write instead of ending the process.
void CatchStopSignals();
bool StopRequested();

/// A library loaded at run time. It stays loaded, since vendors' libraries leave threads behind.
class SharedLibrary {
 public:
  /// @throws std::runtime_error with the loader's reason.
  explicit SharedLibrary(const std::string& name_or_path);
  /// Null if it has no such symbol.
  [[nodiscard]] void* Find(const char* symbol) const;

 private:
  void* handle_;
};

}  // namespace mirrorlab
