#pragma once

#include <map>

#include "common/collect/tables.h"

namespace mirrorlab::collect {

/// Enough to tell whether two copies of a trial differ, and which has more.
struct Version {
  std::string stamp;
  int64_t row_count = 0;
};

/// Hashes of trials that are the same in every file and on every processor, being made of stored values and never of
/// local keys.
class Digester {
 public:
  /// `db` must outlive it.
  explicit Digester(store::Connection& db);

  /// Counts the bulky tables' rows without reading their values.
  Version VersionOf(int64_t trial_key);
  /// Of the trial, all its rows but the derived ones, and its signatures' samples.
  std::string HashOf(int64_t trial_key);
  /// Whether a collected trial no longer has the hash that it came with. False for any other trial, and for one that
  /// an erasure has changed since the last collection.
  bool Altered(int64_t trial_key);

 private:
  class Bytes;
  /// Returns how many rows it added.
  int64_t AddRows(const Table& table, const char* key_column, int64_t key, Bytes& bytes);

  store::Connection& db_;
  Table trials_;
  Table signature_rows_;
  std::vector<Table> tables_;
  std::map<std::string, std::string> trace_hashes_;  ///< By id. A sweep uses few signatures in many trials.
};

}  // namespace mirrorlab::collect
