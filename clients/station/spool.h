#pragma once

#include <cstdio>
#include <deque>
#include <filesystem>
#include <memory>

#include "common/base/platform.h"
#include "mirrorlab/v1/station_files.pb.h"

namespace mirrorlab::station {

/// The records of one run of one client that the server has not acknowledged, numbered from 1, in memory and in a
/// locked file. A record is in the file when Append returns, so it survives the process; SyncToDisk on file() makes it
/// survive a power cut. It never holds much more than one trial, since no trial starts without the server.
/// One thread at a time.
class Spool {
 public:
  /// A new one, whose file's name begins with `prefix`. @throws std::runtime_error if the folder cannot be written.
  static std::unique_ptr<Spool> Create(const std::filesystem::path& folder, const std::string& prefix,
                                       const v1::SpoolHeader& header);

  /// One that an earlier run left; null if a client is using it. A damaged record comes back empty.
  static std::unique_ptr<Spool> Recover(const std::filesystem::path& file);

  Spool(const Spool&) = delete;
  /// Removes the file if everything was acknowledged.
  ~Spool();

  void SetCredential(const std::string& credential);

  /// If the disk fails, the record is kept in memory and written with a later one.
  void Append(const v1::Record& record);
  void Acknowledge(int64_t sequence);
  /// Removes the file and drops every record, later ones too: their participant has been erased.
  void Discard();

  /// Empty if it is not here. @pre sequence <= last().
  [[nodiscard]] v1::Record At(int64_t sequence) const;
  [[nodiscard]] int64_t last() const { return first_ + std::ssize(records_) - 1; }
  [[nodiscard]] bool all_acknowledged() const { return records_.empty(); }
  [[nodiscard]] const v1::SpoolHeader& header() const { return header_; }
  [[nodiscard]] const std::filesystem::path& file() const { return file_; }

 private:
  Spool(std::filesystem::path file, FileLock lock);
  void WriteOut();

  std::filesystem::path file_;
  FileLock lock_;
  std::FILE* stream_ = nullptr;
  v1::SpoolHeader header_;
  std::deque<std::string> records_;  ///< Serialised, from number first_.
  int64_t first_ = 1;
  std::string unwritten_;
  size_t file_bytes_ = 0;
  bool failing_ = false;
  bool discarded_ = false;
};

inline constexpr const char* kSpoolExtension = ".spool";

}  // namespace mirrorlab::station
