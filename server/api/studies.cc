#include "server/api/studies.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <random>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/study/plan.h"
#include "server/api/access.h"
#include "server/api/checks.h"
#include "server/api/handlers.h"

namespace mirrorlab::server {
namespace {

struct StudyText {
  int version = 0;
  std::string text;

  [[nodiscard]] study::Study Parsed() const { return study::ParseStudy(text, fmt::format("version {}", version)); }
};

/// Version 0 is the latest.
StudyText TextOfStudy(const Call& call, const std::string& study_id, int64_t version = 0) {
  store::Query row = call.reader.connection().Select(
      "SELECT version, text FROM study_versions WHERE study_id = ? AND ? IN (0, version) ORDER BY version DESC",
      study_id, version);
  if (!row.Next()) Refuse("the study has no version {}", version);
  return {static_cast<int>(row.Integer(0)), row.Text(1)};
}

/// A text that this version of the server refuses must still be listed, shown and exported.
v1::StudyPlan PlanIn(const StudyText& stored) try {
  return study::Summarise(stored.Parsed());
} catch (const std::invalid_argument& error) {
  v1::StudyPlan plan;
  plan.set_description(fmt::format("This server cannot run the study: {}", error.what()));
  return plan;
}

v1::StudySummary SummaryOfStudy(const Call& call, const std::string& study_id) {
  store::Connection& db = call.reader.connection();
  v1::StudySummary summary;
  summary.set_id(study_id);
  for (store::Query row = db.Select("SELECT name, lab_id, created_at FROM studies WHERE id = ?", study_id);
       row.Next();) {
    summary.set_name(row.Text(0));
    summary.set_lab_id(row.Text(1));
    summary.set_created_at(row.Text(2));
  }
  summary.set_lab_name(LabName(call, summary.lab_id()));
  for (store::Query row = db.Select("SELECT session_id FROM study_sessions WHERE study_id = ?", study_id);
       row.Next();) {
    if (MaySeeSession(call, row.Text(0))) summary.set_sessions(summary.sessions() + 1);
  }
  const StudyText latest = TextOfStudy(call, study_id);
  summary.set_version(latest.version);
  *summary.mutable_plan() = PlanIn(latest);
  return summary;
}

template <typename Request>
study::Study StudyIn(const Call& call, const Request& request) {
  CheckLabel("the file's name", request.file_name());
  const std::string file_name = request.file_name().empty() ? "the study" : request.file_name();
  study::Study study = study::ParseStudy(request.text(), file_name);
  for (const auto& [name, line] : study.signature_lines) {
    if (call.reader.FindSignature(name)) continue;
    Refuse(
        "{}, line {}: \"{}\" is not in the library of signatures. Import it first, with `mirrorlab signature import`.",
        file_name, line, name);
  }
  return study;
}

/// Counts the sessions of all labs, and of all versions whose squares are as large. One that ended before any trial
/// but practice had begun gives its row back.
int64_t NextSquareRow(const Call& call, const std::string& study_id, int64_t rows) {
  store::Query row = call.reader.connection().Select(
      "SELECT square_row - 1, count(*) FROM study_sessions JOIN sessions s ON s.id = session_id "
      "WHERE study_id = ? AND square_rows = ? AND (ended_at = '' OR "
      "EXISTS (SELECT 1 FROM trials t WHERE t.session_id = s.id AND started_at != '' AND NOT practice)) GROUP BY 1",
      study_id, rows);
  std::map<int64_t, int64_t> uses;
  while (row.Next()) uses[row.Integer(0)] = row.Integer(1);
  return study::LeastUsedRow(uses, rows);
}

}  // namespace

std::string LabName(const Call& call, const std::string& lab_id) {
  const auto lab = lab_id.empty() ? std::nullopt : store::FindLab(call.reader, lab_id);
  return lab ? lab->name : lab_id;
}

std::string FindStudy(const Call& call, const std::string& name_or_id) {
  store::Query row = call.reader.connection().Select(
      "SELECT id, id = ?1 OR lab_id = ?2 FROM studies WHERE ?1 IN (id, name) ORDER BY id = ?1 DESC, 2 DESC", name_or_id,
      call.caller.lab_id);
  std::vector<std::string> others;
  while (row.Next()) {
    if (!MayUseStudy(call, row.Text(0))) continue;
    if (row.Integer(1) != 0) return row.Text(0);
    others.push_back(row.Text(0));
  }
  if (others.empty()) Refuse("there is no study \"{}\". `mirrorlab study list` lists them.", name_or_id);
  if (others.size() > 1)
    Refuse("several labs have a study \"{}\". Give its id, from `mirrorlab study list`.", name_or_id);
  return others.front();
}

std::vector<store::Trial> TrialsOfStudy(const Call& call, const std::string& study_id) {
  std::vector<store::Trial> trials = call.reader.ListTrials({.study_id = study_id});
  std::erase_if(trials, [&](const store::Trial& trial) { return trial.study_id != study_id; });  // It takes names too.
  std::map<std::string, size_t> ranks;
  for (const store::Trial& trial : trials) ranks.emplace(trial.session_id, ranks.size());
  std::ranges::sort(trials, {}, [&](const store::Trial& trial) {
    return std::tuple(ranks.at(trial.session_id), trial.place, trial.attempt);
  });
  return trials;
}

v1::CheckStudyResponse Handle(const Call& call, const v1::CheckStudyRequest& request) {
  v1::CheckStudyResponse response;
  *response.mutable_plan() = study::Summarise(StudyIn(call, request));
  return response;
}

v1::LoadStudyResponse Handle(const Call& call, const v1::LoadStudyRequest& request) {
  const std::string name = StudyIn(call, request).name;
  const auto changed = std::make_shared<bool>(false);
  call.server.recorder.Commit([name, changed, caller = call.caller, text = request.text()](store::Writer& writer) {
    store::Connection& db = writer.connection();
    const std::string now = UtcText(UnixNs());
    db.Run("INSERT INTO studies (id, lab_id, name, created_at) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING", NewId(),
           caller.lab_id, name, now);
    store::Query row = db.Select(
        "SELECT id, coalesce(version, 0), text IS ? FROM studies LEFT JOIN study_versions ON study_id = id "
        "WHERE lab_id = ? AND name = ? ORDER BY version DESC LIMIT 1",
        text, caller.lab_id, name);
    *changed = row.Next() && row.Integer(2) == 0;
    if (!*changed) return;
    const std::string id = row.Text(0);
    db.Run("INSERT INTO study_versions VALUES (?, ?, ?, ?)", id, row.Integer(1) + 1, text, now);
    Audit(writer, caller, "load study", id);
  });
  v1::LoadStudyResponse response;
  *response.mutable_study() = SummaryOfStudy(call, FindStudy(call, name));
  response.set_changed(*changed);
  return response;
}

v1::ListStudiesResponse Handle(const Call& call, const v1::ListStudiesRequest&) {
  v1::ListStudiesResponse response;
  for (store::Query row = call.reader.connection().Select("SELECT id FROM studies ORDER BY rowid"); row.Next();) {
    if (MayUseStudy(call, row.Text(0))) *response.add_studies() = SummaryOfStudy(call, row.Text(0));
  }
  return response;
}

v1::GetStudyResponse Handle(const Call& call, const v1::GetStudyRequest& request) {
  const std::string id = FindStudy(call, request.study());
  const StudyText stored = TextOfStudy(call, id, request.version());
  v1::GetStudyResponse response;
  *response.mutable_study() = SummaryOfStudy(call, id);
  response.set_text(stored.text);
  *response.mutable_plan() = PlanIn(stored);
  store::Query row = call.reader.connection().Select(
      "SELECT version, created_at FROM study_versions WHERE study_id = ? ORDER BY 1", id);
  while (row.Next()) {
    v1::StudyVersion& version = *response.add_versions();
    version.set_version(row.Integer(0));
    version.set_created_at(row.Text(1));
  }
  return response;
}

v1::CreateSessionResponse Handle(const Call& call, const v1::StartStudyRequest& request) {
  const std::string id = FindStudy(call, request.study());
  const StudyText latest = TextOfStudy(call, id);
  const study::Study study = latest.Parsed();
  std::optional<int64_t> seed;
  if (study::Shuffles(study)) seed = study.seed.value_or(std::random_device()());

  // Held until the session is stored, so that the next caller counts it. A database has only one server.
  static std::mutex dealing;
  std::unique_lock lock(dealing, std::defer_lock);
  std::optional<int64_t> rows;
  std::optional<int64_t> row_number;
  if (study::SquareRows(study) > 0) {
    lock.lock();
    rows = study::SquareRows(study);
    row_number = NextSquareRow(call, id, *rows) + 1;
  }
  v1::CreateSessionRequest session =
      study::SessionOf(study, {request.participants().begin(), request.participants().end()},
                       {.seed = seed.value_or(0), .row = row_number.value_or(1) - 1});
  // Not made of the pseudonyms, which must be erasable one by one.
  if (study.participants == 2) session.set_dyad("pair-" + RandomText(8));
  return CreateSession(
      call, session,
      {id, latest.version, [=, version = latest.version](store::Writer& writer, const std::string& session_id) {
         writer.connection().Run("INSERT INTO study_sessions VALUES (?, ?, ?, ?, ?, ?)", session_id, id, version, seed,
                                 row_number, rows);
       }});
}

}  // namespace mirrorlab::server
