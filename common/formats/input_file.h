#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>

namespace mirrorlab::formats {

inline constexpr uint64_t kLargestFileBytes = uint64_t{1} << 30;

/// A user's file or pipe; "-" is standard input. Every call throws std::invalid_argument if it cannot be read or is
/// over the limit.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& file);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// Replaces `bytes` with about a megabyte of whole lines, which keeps a large table out of memory. Where a line
  /// ending may not be what it seems, between quotes or in UTF-16, it gives all the rest. False at the end.
  bool NextLines(std::string& bytes);

  void AppendRest(std::string& bytes);

  /// 0 for a pipe.
  [[nodiscard]] uint64_t size() const { return size_; }

 private:
  bool AppendBlock(std::string& bytes);
  void CheckSize(uint64_t size) const;

  std::string name_;
  std::FILE* stream_ = nullptr;
  uint64_t size_ = 0;
  uint64_t read_ = 0;
  std::string unfinished_line_;
};

}  // namespace mirrorlab::formats
