#include "common/store/writer.h"

#include <fmt/format.h>

#include <bit>
#include <boost/endian/conversion.hpp>
#include <set>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/base/version.h"
#include "common/store/bulk_insert.h"
#include "common/store/schema.h"

namespace mirrorlab::store {
namespace {

using MaybeInteger = std::optional<int64_t>;
using MaybeReal = std::optional<double>;

/// The lock is a file of its own, because closing any descriptor of the database would drop SQLite's locks.
FileLock LockForWriting(const std::filesystem::path& file) {
  if (std::filesystem::is_directory(file)) Fail("{} is a folder, not a database file", file.string());
  auto lock = FileLock::Try(std::filesystem::weakly_canonical(file).string() + ".lock");
  if (!lock) {
    Fail("{} is in use: a server or another command is writing to it. Stop that, or use another file.", file.string());
  }
  return std::move(*lock);
}

std::string IdOfTrace(const model::Signature& signature) {
  std::string bytes;
  for (const auto* values : {&signature.t_s(), &signature.v_per_s()}) {
    for (const double value : *values) {
      // Adding 0 makes -0 into 0, as SQLite does.
      const uint64_t bits = boost::endian::native_to_little(std::bit_cast<uint64_t>(value + 0.0));
      bytes.append(reinterpret_cast<const char*>(&bits), sizeof bits);
    }
  }
  return IdOf(bytes);
}

/// Stores a trace once, however many trials and names use it.
std::string AddTrace(Connection& db, const model::Signature& signature) {
  std::string id = IdOfTrace(signature);
  const std::vector<double>& t_s = signature.t_s();
  if (db.Run("INSERT OR IGNORE INTO signature_traces (id, samples, duration_s) VALUES (?, ?, ?)", id, t_s.size(),
             t_s.back() - t_s.front()) == 0) {
    return id;
  }
  const int64_t key = db.LastKey();
  Query insert = db.Prepare("INSERT INTO signature_rows VALUES (?, ?, ?)");
  for (size_t i = 0; i < t_s.size(); ++i) insert.Bind(key, t_s[i], signature.v_per_s()[i]).Next();
  return id;
}

void AddSeat(Connection& db, int64_t key, int number, const model::Seat& seat, const SeatInfo& info) {
  std::vector<int> sees = seat.sees;
  for (int& index : sees) ++index;
  db.Run(
      "INSERT INTO seat_rows (trial, seat, law, sees, participant, role, instructions, signature_id, signature_name, "
      "station, erased, given_up_step) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      key, number, seat.player ? std::optional(seat.player->law) : std::nullopt,
      fmt::format("[{}]", fmt::join(sees, ",")), info.participant, Name(info.role), info.instructions,
      seat.signature ? std::optional(AddTrace(db, *seat.signature)) : std::nullopt, info.signature_name, info.station,
      info.erased, seat.given_up_step);
  if (!seat.player) return;
  for (const auto& [name, value] : seat.player->parameters) {
    db.Run("INSERT INTO parameter_rows VALUES (?, ?, ?, ?)", key, number, name, value);
  }
}

}  // namespace

Writer::Writer(const std::filesystem::path& file)
    : lock_(LockForWriting(file)), db_(OpenForWriting(file)), reader_(*db_) {}

void Writer::Transact(const std::function<void()>& work) {
  if (db_->InTransaction()) db_->Run("ROLLBACK");  // Left by a rollback that itself failed.
  db_->Run("BEGIN IMMEDIATE");
  try {
    work();
    db_->Run("COMMIT");
  } catch (...) {
    if (db_->InTransaction()) db_->Run("ROLLBACK");
    throw;
  }
}

void Writer::AddTrial(const Trial& trial) {
  db_->Run(
      "INSERT INTO trials (id, session_id, number, kind, origin, status, reason, dyad, experiment, synthetic, "
      "created_at, started_at, software_version, start_server_ns, duration_ns, period_ns, presentation_delay_ns, "
      "lab_id, study_id, study_version, place, attempt, block, condition, practice, script_json, on_dropout, "
      "dropout_after_ns) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      trial.id, trial.session_id, trial.number, Name(trial.kind), Name(trial.origin), Name(trial.status), trial.reason,
      trial.dyad, trial.experiment, trial.synthetic, trial.created_at.empty() ? UtcText(UnixNs()) : trial.created_at,
      trial.started_at, trial.software_version.empty() ? Version() : trial.software_version, trial.start_server_ns,
      trial.game.duration_ns, trial.game.period_ns, trial.presentation_delay_ns, trial.lab_id, trial.study_id,
      trial.study_version, trial.place, trial.attempt, trial.block, trial.condition, trial.practice, trial.script_json,
      Name(trial.on_dropout), trial.dropout_after_ns);
  const int64_t key = db_->LastKey();
  for (int i = 0; i < std::ssize(trial.game.seats); ++i) {
    AddSeat(*db_, key, i + 1, trial.game.seats[i], trial.seats.at(i));
    if (!trial.seats[i].quality.empty()) SetQuality(trial.id, i + 1, trial.seats[i].quality);
  }
}

void Writer::AddSamples(const std::string& trial_id, int seat, std::span<const RawSample> samples, int64_t client) {
  const int64_t key = reader_.KeyOf(trial_id);
  BulkInsert<int64_t, int, int64_t, bool, int64_t, int64_t, MaybeReal, MaybeReal, MaybeInteger, MaybeInteger> insert(
      *db_, "sample_rows");
  for (const RawSample& row : samples) {
    insert.Add(key, seat, row.sample.t_ns, row.late, row.client.value_or(client), row.sequence.value_or(0),
               row.sample.lost ? std::nullopt : std::optional(row.sample.x), row.raw, row.device_ns, row.station_ns);
  }
  insert.Finish();
}

void Writer::AddBoundaries(const std::string& trial_id, std::span<const model::Boundary> boundaries) {
  const int64_t key = reader_.KeyOf(trial_id);
  BulkInsert<int64_t, int64_t, int, double, double, bool, bool, double, double> insert(*db_, "state_rows");
  for (const model::Boundary& boundary : boundaries) {
    int seat = 0;
    for (const model::SeatState& state : boundary.seats) {
      insert.Add(key, boundary.step, ++seat, state.x, state.v_per_s, state.held, state.gone, state.memory[0],
                 state.memory[1]);
    }
  }
  insert.Finish();
}

void Writer::AddFrames(const std::string& trial_id, int seat, std::span<const Frame> frames) {
  const int64_t key = reader_.KeyOf(trial_id);
  // Two displays of one seat, one taking over from the other, could stamp a frame with the same nanosecond.
  BulkInsert<int64_t, int, int64_t, int, double, MaybeInteger, bool, int64_t, bool> insert(*db_, "frame_rows",
                                                                                           " ON CONFLICT DO NOTHING");
  // A partner's late spool must not bring back what it drew of someone who has been erased since.
  std::set<int64_t> erased;
  for (Query row = db_->Select("SELECT seat FROM seat_rows WHERE trial = ? AND erased AND law IS NULL", key);
       row.Next();) {
    erased.insert(row.Integer(0));
  }
  for (const Frame& frame : frames) {
    for (const DrawnSeat& drawn : frame.drawn) {
      if (erased.contains(drawn.seat)) continue;
      insert.Add(key, seat, frame.t_ns, drawn.seat, drawn.x, drawn.age_ns, drawn.lost, frame.refresh_ns, frame.focused);
    }
  }
  insert.Finish();
}

void Writer::SetStatus(const std::string& trial_id, TrialStatus status, const std::string& reason) {
  db_->Run("UPDATE trials SET status = ?, reason = ? WHERE key = ?", Name(status), reason, reader_.KeyOf(trial_id));
}

void Writer::SetQuality(const std::string& trial_id, int seat, const std::map<std::string, double>& quality) {
  const int64_t key = reader_.KeyOf(trial_id);
  db_->Run("DELETE FROM quality_rows WHERE trial = ? AND seat = ?", key, seat);
  for (const auto& [name, value] : quality) {
    db_->Run("INSERT INTO quality_rows VALUES (?, ?, ?, ?)", key, seat, name, value);
  }
}

void Writer::AddSignature(const NamedSignature& entry, const model::Signature& signature) {
  if (entry.name.empty()) Refuse("a signature needs a name");
  const std::string id = AddTrace(*db_, signature);
  if (const auto existing = reader_.FindSignatureOf(entry.lab_id, entry.name)) {
    if (existing->signature_id == id) return;
    Refuse("the library has another signature named \"{}\". Choose a new name.", entry.name);
  }
  db_->Run(
      "INSERT INTO signatures (name, signature_id, participant, trial_id, created_at, lab_id) VALUES (?, ?, ?, ?, ?, "
      "?)",
      entry.name, id, entry.participant, entry.trial_id, UtcText(UnixNs()), entry.lab_id);
}

void Writer::AddAnalysis(const Analysis& analysis) {
  const int64_t key = reader_.KeyOf(analysis.trial_id);
  const std::string version = analysis.software_version.empty() ? Version() : analysis.software_version;
  const std::string now = UtcText(UnixNs());
  db_->Run("DELETE FROM analysis_rows WHERE trial = ? AND software_version = ? AND options_json = ?", key, version,
           analysis.options_json);
  for (const Analysis::Metric& metric : analysis.metrics) {
    db_->Run("INSERT INTO analysis_rows VALUES (?, ?, ?, ?, ?, ?, ?)", key, version, analysis.options_json, metric.name,
             metric.value, metric.reason, now);
  }
}

}  // namespace mirrorlab::store
