#include "common/store/sessions.h"

#include "common/base/clock.h"
#include "common/base/errors.h"

namespace mirrorlab::store {
namespace {

std::optional<SeatOfSession> SeatIn(Query row) {
  if (!row.Next()) return std::nullopt;
  return SeatOfSession{row.Text(0), static_cast<int>(row.Integer(1))};
}

SeatProgress LoadSeatProgress(Connection& db, int64_t key, int seat) {
  Query row = db.Select(
      "SELECT count(*), coalesce(max(t_ns), -1), EXISTS (SELECT 1 FROM frame_rows WHERE trial = ?1 AND seat = ?2), "
      "EXISTS (SELECT 1 FROM event_rows WHERE trial = ?1 AND seat = ?2 AND kind = ?3) "
      "FROM sample_rows WHERE trial = ?1 AND seat = ?2",
      key, seat, kFramesDoneEvent);
  row.Next();
  return {row.Integer(0), row.Integer(1), row.Integer(2) != 0, row.Integer(3) != 0};
}

std::vector<model::Sample> SamplesAround(Connection& db, int64_t key, int seat, int64_t from_ns) {
  Query row = db.Select(
      "SELECT t_ns, x FROM sample_rows WHERE trial = ?1 AND seat = ?2 AND NOT late AND t_ns >= "
      "(SELECT coalesce(max(t_ns), 0) FROM sample_rows WHERE trial = ?1 AND seat = ?2 AND NOT late AND t_ns <= ?3) "
      "ORDER BY t_ns",
      key, seat, from_ns);
  std::vector<model::Sample> samples;
  while (row.Next()) samples.push_back({row.Integer(0), row.Real(1), row.IsNull(1)});
  return samples;
}

TrialProgress LoadProgress(Reader& reader, const Trial& listed) {
  Connection& db = reader.connection();
  const bool running = listed.status == TrialStatus::kRunning;
  TrialProgress progress{.trial = reader.LoadTrial(listed.id)};
  const Trial& trial = progress.trial;
  const int64_t key = reader.KeyOf(trial.id);
  const auto step = db.Integer("SELECT max(step) FROM state_rows WHERE trial = ?", key);
  if (running && step) {
    reader.ForEachBoundary(
        trial.id, [&](const model::Boundary& boundary) { progress.last_boundary = boundary; }, *step);
  }
  for (int seat = 0; seat <= std::ssize(trial.seats); ++seat) {
    SeatProgress& state = progress.seats.emplace_back(LoadSeatProgress(db, key, seat));
    if (running) state.pending = SamplesAround(db, key, seat, step.value_or(0) * trial.game.period_ns);
  }
  return progress;
}

}  // namespace

const char* Name(ClientKind kind) { return kind == ClientKind::kCapture ? "capture" : "display"; }

void AddSession(Writer& writer, const Session& session) {
  const SessionOptions& options = session.options;
  writer.connection().Run(
      "INSERT INTO sessions (id, created_at, headless, self_paced, countdown_ns, reading_ns, patience_ns, "
      "consent_text) "
      "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
      session.id, session.created_at, options.headless, options.self_paced, options.countdown_ns, options.reading_ns,
      options.patience_ns, options.consent_text);
  for (const TrialProgress& progress : session.trials) writer.AddTrial(progress.trial);
}

void AddJoinCode(Writer& writer, const std::string& hash, const std::string& session_id, int station,
                 const std::string& expires_at) {
  writer.connection().Run("INSERT INTO join_codes (hash, session_id, station, expires_at) VALUES (?, ?, ?, ?)", hash,
                          session_id, station, expires_at);
}

void EndSession(Writer& writer, const std::string& session_id) {
  writer.connection().Run("UPDATE sessions SET ended_at = ? WHERE id = ?", UtcText(UnixNs()), session_id);
}

void SetPaused(Writer& writer, const std::string& session_id, bool paused) {
  writer.connection().Run("UPDATE sessions SET paused = ? WHERE id = ?", paused, session_id);
}

void AddConsent(Writer& writer, const std::string& session_id, int station, const Answer& answer) {
  writer.connection().Run("INSERT OR REPLACE INTO consents VALUES (?, ?, ?, ?, ?)", session_id, station, answer.value,
                          answer.scripted, UtcText(UnixNs()));
}

void StartTrial(Writer& writer, const std::string& trial_id, int64_t start_server_ns, const std::string& started_at) {
  writer.connection().Run("UPDATE trials SET status = ?, start_server_ns = ?, started_at = ? WHERE id = ?",
                          Name(TrialStatus::kRunning), start_server_ns, started_at, trial_id);
}

void GiveUpSeat(Writer& writer, const std::string& trial_id, int seat, int64_t step) {
  writer.connection().Run("UPDATE seat_rows SET given_up_step = ? WHERE trial = ? AND seat = ?", step,
                          writer.reader().KeyOf(trial_id), seat);
}

void MarkSynthetic(Writer& writer, const std::string& trial_id) {
  writer.connection().Run("UPDATE trials SET synthetic = 1 WHERE id = ?", trial_id);
}

void SaveClient(Writer& writer, const std::string& session_id, const Client& client) {
  writer.connection().Run(
      "INSERT INTO clients (session_id, journal, station, kind, credential_hash, joined_at, software_version) "
      "VALUES (?, ?, ?, ?, ?, ?, ?) "
      "ON CONFLICT (session_id, journal) DO UPDATE SET credential_hash = excluded.credential_hash",
      session_id, client.journal, client.station, Name(client.kind), client.credential_hash, UtcText(UnixNs()),
      client.software_version);
}

int64_t SetReceived(Writer& writer, const std::string& session_id, const std::string& journal, int64_t received) {
  Connection& db = writer.connection();
  const int64_t key =
      db.Integer("SELECT key FROM clients WHERE session_id = ? AND journal = ?", session_id, journal).value();
  db.Run("UPDATE clients SET received = ? WHERE key = ?", received, key);
  return key;
}

void SetDevice(Writer& writer, int64_t client, const Device& device) {
  writer.connection().Run("UPDATE clients SET device = ?, range = ?, centre = ? WHERE key = ?", device.description,
                          device.range, device.centre, client);
}

void AddClockEstimate(Writer& writer, const Origin& origin, int64_t sequence, const ClockEstimate& estimate) {
  writer.connection().Run("INSERT INTO clock_rows VALUES (?, ?, ?, ?, ?, ?, ?, ?)", origin.client, sequence,
                          writer.reader().KeyOf(origin.trial_id), origin.seat, estimate.station_ns, estimate.offset_ns,
                          estimate.uncertainty_ns, estimate.round_trip_ns);
}

void AddEvent(Writer& writer, const Origin& origin, int64_t sequence, const Event& event) {
  writer.connection().Run("INSERT INTO event_rows VALUES (?, ?, ?, ?, ?, ?, ?, ?)", origin.client, sequence,
                          writer.reader().KeyOf(origin.trial_id), origin.seat, event.kind, event.t_ns, event.length_ns,
                          event.detail);
}

void AddRating(Writer& writer, const Origin& origin, const Answer& answer) {
  writer.connection().Run("INSERT INTO rating_rows VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                          writer.reader().KeyOf(origin.trial_id), origin.seat, answer.question, answer.value,
                          answer.scripted);
}

std::optional<SeatOfSession> FindJoinCode(Reader& reader, const std::string& hash) {
  return SeatIn(reader.connection().Select("SELECT session_id, station FROM join_codes WHERE hash = ?", hash));
}

std::optional<SeatOfSession> FindCredential(Reader& reader, const std::string& hash) {
  return SeatIn(reader.connection().Select("SELECT session_id, station FROM clients WHERE credential_hash = ?", hash));
}

std::vector<std::string> ListSessionIds(Reader& reader, bool only_open) {
  Query row = reader.connection().Select(only_open ? "SELECT id FROM sessions WHERE ended_at = '' ORDER BY created_at"
                                                   : "SELECT id FROM sessions ORDER BY rowid");
  std::vector<std::string> ids;
  while (row.Next()) ids.push_back(row.Text(0));
  return ids;
}

Session LoadSession(Reader& reader, const std::string& session_id) {
  Connection& db = reader.connection();
  Query row = db.Select(
      "SELECT created_at, paused, headless, self_paced, countdown_ns, reading_ns, patience_ns, consent_text "
      "FROM sessions WHERE id = ?",
      session_id);
  if (!row.Next()) Refuse("there is no session \"{}\". `mirrorlab session list` lists them.", session_id);
  Session session{.id = session_id,
                  .created_at = row.Text(0),
                  .paused = row.Integer(1) != 0,
                  .options = {row.Integer(2) != 0, row.Integer(3) != 0, row.Integer(4), row.Integer(5), row.Integer(6),
                              row.Text(7)}};
  for (Query agreed = db.Select("SELECT station FROM consents WHERE session_id = ? AND agreed", session_id);
       agreed.Next();) {
    session.consented.push_back(static_cast<int>(agreed.Integer(0)));
  }
  for (const Trial& trial : reader.ListTrials({.session_id = session_id})) {
    session.trials.push_back(LoadProgress(reader, trial));
  }
  Query client = db.Select(
      "SELECT journal, station, kind, credential_hash, received, software_version FROM clients WHERE session_id = ? "
      "ORDER BY key",
      session_id);
  while (client.Next()) {
    session.clients.push_back(
        {client.Text(0), static_cast<int>(client.Integer(1)),
         client.Text(2) == Name(ClientKind::kCapture) ? ClientKind::kCapture : ClientKind::kDisplay, client.Text(3),
         client.Integer(4), client.Text(5)});
  }
  return session;
}

std::optional<std::string> ServerSetting(Reader& reader, const std::string& name) {
  Query row = reader.connection().Select("SELECT value FROM server_settings WHERE name = ?", name);
  return row.Next() ? std::optional(row.Text(0)) : std::nullopt;
}

void SetServerSetting(Writer& writer, const std::string& name, const std::string& value) {
  writer.connection().Run("INSERT OR REPLACE INTO server_settings VALUES (?, ?)", name, value);
}

}  // namespace mirrorlab::store
