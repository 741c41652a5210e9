#pragma once

#include <set>

#include "common/collect/digest.h"
#include "common/store/writer.h"

namespace mirrorlab::collect {

/// Copies trials from one database to another with all that belongs to them, as far as the reader may see it.
class Copier {
 public:
  /// Both must outlive it. `source` is how `collected_trials` will name the first.
  /// @throws std::invalid_argument if their formats differ.
  Copier(store::Reader& from, store::Writer& to, std::string source);

  /// Adds the trial or replaces the copy that is there, and checks the result by its hash. Call it inside a
  /// transaction. False if the reader has no such ended trial, or it has one of the signatures in `erased`.
  bool Copy(const std::string& trial_id, const std::set<std::string>& erased = {});

 private:
  enum class IfThere { kFail, kKeep, kUpdate };

  /// Returns how many rows the source has that match.
  template <typename... Values>
  int64_t CopyRows(const std::string& table, IfThere if_there, const std::string& where, const Values&... values);
  void CopyTrace(const std::string& id);
  void CopyLab(const std::string& id);
  void CopyStudy(const std::string& id, int64_t version, const std::string& session_id);
  void CopySession(const std::string& id);
  void CopyLibraryEntry(const store::NamedSignature& entry);

  store::Reader& reader_;
  store::Connection& from_;
  store::Connection& to_;
  std::string source_;
  Digester original_;
  Digester copy_;
  std::vector<Table> trial_tables_;
  std::map<std::string, Table> described_;
  /// By the id of their trace, and again by that of their solo.
  std::multimap<std::string, store::NamedSignature> library_;
  /// The destination's keys for the source's, by the name of the column that holds them.
  std::map<std::string, std::map<int64_t, int64_t>> keys_;
};

}  // namespace mirrorlab::collect
