#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace mirrorlab::formats {

/// Streaming output that appears whole or not at all: it goes to a hidden file beside its destination, which Commit
/// renames. A symbolic link is followed, and a file that is replaced keeps its permissions. "-" is standard output;
/// it, a pipe or a device is written directly, since what it was sent cannot be taken back.
/// An SQLite database is never replaced. Every call throws std::runtime_error with the system's reason, such as a full
/// disk.
class AtomicFile {
 public:
  explicit AtomicFile(const std::filesystem::path& file);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Without a Commit, the destination stays as it was.
  ~AtomicFile();

  /// Buffered, so small pieces are cheap.
  void Write(std::string_view bytes) {
    buffer_.append(bytes);
    if (buffer_.size() >= kBufferBytes) Flush();
  }

  /// Puts the file in place, on disk. Call it once, last.
  void Commit();

 private:
  static constexpr size_t kBufferBytes = size_t{1} << 16;

  void Flush();
  [[noreturn]] void FailWithErrno() const;

  std::string name_;
  std::filesystem::path destination_;
  std::filesystem::path partial_;  ///< Empty when writing directly.
  std::FILE* stream_ = nullptr;
  std::string buffer_;
};

/// An AtomicFile in one call.
void WriteAtomically(const std::filesystem::path& file, std::string_view content);

/// The same for a folder. It never replaces one that has anything in it.
class AtomicFolder {
 public:
  /// @throws std::invalid_argument if the destination exists and is not an empty folder.
  explicit AtomicFolder(const std::filesystem::path& folder);
  AtomicFolder(const AtomicFolder&) = delete;
  AtomicFolder& operator=(const AtomicFolder&) = delete;
  ~AtomicFolder();

  /// Where to write the file that will be at `relative`. Its parent folders are made.
  [[nodiscard]] std::filesystem::path Place(const std::filesystem::path& relative) const;
  void Commit();

 private:
  std::filesystem::path destination_;
  std::filesystem::path partial_;
};

}  // namespace mirrorlab::formats
