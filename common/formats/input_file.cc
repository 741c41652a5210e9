#include "common/formats/input_file.h"

#include <cerrno>
#include <cstring>

#include "common/base/errors.h"

namespace mirrorlab::formats {

InputFile::InputFile(const std::filesystem::path& file) : name_(file.string()) {
  std::error_code has_no_size;
  if (const uint64_t size = std::filesystem::file_size(file, has_no_size); !has_no_size) size_ = size;
  CheckSize(size_);
  stream_ = name_ == "-" ? stdin : std::fopen(name_.c_str(), "rb");
  if (stream_ == nullptr) Refuse("cannot read {}: {}", name_, std::strerror(errno));
}

InputFile::~InputFile() {
  if (stream_ != stdin) std::fclose(stream_);
}

void InputFile::CheckSize(uint64_t size) const {
  if (size > kLargestFileBytes) Refuse("{} is over the limit of 1 GiB for a file", name_);
}

/// False once the end is reached.
bool InputFile::AppendBlock(std::string& bytes) {
  constexpr size_t kBlockBytes = size_t{1} << 20;
  const size_t start = bytes.size();
  bytes.resize(start + kBlockBytes);
  const size_t count = std::fread(bytes.data() + start, 1, kBlockBytes, stream_);
  if (std::ferror(stream_) != 0) Refuse("cannot read {}: {}", name_, std::strerror(errno));
  bytes.resize(start + count);
  read_ += count;
  CheckSize(read_);
  return count == kBlockBytes;
}

void InputFile::AppendRest(std::string& bytes) {
  while (AppendBlock(bytes)) {
  }
}

bool InputFile::NextLines(std::string& bytes) {
  bytes = unfinished_line_;
  unfinished_line_.clear();
  if (!AppendBlock(bytes)) return !bytes.empty();
  const size_t last_ending = bytes.rfind('\n');
  if (last_ending == std::string::npos || bytes.find('"') != std::string::npos ||
      bytes.find('\0') != std::string::npos) {
    AppendRest(bytes);
  } else {
    unfinished_line_ = bytes.substr(last_ending + 1);
    bytes.resize(last_ending + 1);
  }
  return true;
}

}  // namespace mirrorlab::formats
