#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>

#include "common/base/platform.h"
#include "common/store/reader.h"

namespace mirrorlab::store {

/// The one connection that writes to a database. One thread at a time.
class Writer {
 public:
  /// Creates the file or brings it to the current format, and holds it against other writers until destroyed.
  /// @throws std::runtime_error if another writer has it, or it is not a mirrorlab database, or is of a newer format.
  explicit Writer(const std::filesystem::path& file);

  /// Runs `work` and commits it to disk, or leaves nothing of it and rethrows. Call the rest inside it.
  void Transact(const std::function<void()>& work);

  /// Stores the trial's settings and signatures. @pre Its id is new, and it has a SeatInfo for each seat.
  void AddTrial(const Trial& trial);
  /// `client` is for the samples that name none.
  void AddSamples(const std::string& trial_id, int seat, std::span<const RawSample> samples, int64_t client = 0);
  void AddBoundaries(const std::string& trial_id, std::span<const model::Boundary> boundaries);
  void AddFrames(const std::string& trial_id, int seat, std::span<const Frame> frames);
  void SetStatus(const std::string& trial_id, TrialStatus status, const std::string& reason);
  void SetQuality(const std::string& trial_id, int seat, const std::map<std::string, double>& quality);

  /// @throws std::invalid_argument if the name stands for another signature already.
  void AddSignature(const NamedSignature& entry, const model::Signature& signature);
  void AddAnalysis(const Analysis& analysis);

  Reader& reader() { return reader_; }
  Connection& connection() { return *db_; }

 private:
  FileLock lock_;
  std::unique_ptr<Connection> db_;
  Reader reader_;
};

}  // namespace mirrorlab::store
