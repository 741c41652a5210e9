#include "common/store/reader.h"

#include <algorithm>

#include "common/base/errors.h"
#include "common/store/schema.h"

namespace mirrorlab::store {
namespace {

std::string VisibleTo(const char* lab) {
  return fmt::format("(lab_id = {0} OR study_id IN (SELECT id FROM studies WHERE lab_id = {0}))", lab);
}

/// A WHERE clause of only the conditions that apply, so that SQLite can use its indices.
std::string Conditions(const TrialFilter& filter) {
  std::string sql = "1";
  const auto add = [&](bool applies, const std::string& condition) {
    sql += applies ? fmt::format(" AND {}", condition) : "";
  };
  add(!filter.ids.empty(), "id = ?1");
  add(!filter.session_id.empty(), "session_id = ?2");
  add(!filter.participant.empty(), "key IN (SELECT trial FROM seat_rows WHERE participant = ?3)");
  add(!filter.dyad.empty(), "dyad = ?4");
  add(!filter.experiment.empty(), "experiment = ?5");
  add(filter.kind.has_value(), "kind = ?6");
  add(filter.origin.has_value(), "origin = ?7");
  add(filter.status.has_value(), "status = ?8");
  add(!filter.before_id.empty(), "key < (SELECT key FROM trials WHERE id = ?9)");
  add(filter.lab_id.has_value(), "lab_id IN (SELECT ?10 UNION SELECT id FROM labs WHERE name = ?10)");
  add(!filter.study_id.empty(), "study_id IN (SELECT ?11 UNION SELECT id FROM studies WHERE name = ?11)");
  add(filter.visible_to.has_value(), VisibleTo("?12"));
  return sql;
}

std::vector<int64_t> MatchingKeys(Connection& db, const TrialFilter& filter) {
  const auto word = [](const auto& value) { return value ? Name(*value) : ""; };
  Query query =
      db.Prepare(fmt::format("SELECT key FROM trials WHERE {} ORDER BY key DESC LIMIT ?13", Conditions(filter)));
  std::vector<int64_t> keys;
  for (const std::string& id : filter.ids.empty() ? std::vector<std::string>{""} : filter.ids) {
    query.Bind(id, filter.session_id, filter.participant, filter.dyad, filter.experiment, word(filter.kind),
               word(filter.origin), word(filter.status), filter.before_id, filter.lab_id, filter.study_id,
               filter.visible_to, filter.limit.value_or(-1));
    while (query.Next()) keys.push_back(query.Integer(0));
  }
  std::ranges::sort(keys);
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  if (filter.limit >= 0 && std::ssize(keys) > *filter.limit) keys.erase(keys.begin(), keys.end() - *filter.limit);
  return keys;
}

void ReadSeats(Connection& db, int64_t key, Trial& trial) {
  Query row = db.Select(
      "SELECT law, participant, role, instructions, signature_id, signature_name, station, erased, given_up_step "
      "FROM seat_rows WHERE trial = ? ORDER BY seat",
      key);
  while (row.Next()) {
    model::Seat& seat = trial.game.seats.emplace_back();
    if (!row.IsNull(0)) seat.player = model::Player{.law = row.Text(0)};
    seat.given_up_step = row.OptionalInteger(8);
    trial.seats.push_back({.participant = row.Text(1),
                           .role = Parse<Role>(row.Text(2)),
                           .instructions = row.Text(3),
                           .signature_id = row.Text(4),
                           .signature_name = row.Text(5),
                           .station = static_cast<int>(row.Integer(6)),
                           .erased = row.Integer(7) != 0});
  }
  for (Query seen = db.Select("SELECT seat, value FROM seat_rows, json_each(sees) WHERE trial = ?", key);
       seen.Next();) {
    trial.game.seats.at(seen.Integer(0) - 1).sees.push_back(static_cast<int>(seen.Integer(1)) - 1);
  }
  for (Query named = db.Select("SELECT seat, name, value FROM parameter_rows WHERE trial = ?", key); named.Next();) {
    trial.game.seats.at(named.Integer(0) - 1).player.value().parameters[named.Text(1)] = named.Real(2);
  }
  for (Query named = db.Select("SELECT seat, name, value FROM quality_rows WHERE trial = ?", key); named.Next();) {
    trial.seats.at(named.Integer(0) - 1).quality[named.Text(1)] = named.Real(2);
  }
}

Trial ReadTrial(Connection& db, int64_t key) {
  Query row = db.Select(
      "SELECT id, session_id, number, kind, origin, status, reason, dyad, experiment, synthetic, created_at, "
      "started_at, software_version, start_server_ns, presentation_delay_ns, period_ns, duration_ns, "
      "lab_id, study_id, study_version, place, attempt, block, condition, practice, script_json, on_dropout, "
      "dropout_after_ns "
      "FROM trials WHERE key = ?",
      key);
  if (!row.Next()) Refuse("a trial was removed while it was being read");
  Trial trial{.id = row.Text(0),
              .session_id = row.Text(1),
              .number = static_cast<int>(row.Integer(2)),
              .kind = Parse<TrialKind>(row.Text(3)),
              .origin = Parse<TrialOrigin>(row.Text(4)),
              .status = Parse<TrialStatus>(row.Text(5)),
              .reason = row.Text(6),
              .dyad = row.Text(7),
              .experiment = row.Text(8),
              .synthetic = row.Integer(9) != 0,
              .created_at = row.Text(10),
              .started_at = row.Text(11),
              .software_version = row.Text(12),
              .start_server_ns = row.Integer(13),
              .presentation_delay_ns = row.Integer(14),
              .game = {.period_ns = row.Integer(15), .duration_ns = row.Integer(16)},
              .lab_id = row.Text(17),
              .study_id = row.Text(18),
              .study_version = static_cast<int>(row.Integer(19)),
              .place = static_cast<int>(row.Integer(20)),
              .attempt = static_cast<int>(row.Integer(21)),
              .block = row.Text(22),
              .condition = row.Text(23),
              .practice = row.Integer(24) != 0,
              .script_json = row.Text(25),
              .on_dropout = Parse<DropoutRule>(row.Text(26)),
              .dropout_after_ns = row.Integer(27)};
  ReadSeats(db, key, trial);
  return trial;
}

/// The library as a viewer sees it, with the viewer's own first. `condition` has the parameters from ?3 on.
template <typename... Values>
std::vector<NamedSignature> SignaturesWhere(Connection& db, const Viewer& viewer, const char* condition,
                                            const Values&... values) {
  Query row = db.Select(
      fmt::format("SELECT prefix || name, signature_id, iif(participant = '', '', prefix || participant), trial_id, "
                  "created_at, samples, duration_s, lab_id, name FROM (SELECT s.*, samples, duration_s, "
                  "coalesce(l.name, lab_id) || '/' || s.name AS full_name, "
                  "iif(lab_id = ?1, '', coalesce(l.name, lab_id) || '/') AS prefix, EXISTS (SELECT 1 FROM "
                  "signature_shares h WHERE owner_id = s.lab_id AND h.name = s.name AND h.lab_id = ?1) AS shared "
                  "FROM signatures s JOIN signature_traces t ON t.id = signature_id LEFT JOIN labs l ON l.id = lab_id) "
                  "WHERE (?2 OR lab_id = ?1 OR shared) AND ({}) ORDER BY prefix, name",
                  condition),
      viewer.lab_id, viewer.sees_all, values...);
  std::vector<NamedSignature> entries;
  while (row.Next()) {
    entries.push_back({row.Text(0), row.Text(1), row.Text(2), row.Text(3), row.Text(4), row.Integer(5), row.Real(6),
                       row.Text(7), row.Text(8)});
  }
  return entries;
}

}  // namespace

Reader::Reader(const std::filesystem::path& file) : owned_(OpenForReading(file)), db_(*owned_) {}

std::optional<int64_t> Reader::FindKey(const std::string& trial_id) {
  if (viewer_.sees_all) return db_.Integer("SELECT key FROM trials WHERE id = ?", trial_id);
  return db_.Integer("SELECT key FROM trials WHERE id = ?1 AND " + VisibleTo("?2"), trial_id, viewer_.lab_id);
}

bool Reader::HasTrial(const std::string& trial_id) { return FindKey(trial_id).has_value(); }

int64_t Reader::KeyOf(const std::string& trial_id) {
  const auto key = FindKey(trial_id);
  if (!key) Refuse("there is no trial \"{}\". `mirrorlab trials` lists them.", trial_id);
  return *key;
}

std::vector<Trial> Reader::ListTrials(const TrialFilter& filter) {
  for (const std::string& id : filter.ids) KeyOf(id);  // A mistyped id is an error, not a shorter list.
  if (!filter.before_id.empty()) KeyOf(filter.before_id);
  std::vector<Trial> trials;
  TrialFilter narrowed = filter;
  if (!viewer_.sees_all) narrowed.visible_to = viewer_.lab_id;
  for (const int64_t key : MatchingKeys(db_, narrowed)) trials.push_back(ReadTrial(db_, key));
  return trials;
}

Trial Reader::LoadTrial(const std::string& trial_id) {
  Trial trial = ReadTrial(db_, KeyOf(trial_id));
  for (size_t i = 0; i < trial.seats.size(); ++i) {
    const std::string& id = trial.seats[i].signature_id;
    if (!id.empty()) trial.game.seats[i].signature = LoadSignature(id);
  }
  return trial;
}

void Reader::ForEachSample(const std::string& trial_id, int seat, const std::function<void(const RawSample&)>& visit) {
  Query row = db_.Select(
      "SELECT t_ns, x, raw, device_ns, station_ns, late, nullif(client, 0), nullif(sequence, 0) FROM sample_rows "
      "WHERE trial = ? AND seat = ? ORDER BY t_ns, late, client, sequence",
      KeyOf(trial_id), seat);
  while (row.Next()) {
    visit({.sample = {.t_ns = row.Integer(0), .x = row.Real(1), .lost = row.IsNull(1)},
           .raw = row.OptionalReal(2),
           .device_ns = row.OptionalInteger(3),
           .station_ns = row.OptionalInteger(4),
           .late = row.Integer(5) != 0,
           .client = row.OptionalInteger(6),
           .sequence = row.OptionalInteger(8)});
  }
}

std::vector<model::Sample> Reader::Samples(const std::string& trial_id, int seat, Which which) {
  Query row = db_.Select(
      "SELECT t_ns, x FROM sample_rows WHERE trial = ? AND seat = ? AND late <= ? ORDER BY t_ns, late, client, "
      "sequence",
      KeyOf(trial_id), seat, which == Which::kAll);
  std::vector<model::Sample> samples;
  while (row.Next()) {
    const int64_t t_ns = row.Integer(0);
    if (samples.empty() || t_ns > samples.back().t_ns) samples.push_back({t_ns, row.Real(1), row.IsNull(1)});
  }
  return samples;
}

void Reader::ForEachBoundary(const std::string& trial_id, const std::function<void(const model::Boundary&)>& visit,
                             int64_t from_step) {
  Query row = db_.Select(
      "SELECT step, x, v_per_s, held, gone, memory1, memory2 FROM state_rows "
      "WHERE trial = ? AND step >= ? ORDER BY step, seat",
      KeyOf(trial_id), from_step);
  model::Boundary boundary;
  while (row.Next()) {
    if (!boundary.seats.empty() && row.Integer(0) != boundary.step) {
      visit(boundary);
      boundary.seats.clear();
    }
    boundary.step = row.Integer(0);
    boundary.seats.push_back({.x = row.Real(1),
                              .v_per_s = row.Real(2),
                              .held = row.Integer(3) != 0,
                              .gone = row.Integer(4) != 0,
                              .memory = {row.Real(5), row.Real(6)}});
  }
  if (!boundary.seats.empty()) visit(boundary);
}

void Reader::ForEachFrame(const std::string& trial_id, int seat, const std::function<void(const Frame&)>& visit) {
  Query row = db_.Select(
      "SELECT t_ns, refresh_ns, focused, drawn_seat, x, age_ns, lost FROM frame_rows WHERE trial = ? AND seat = ? "
      "ORDER BY t_ns, drawn_seat",
      KeyOf(trial_id), seat);
  Frame frame;
  while (row.Next()) {
    if (!frame.drawn.empty() && row.Integer(0) != frame.t_ns) {
      visit(frame);
      frame.drawn.clear();
    }
    frame.t_ns = row.Integer(0);
    frame.refresh_ns = row.Integer(1);
    frame.focused = row.Integer(2) != 0;
    frame.drawn.push_back({static_cast<int>(row.Integer(3)), row.Real(4), row.OptionalInteger(5), row.Integer(6) != 0});
  }
  if (!frame.drawn.empty()) visit(frame);
}

std::vector<NamedSignature> Reader::ListSignatures() { return SignaturesWhere(db_, viewer_, "1"); }

std::optional<NamedSignature> Reader::FindSignature(const std::string& name) {
  if (auto own = FindSignatureOf(viewer_.lab_id, name)) return own;
  const auto others = SignaturesWhere(db_, viewer_, "full_name = ?3 OR (shared AND name = ?3)", name);
  if (others.size() > 1) Refuse("several labs have a signature \"{}\". Name one, as in \"{}\".", name, others[0].name);
  return others.empty() ? std::nullopt : std::optional(others[0]);
}

std::optional<NamedSignature> Reader::FindSignatureOf(const std::string& lab_id, const std::string& name) {
  const auto entries = SignaturesWhere(db_, viewer_, "lab_id = ?3 AND name = ?4", lab_id, name);
  return entries.empty() ? std::nullopt : std::optional(entries[0]);
}

std::shared_ptr<const model::Signature> Reader::LoadNamedSignature(const std::string& name) {
  const auto entry = FindSignature(name);
  if (!entry) Refuse("there is no signature \"{}\". `mirrorlab signature list` shows the library.", name);
  return LoadSignature(entry->signature_id);
}

std::shared_ptr<const model::Signature> Reader::LoadSignature(const std::string& signature_id) {
  Query row = db_.Select(
      "SELECT t_s, v_per_s FROM signature_rows WHERE trace = (SELECT key FROM signature_traces WHERE id = ?) "
      "ORDER BY t_s",
      signature_id);
  std::vector<double> t_s;
  std::vector<double> v_per_s;
  while (row.Next()) {
    t_s.push_back(row.Real(0));
    v_per_s.push_back(row.Real(1));
  }
  if (t_s.empty()) Refuse("there is no signature with the id \"{}\"", signature_id);
  return std::make_shared<const model::Signature>(std::move(t_s), std::move(v_per_s));
}

}  // namespace mirrorlab::store
