#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "common/store/records.h"
#include "common/store/sqlite.h"

namespace mirrorlab::store {

/// Queries on trials and signatures. It may run beside a server. One thread at a time.
/// A trial or signature that does not exist throws std::invalid_argument.
class Reader {
 public:
  /// @throws std::runtime_error if the file is missing, is not a mirrorlab database, or is of a newer format.
  explicit Reader(const std::filesystem::path& file);
  /// Reads through a connection that outlives the reader, and so sees its open transaction.
  /// What `viewer` may not see does not exist for it, but for LoadSignature, whose ids come from what it does see.
  explicit Reader(Connection& connection, Viewer viewer = {}) : db_(connection), viewer_(std::move(viewer)) {}

  /// Oldest first, without the samples of their signatures.
  std::vector<Trial> ListTrials(const TrialFilter& filter);
  /// With its signatures, ready for model::Play.
  Trial LoadTrial(const std::string& trial_id);
  bool HasTrial(const std::string& trial_id);
  /// The number by which this file's *_rows tables refer to the trial.
  int64_t KeyOf(const std::string& trial_id);

  /// Every sample, late ones too, in the order of their trial times.
  void ForEachSample(const std::string& trial_id, int seat, const std::function<void(const RawSample&)>& visit);
  enum class Which { kAll, kUsedBySteps };
  /// At strictly increasing times: of two samples with one stamp, the first to arrive.
  std::vector<model::Sample> Samples(const std::string& trial_id, int seat, Which which = Which::kAll);

  void ForEachBoundary(const std::string& trial_id, const std::function<void(const model::Boundary&)>& visit,
                       int64_t from_step = 0);
  /// What one seat's display drew, in order of time.
  void ForEachFrame(const std::string& trial_id, int seat, const std::function<void(const Frame&)>& visit);

  std::vector<NamedSignature> ListSignatures();
  /// By a name that ListSignatures gives, or by the bare name of the only one so named that is shared with the lab.
  std::optional<NamedSignature> FindSignature(const std::string& name);
  /// By the name that it has in its own lab.
  std::optional<NamedSignature> FindSignatureOf(const std::string& lab_id, const std::string& name);
  std::shared_ptr<const model::Signature> LoadSignature(const std::string& signature_id);
  std::shared_ptr<const model::Signature> LoadNamedSignature(const std::string& name);

  Connection& connection() { return db_; }

 private:
  std::optional<int64_t> FindKey(const std::string& trial_id);

  std::unique_ptr<Connection> owned_;
  Connection& db_;
  Viewer viewer_;
};

}  // namespace mirrorlab::store
