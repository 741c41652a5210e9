#include "common/store/erasure.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "common/base/clock.h"
#include "common/base/identifiers.h"
#include "common/store/labs.h"
#include "common/store/redaction.h"
#include "common/store/sessions.h"

namespace mirrorlab::store {
namespace {

constexpr const char* kScrubDue = "scrub_due";
constexpr const char* kBuriedSignature =
    "FROM signatures WHERE lab_id = ? AND signature_id = ? AND trial_id = ? AND created_at = ?";

using SeatsByTrial = std::map<std::string, std::set<int>>;

SeatsByTrial SeatsStillHere(Connection& db, const std::vector<Tombstone>& tombstones) {
  SeatsByTrial seats;
  for (const Tombstone& stone : tombstones) {
    if (db.Integer("SELECT 1 FROM seat_rows JOIN trials ON key = trial WHERE id = ? AND seat = ? AND NOT erased",
                   stone.trial_id, stone.seat)) {
      seats[stone.trial_id].insert(stone.seat);
    }
  }
  return seats;
}

/// Whether anyone's data is left without these seats. Virtual players that only answered erased humans do not count.
bool HasOthers(const Trial& trial, const SeatsByTrial& going) {
  const auto seats = going.find(trial.id);
  bool humans = false;
  bool players_left = false;
  for (int i = 0; i < std::ssize(trial.seats); ++i) {
    const bool left = !trial.seats[i].erased && (seats == going.end() || !seats->second.contains(i + 1));
    if (!trial.game.seats[i].player && left) return true;
    humans |= !trial.game.seats[i].player;
    players_left |= left;
  }
  return !humans && players_left;
}

/// A session's trials are found by their numbers, so they are removed all together or not at all.
bool IsRemovable(Reader& reader, const Trial& trial, const SeatsByTrial& going) {
  if (trial.session_id.empty()) return !HasOthers(trial, going);
  return std::ranges::none_of(reader.ListTrials({.session_id = trial.session_id}),
                              [&](const Trial& other) { return HasOthers(other, going); });
}

void EraseStation(Writer& writer, const std::string& session_id, int station) {
  Connection& db = writer.connection();
  db.Run(
      "INSERT OR IGNORE INTO erased_secrets SELECT hash FROM join_codes WHERE session_id = ?1 AND station = ?2 "
      "UNION SELECT credential_hash FROM clients WHERE session_id = ?1 AND station = ?2",
      session_id, station);
  for (const char* table : {"join_codes", "consents", "clients"}) {
    db.Run(fmt::format("DELETE FROM {} WHERE session_id = ? AND station = ?", table), session_id, station);
  }
  db.Run(
      "UPDATE trials SET status = 'aborted', reason = 'a participant withdrew' "
      "WHERE session_id = ? AND status IN ('waiting', 'running')",
      session_id);
}

void EraseSeat(Writer& writer, const Trial& trial, int seat) {
  Connection& db = writer.connection();
  const int64_t key = writer.reader().KeyOf(trial.id);
  const bool human = !trial.game.seats[seat - 1].player;
  db.Run(
      "UPDATE seat_rows SET erased = 1, participant = '', instructions = '', signature_id = NULL, signature_name = '' "
      "WHERE trial = ? AND seat = ?",
      key, seat);
  db.Run("DELETE FROM analysis_rows WHERE trial = ?", key);
  if (human) {
    for (const char* table : {"sample_rows", "frame_rows", "rating_rows", "quality_rows", "clock_rows", "event_rows"}) {
      db.Run(fmt::format("DELETE FROM {} WHERE trial = ? AND seat = ?", table), key, seat);
    }
    db.Run("DELETE FROM frame_rows WHERE trial = ? AND drawn_seat = ?", key, seat);
    db.Run("DELETE FROM state_rows WHERE trial = ?", key);  // A virtual player's states mirror the human's.
    if (!trial.session_id.empty()) EraseStation(writer, trial.session_id, trial.seats[seat - 1].station);
  }
  db.Run(
      "UPDATE trials SET reason = iif(reason = '', '', reason || '; ') || ?, "
      "status = iif(status IN ('waiting', 'running'), 'aborted', status) WHERE key = ?",
      fmt::format("seat {}'s {} was erased", seat, human ? "participant" : "signature"), key);
}

void TidyTrial(Writer& writer, const Trial& trial) {
  Connection& db = writer.connection();
  if (IsRemovable(writer.reader(), trial, {})) {
    db.Run("DELETE FROM trials WHERE id = ?", trial.id);
    if (trial.session_id.empty()) return;
    db.Run("DELETE FROM trials WHERE session_id = ?", trial.session_id);
    db.Run("DELETE FROM sessions WHERE id = ?", trial.session_id);
    return;
  }
  if (!HasOthers(trial, {})) db.Run("UPDATE trials SET status = 'aborted' WHERE id = ?", trial.id);
  db.Run(
      "UPDATE sessions SET ended_at = ?2, paused = 0 WHERE id = ?1 AND ended_at = '' AND NOT EXISTS "
      "(SELECT 1 FROM trials WHERE session_id = ?1 AND status IN ('waiting', 'running'))",
      trial.session_id, UtcText(UnixNs()));
}

/// The pseudonyms that the tombstones still lead to, by lab. Each gets a stand-in that depends only on its oldest
/// tombstone, so that a copy of the database arrives at the same labels.
std::vector<Redaction> RedactionsFor(Connection& db, const std::vector<Tombstone>& tombstones) {
  std::map<std::pair<std::string, std::string>, std::string> oldest;
  for (const Tombstone& stone : tombstones) {
    Query row = stone.seat == 0
                    ? db.Select(fmt::format("SELECT lab_id, participant, created_at {}", kBuriedSignature),
                                stone.lab_id, stone.signature_id, stone.trial_id, stone.created_at)
                    : db.Select(
                          "SELECT lab_id, participant, created_at FROM seat_rows JOIN trials ON key = trial "
                          "WHERE id = ? AND seat = ?",
                          stone.trial_id, stone.seat);
    if (!row.Next() || row.Text(1).empty()) continue;
    const std::string mark = fmt::format("{} {} {} {}", row.Text(2), stone.trial_id, stone.seat, stone.signature_id);
    std::string& kept = oldest.try_emplace({row.Text(0), row.Text(1)}, mark).first->second;
    kept = std::min(kept, mark);
  }
  std::vector<Redaction> redactions;
  redactions.reserve(oldest.size());
  for (const auto& [whose, mark] : oldest) {
    redactions.push_back({whose.first, whose.second, "erased-" + IdOf(mark).substr(0, 6)});
  }
  return redactions;
}

std::vector<Tombstone> TombstonesIn(Query row) {
  std::vector<Tombstone> stones;
  while (row.Next()) {
    stones.push_back({row.Text(0), row.Text(1), static_cast<int>(row.Integer(2)), row.Text(3), row.Text(4)});
  }
  return stones;
}

}  // namespace

std::string InWords(const ErasureCounts& counts) {
  return fmt::format("{} trial(s), a seat in {} more, {} signature(s), {} open session(s)", counts.trials_removed,
                     counts.trials_redacted, counts.signatures_removed, counts.sessions_aborted);
}

std::vector<Tombstone> FindParticipant(Reader& reader, const std::string& lab_id, const std::string& pseudonym) {
  if (pseudonym.empty()) return {};
  const std::string elsewhere = FindLab(reader, lab_id).value_or(Lab{.name = lab_id}).name + "/" + pseudonym;
  // An equal trace alone does not make a copy: two labs, or two pseudonyms, may have been given the same file.
  return TombstonesIn(reader.connection().Select(
      "WITH theirs AS (SELECT signature_id FROM signatures WHERE lab_id = ?1 AND participant = ?2), "
      "only_theirs AS (SELECT * FROM theirs EXCEPT SELECT signature_id FROM signatures "
      "  WHERE lab_id = ?1 AND participant NOT IN (?2, '')) "
      "SELECT ?1, id, seat, '', '' FROM seat_rows JOIN trials ON key = trial "
      "WHERE participant = iif(lab_id = ?1, ?2, ?3) "
      "  OR (lab_id = ?1 AND participant = '' AND signature_id IN only_theirs) "
      "  OR (lab_id = '' AND origin = 'simulated' AND participant = ?2 AND signature_id IN theirs) "
      "UNION SELECT ?1, trial_id, 0, signature_id, created_at FROM signatures "
      "WHERE lab_id = ?1 AND (participant = ?2 OR (participant = '' AND signature_id IN only_theirs))",
      lab_id, pseudonym, elsewhere));
}

std::vector<Tombstone> ListTombstones(Reader& reader) {
  return TombstonesIn(
      reader.connection().Select("SELECT lab_id, trial_id, seat, signature_id, created_at FROM erasures"));
}

ErasureCounts CountErasure(Reader& reader, const std::vector<Tombstone>& tombstones) {
  Connection& db = reader.connection();
  ErasureCounts counts;
  const SeatsByTrial going = SeatsStillHere(db, tombstones);
  std::set<std::string> aborted;
  for (const auto& [id, seats] : going) {
    const Trial trial = reader.ListTrials({.ids = {id}}).front();
    ++(HasOthers(trial, going) ? counts.trials_redacted : counts.trials_removed);
    const bool seated = std::ranges::any_of(seats, [&](int seat) { return !trial.game.seats[seat - 1].player; });
    if (seated && db.Integer("SELECT 1 FROM sessions WHERE id = ? AND ended_at = ''", trial.session_id)) {
      aborted.insert(trial.session_id);
    }
  }
  counts.sessions_aborted = static_cast<int>(aborted.size());
  for (const Tombstone& stone : tombstones) {
    counts.signatures_removed +=
        static_cast<int>(db.Integer(fmt::format("SELECT count(*) {}", kBuriedSignature), stone.lab_id,
                                    stone.signature_id, stone.trial_id, stone.created_at)
                             .value_or(0));
  }
  return counts;
}

ErasureCounts Erase(Writer& writer, const std::vector<Tombstone>& tombstones) {
  Connection& db = writer.connection();
  Reader& reader = writer.reader();
  const ErasureCounts counts = CountErasure(reader, tombstones);
  const std::vector<Redaction> redactions = RedactionsFor(db, tombstones);
  const SeatsByTrial going = SeatsStillHere(db, tombstones);
  for (const auto& [id, seats] : going) {
    const Trial trial = reader.ListTrials({.ids = {id}}).front();
    for (const int seat : seats) EraseSeat(writer, trial, seat);
  }
  for (const auto& [id, seats] : going) {
    if (reader.HasTrial(id)) TidyTrial(writer, reader.ListTrials({.ids = {id}}).front());
  }
  for (const Tombstone& stone : tombstones) {
    db.Run(fmt::format("DELETE {}", kBuriedSignature), stone.lab_id, stone.signature_id, stone.trial_id,
           stone.created_at);
    db.Run("INSERT OR IGNORE INTO erasures VALUES (?, ?, ?, ?, ?, ?)", stone.lab_id, stone.trial_id, stone.seat,
           stone.signature_id, stone.created_at, UtcText(UnixNs()));
  }
  if (going.empty() && counts.signatures_removed == 0) return counts;
  db.Run(
      "DELETE FROM signature_traces WHERE NOT EXISTS (SELECT 1 FROM signatures WHERE signature_id = id) "
      "AND NOT EXISTS (SELECT 1 FROM seat_rows WHERE signature_id = id)");
  for (const Redaction& redaction : redactions) Redact(db, redaction);
  SetServerSetting(writer, kScrubDue, "1");
  return counts;
}

void Scrub(Writer& writer) {
  if (!ServerSetting(writer.reader(), kScrubDue)) return;
  Connection& db = writer.connection();
  // secure_delete would miss the copies that moving rows between pages leaves behind.
  db.Execute("VACUUM");
  if (db.Integer("PRAGMA wal_checkpoint(TRUNCATE)") != 0) {
    throw DiskError(fmt::format("another program is reading {}", db.file()));
  }
  db.Run("DELETE FROM server_settings WHERE name = ?", kScrubDue);
}

}  // namespace mirrorlab::store
