#include "common/formats/atomic_file.h"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <optional>
#include <utility>

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/base/platform.h"
#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

namespace fs = std::filesystem;

/// Where a chain of links ends, which need not exist. Empty if it passes through an open descriptor, as /dev/fd/3
/// does: renaming over that file would cut off whoever opened it.
std::optional<fs::path> FollowLinks(const fs::path& start) {
  fs::path path = fs::absolute(start);
  std::error_code ignored;
  for (int hops = 0; fs::is_symlink(path, ignored); ++hops) {
    if (hops == 40) Fail("cannot write {}: its symbolic links form a loop", start.string());
    if (fs::canonical(path.parent_path()).generic_string().starts_with("/proc/")) return std::nullopt;
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

bool IsDatabase(const fs::path& file) {
  std::string start(kSqliteMagic.size(), ' ');
  std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  return start == kSqliteMagic;
}

fs::path PartialBeside(const fs::path& destination) {
  return destination.parent_path() / (".mirrorlab-" + RandomText(10) + ".partial");
}

void PutInPlace(const fs::path& partial, const fs::path& destination) {
  std::error_code error;
  if (const fs::file_status old = fs::status(destination, error); fs::exists(old)) {
    fs::permissions(partial, old.permissions(), error);
  }
  fs::rename(partial, destination, error);
  if (error) Fail("cannot write {}: {}", destination.string(), error.message());
  SyncToDisk(destination.parent_path());  // Some file systems cannot sync a folder, and the content is safe already.
}

}  // namespace

AtomicFile::AtomicFile(const fs::path& file) : name_(file.string()) {
  if (file.empty()) Refuse("the name of the file to write is empty");
  if (file == "-" || file == "/dev/stdout") {
    name_ = "standard output";
    stream_ = stdout;
    return;
  }
  std::error_code ignored;
  const fs::file_status status = fs::status(file, ignored);
  if (fs::is_directory(status) || !file.has_filename()) Fail("cannot write {}: it is a folder", name_);
  const std::optional<fs::path> destination = FollowLinks(file);
  if (!destination || fs::is_other(status)) {
    stream_ = std::fopen(name_.c_str(), "ab");
  } else {
    if (fs::exists(status) && (status.permissions() & fs::perms::owner_write) == fs::perms::none) {
      Fail("cannot write {}: it is read-only", name_);
    }
    if (IsDatabase(file)) Refuse("{} is a database, which output never replaces: name another file", name_);
    destination_ = *destination;
    partial_ = PartialBeside(destination_);
    stream_ = std::fopen(partial_.string().c_str(), "wbx");
  }
  if (stream_ == nullptr) FailWithErrno();
}

AtomicFile::~AtomicFile() {
  if (stream_ != nullptr && stream_ != stdout) std::fclose(stream_);
  std::error_code ignored;
  if (!partial_.empty()) fs::remove(partial_, ignored);
}

void AtomicFile::FailWithErrno() const { Fail("cannot write {}: {}", name_, std::strerror(errno)); }

void AtomicFile::Flush() {
  if (std::fwrite(buffer_.data(), 1, buffer_.size(), stream_) != buffer_.size()) FailWithErrno();
  buffer_.clear();
}

void AtomicFile::Commit() {
  Flush();
  std::FILE* const stream = std::exchange(stream_, nullptr);
  if ((stream == stdout ? std::fflush(stream) : std::fclose(stream)) != 0) FailWithErrno();
  if (partial_.empty()) return;
  if (!SyncToDisk(partial_)) FailWithErrno();
  PutInPlace(partial_, destination_);
  partial_.clear();
}

void WriteAtomically(const fs::path& file, std::string_view content) {
  AtomicFile out(file);
  out.Write(content);
  out.Commit();
}

AtomicFolder::AtomicFolder(const fs::path& folder) {
  if (folder.empty() || folder == "-") Refuse("this makes a folder of files, so it needs a folder's name");
  destination_ = fs::weakly_canonical(fs::absolute(folder));
  if (!destination_.has_filename()) destination_ = destination_.parent_path();
  destination_ = FollowLinks(destination_).value_or(destination_);
  if (fs::exists(destination_) && !(fs::is_directory(destination_) && fs::is_empty(destination_))) {
    Refuse("{} exists and is not an empty folder: name a new one", folder.string());
  }
  // Replacing it would leave the user's shell in a folder that no longer exists.
  if (destination_ == fs::current_path()) Refuse("{} is the current folder: name a new one inside it", folder.string());
  partial_ = PartialBeside(destination_);
  std::error_code error;
  fs::create_directory(partial_, error);
  if (error) Fail("cannot write {}: {}", folder.string(), error.message());
}

AtomicFolder::~AtomicFolder() {
  std::error_code ignored;
  if (!partial_.empty()) fs::remove_all(partial_, ignored);
}

fs::path AtomicFolder::Place(const fs::path& relative) const {
  fs::path file = partial_ / relative;
  std::error_code error;
  fs::create_directories(file.parent_path(), error);
  if (error) Fail("cannot write {}: {}", (destination_ / relative).string(), error.message());
  return file;
}

void AtomicFolder::Commit() {
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(partial_)) {
    if (entry.is_directory()) SyncToDisk(entry.path());
  }
  SyncToDisk(partial_);
  PutInPlace(partial_, destination_);
  partial_.clear();
}

}  // namespace mirrorlab::formats
