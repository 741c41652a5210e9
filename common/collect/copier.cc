#include "common/collect/copier.h"

#include <fmt/format.h>

#include <set>

#include "common/base/clock.h"
#include "common/base/errors.h"

namespace mirrorlab::collect {
namespace {

/// What a copy has in place of a column, as SQL on the source's row.
std::string ValueInCopy(const std::string& table, const std::string& column) {
  if (table == "clients" && column == "credential_hash") return "'left out: ' || session_id || ' ' || journal";
  // A server that is started on the copy must not carry on with another's session.
  if (table == "sessions" && column == "ended_at")
    return "iif(ended_at = '', strftime('%Y-%m-%dT%H:%M:%fZ'), ended_at)";
  if ((table == "signatures" || table == "studies") && column == "name") return "name || ?2";
  return '"' + column + '"';
}

/// Sets a name apart from the same one, in the same lab, on another server.
std::string SuffixFrom(const std::string& id) { return "~" + id.substr(0, 8); }

/// While it lasts, reads see the database as it was at the first of them.
class Snapshot {
 public:
  explicit Snapshot(store::Connection& db) : pin_(db.Select("SELECT 1 FROM sqlite_schema")) { pin_.Next(); }

 private:
  store::Query pin_;
};

}  // namespace

Copier::Copier(store::Reader& from, store::Writer& to, std::string source)
    : reader_(from),
      from_(from.connection()),
      to_(to.connection()),
      source_(std::move(source)),
      original_(from_),
      copy_(to_),
      trial_tables_(TrialTables(to_)) {
  if (from_.Integer("PRAGMA user_version") != to_.Integer("PRAGMA user_version")) {
    Refuse("{} has an older format. Upgrade it first, by starting this release's server on it.", source_);
  }
  for (const store::NamedSignature& entry : from.ListSignatures()) {
    library_.emplace(entry.signature_id, entry);
    library_.emplace(entry.trial_id, entry);
  }
}

template <typename... Values>
int64_t Copier::CopyRows(const std::string& table, IfThere if_there, const std::string& where,
                         const Values&... values) {
  if (!described_.contains(table)) described_[table] = Describe(to_, table);
  const Table& described = described_[table];
  std::vector<std::string> names;
  std::vector<std::string> selected;
  std::vector<std::pair<int, const std::map<int64_t, int64_t>*>> local_keys;
  for (const auto& [name, type] : described.columns) {
    if (name == kTrialKey || name == kClientKey || name == kTraceKey)
      local_keys.emplace_back(names.size(), &keys_[name]);
    names.push_back('"' + name + '"');
    selected.push_back(ValueInCopy(table, name));
  }
  const std::string list = fmt::to_string(fmt::join(names, ", "));
  const std::string places = fmt::to_string(fmt::join(std::vector<std::string>(names.size(), "?"), ", "));
  const std::string conflict =
      if_there == IfThere::kUpdate
          ? fmt::format("ON CONFLICT DO UPDATE SET ({}) = (excluded.{})", list, fmt::join(names, ", excluded."))
      : if_there == IfThere::kKeep ? "ON CONFLICT DO NOTHING"
                                   : "";
  store::Query insert = to_.Prepare(fmt::format("INSERT INTO {} ({}) VALUES ({}) {}", table, list, places, conflict));
  store::Query row = from_.Select(
      fmt::format("SELECT {} FROM {} WHERE {} ORDER BY {}", fmt::join(selected, ", "), table, where, described.order),
      values...);
  int64_t count = 0;
  for (; row.Next(); ++count) {
    insert.BindRow(row);
    for (const auto& [column, keys] : local_keys) {
      const auto key = keys->find(row.Integer(column));
      insert.Rebind(column, key == keys->end() ? 0 : key->second);  // An imported sample has the client 0.
    }
    insert.Next();
  }
  return count;
}

void Copier::CopyTrace(const std::string& id) {
  constexpr const char* kKey = "SELECT key FROM signature_traces WHERE id = ?";
  if (to_.Integer(kKey, id) || CopyRows("signature_traces", IfThere::kFail, "id = ?", id) == 0) return;
  const int64_t key = from_.Integer(kKey, id).value();
  keys_[kTraceKey] = {{key, to_.LastKey()}};
  CopyRows("signature_rows", IfThere::kFail, "trace = ?", key);
}

void Copier::CopyLab(const std::string& id) { CopyRows("labs", IfThere::kKeep, "id = ?", id); }

void Copier::CopyStudy(const std::string& id, int64_t version, const std::string& session_id) {
  store::Query study = from_.Select("SELECT lab_id, name FROM studies WHERE id = ?", id);
  if (!study.Next()) return;
  CopyLab(study.Text(0));
  const bool taken =
      to_.Integer("SELECT 1 FROM studies WHERE lab_id = ? AND name = ?", study.Text(0), study.Text(1)).has_value();
  CopyRows("studies", IfThere::kKeep, "id = ?1", id, taken ? SuffixFrom(id) : "");
  CopyRows("study_versions", IfThere::kKeep, "study_id = ? AND version = ?", id, version);
  CopyRows("study_sessions", IfThere::kKeep, "session_id = ?", session_id);
}

void Copier::CopySession(const std::string& id) {
  // Only the file that a session was played on has its codes, and what that says of it stands.
  const IfThere if_there =
      to_.Integer("SELECT 1 FROM join_codes WHERE session_id = ?", id) ? IfThere::kKeep : IfThere::kUpdate;
  CopyRows("sessions", if_there, "id = ?", id);
  CopyRows("consents", if_there, "session_id = ?", id);
  CopyRows("clients", if_there, "session_id = ?", id);
  keys_[kClientKey].clear();
  for (store::Query row = from_.Select("SELECT key, journal FROM clients WHERE session_id = ?", id); row.Next();) {
    keys_[kClientKey][row.Integer(0)] =
        to_.Integer("SELECT key FROM clients WHERE session_id = ? AND journal = ?", id, row.Text(1)).value();
  }
}

void Copier::CopyLibraryEntry(const store::NamedSignature& entry) {
  const bool settled = to_.Integer(
                              "SELECT 1 FROM signatures WHERE lab_id = ?1 AND signature_id = ?2 AND name = ?4 UNION "
                              "SELECT 1 FROM erasures WHERE lab_id = ?1 AND signature_id = ?2 AND created_at = ?3",
                              entry.lab_id, entry.signature_id, entry.created_at, entry.name_in_lab)
                           .has_value();
  if (settled) return;
  const bool taken =
      to_.Integer("SELECT 1 FROM signatures WHERE lab_id = ? AND name = ?", entry.lab_id, entry.name_in_lab)
          .has_value();
  CopyLab(entry.lab_id);
  CopyTrace(entry.signature_id);
  CopyRows("signatures", IfThere::kKeep, "lab_id = ?1 AND name = ?3", entry.lab_id,
           taken ? SuffixFrom(entry.signature_id) : "", entry.name_in_lab);
}

bool Copier::Copy(const std::string& trial_id, const std::set<std::string>& erased) {
  const Snapshot snapshot(from_);
  store::Query trial = from_.Select(
      "SELECT key, session_id, lab_id, study_id, study_version FROM trials "
      "WHERE id = ? AND status NOT IN ('waiting', 'running')",
      trial_id);
  if (!reader_.HasTrial(trial_id) || !trial.Next()) return false;
  const int64_t key = trial.Integer(0);
  std::set<std::string> named = {trial_id};
  for (store::Query seat =
           from_.Select("SELECT signature_id FROM seat_rows WHERE trial = ? AND signature_id NOTNULL", key);
       seat.Next();) {
    if (erased.contains(seat.Text(0))) return false;
    named.insert(seat.Text(0));
  }
  CopyLab(trial.Text(2));
  CopySession(trial.Text(1));
  CopyStudy(trial.Text(3), trial.Integer(4), trial.Text(1));
  for (const std::string& id : named) {
    if (id != trial_id) CopyTrace(id);
    for (auto [entry, end] = library_.equal_range(id); entry != end; ++entry) CopyLibraryEntry(entry->second);
  }

  CopyRows("trials", IfThere::kUpdate, "key = ?", key);
  const int64_t copy_key = to_.Integer("SELECT key FROM trials WHERE id = ?", trial_id).value();
  keys_[kTrialKey] = {{key, copy_key}};
  for (const Table& table : trial_tables_) {
    to_.Run(fmt::format("DELETE FROM {} WHERE trial = ?", table.name), copy_key);
    CopyRows(table.name, IfThere::kFail, "trial = ?", key);
  }

  const std::string hash = copy_.HashOf(copy_key);
  if (hash != original_.HashOf(key)) Fail("the copy of trial {} differs from the one in {}", trial_id, source_);
  // A server's pack, like a central database, has the hash that the trial had where it came from.
  const bool sealed_otherwise =
      from_.Integer("SELECT 1 FROM collected_trials WHERE trial_id = ? AND content_hash != ?", trial_id, hash)
          .has_value();
  if (sealed_otherwise && original_.Altered(key))
    Fail("trial {} does not have the hash that it was stored with", trial_id);
  const Version version = copy_.VersionOf(copy_key);
  to_.Run("INSERT OR REPLACE INTO collected_trials VALUES (?, ?, ?, ?, ?, ?, (SELECT count(*) FROM erasures))",
          trial_id, source_, UtcText(UnixNs()), hash, version.stamp, version.row_count);
  return true;
}

}  // namespace mirrorlab::collect
