#include "clients/station/spool.h"

#include <spdlog/spdlog.h>

#include <cstring>
#include <fstream>
#include <map>

#include "clients/station/framing.h"
#include "common/base/errors.h"

namespace mirrorlab::station {
namespace {

namespace fs = std::filesystem;

/// Past this, the file starts afresh the next time that nothing in it is needed.
constexpr size_t kRoomyFileBytes = 1 << 20;

std::string ContentOf(const fs::path& file) {
  std::string bytes(fs::file_size(file), '\0');
  if (!std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
    Fail("cannot read {}", file.string());
  return bytes;
}

}  // namespace

Spool::Spool(fs::path file, FileLock lock) : file_(std::move(file)), lock_(std::move(lock)) {}

std::unique_ptr<Spool> Spool::Create(const fs::path& folder, const std::string& prefix, const v1::SpoolHeader& header) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) Fail("cannot make the spool folder {}: {}. Give another with --spool.", folder.string(), error.message());
  // It gets its real name only once it is locked, so that no one takes it for abandoned.
  const fs::path fresh = folder / (prefix + header.journal());
  const fs::path file = fresh.string() + kSpoolExtension;
  std::unique_ptr<Spool> spool(new Spool(file, FileLock::Try(fresh).value()));
  fs::permissions(fresh, fs::perms::owner_read | fs::perms::owner_write, error);  // It will hold a credential.
  fs::rename(fresh, file);
  SyncToDisk(folder);
  spool->stream_ = std::fopen(file.c_str(), "ab");
  if (spool->stream_ == nullptr) Fail("cannot write {}: {}", file.string(), std::strerror(errno));
  std::setvbuf(spool->stream_, nullptr, _IONBF, 0);
  spool->header_ = header;
  return spool;
}

std::unique_ptr<Spool> Spool::Recover(const fs::path& file) {
  std::optional<FileLock> lock = FileLock::Try(file);
  if (!lock) return nullptr;
  const std::string content = ContentOf(file);
  v1::SpoolHeader header;
  std::map<int64_t, std::string> records;
  v1::SpoolEntry entry;
  for (std::string_view rest = content; !rest.empty();) {
    if (ReadFrame(rest, entry) != FrameResult::kRead) {
      rest.remove_prefix(1);  // Look for the next whole frame.
    } else if (entry.has_header()) {
      header = entry.header();
    } else {
      records[entry.sequence()] = entry.record().SerializeAsString();
    }
  }
  if (!records.empty() &&
      (records.begin()->first < 1 || records.rbegin()->first - records.begin()->first > std::ssize(content))) {
    Fail("{} is not a spool: its records' numbers make no sense", file.string());
  }
  if (!records.empty() && header.credential().empty())
    Fail("{} has lost its header, so it cannot be delivered", file.string());

  std::unique_ptr<Spool> spool(new Spool(file, std::move(*lock)));
  spool->header_ = header;
  if (!records.empty()) spool->first_ = records.begin()->first;
  for (auto& [sequence, record] : records) {
    spool->records_.resize(sequence - spool->first_);
    spool->records_.push_back(std::move(record));
  }
  if (const size_t damaged = spool->records_.size() - records.size(); damaged > 0) {
    spdlog::warn("{} is damaged: {} record(s) cannot be read", file.string(), damaged);
  }
  return spool;
}

Spool::~Spool() {
  if (!unwritten_.empty()) WriteOut();
  if (stream_ != nullptr) std::fclose(stream_);
  std::error_code ignored;
  all_acknowledged() ? fs::remove(file_, ignored) : SyncToDisk(file_);
}

void Spool::SetCredential(const std::string& credential) {
  header_.set_credential(credential);
  v1::SpoolEntry entry;
  *entry.mutable_header() = header_;
  // Twice, since no record can be delivered without it.
  AppendFrame(entry, unwritten_);
  AppendFrame(entry, unwritten_);
  WriteOut();
}

void Spool::Append(const v1::Record& record) {
  if (discarded_) return;
  records_.push_back(record.SerializeAsString());
  v1::SpoolEntry entry;
  entry.set_sequence(last());
  *entry.mutable_record() = record;
  AppendFrame(entry, unwritten_);
  WriteOut();
}

void Spool::WriteOut() {
  // After a short write the rest follows later, so the file is always a prefix of what was appended.
  const size_t written = std::fwrite(unwritten_.data(), 1, unwritten_.size(), stream_);
  const int cause = errno;
  unwritten_.erase(0, written);
  file_bytes_ += written;
  std::clearerr(stream_);
  if (failing_ == !unwritten_.empty()) return;
  failing_ = !failing_;
  if (failing_) {
    spdlog::error("cannot write to {}: {}. Until that works, only memory holds what the server has not acknowledged.",
                  file_.string(), std::strerror(cause));
  } else {
    spdlog::info("the spool can be written again");
  }
}

void Spool::Acknowledge(int64_t sequence) {
  for (; !records_.empty() && first_ <= sequence; ++first_) records_.pop_front();
  if (!records_.empty() || file_bytes_ + unwritten_.size() < kRoomyFileBytes) return;
  std::error_code error;
  fs::resize_file(file_, 0, error);
  if (error) return;
  file_bytes_ = 0;
  unwritten_.clear();
  SetCredential(header_.credential());
}

void Spool::Discard() {
  discarded_ = true;
  Acknowledge(last());
  std::error_code error;
  fs::remove(file_, error);
  spdlog::warn("{} belongs to an erased participant, and {}", file_.string(),
               error ? "must be deleted by hand: " + error.message() : "is deleted");
}

v1::Record Spool::At(int64_t sequence) const {
  v1::Record record;
  if (sequence >= first_) record.ParseFromString(records_.at(sequence - first_));
  return record;
}

}  // namespace mirrorlab::station
