#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "common/base/units.h"
#include "common/exchange/export.h"
#include "common/formats/csv_writer.h"
#include "common/trials/analyzer.h"
#include "common/wire/stored/trials.h"
#include "server/api/access.h"
#include "server/api/studies.h"

namespace mirrorlab::server {
namespace {

/// A row for each human of each trial. docs/studies.md describes the columns.
class StudyTable {
 public:
  /// The call must outlive it.
  StudyTable(const Call& call, const std::string& study_id) : call_(call), trials_(TrialsOfStudy(call, study_id)) {
    for (const store::Trial& trial : trials_) {
      const v1::Script script = wire::ScriptOf(trial);
      for (const v1::Question& question : script.questions()) questions_.insert(question.id());
      for (size_t i = 0; i < trial.seats.size(); ++i) {
        const store::SeatInfo& seat = trial.seats[i];
        places_[{trial.session_id, seat.station}].insert(trial.place);
        if (seat.station != 0) human_seats_.insert(static_cast<int>(i) + 1);
        for (const auto& [name, value] : seat.quality) figures_.insert(name);
        if (!trial.game.seats[i].player) continue;
        for (const auto& [name, value] : trial.game.seats[i].player->parameters) parameters_.insert(name);
      }
      if (trial.status == store::TrialStatus::kComplete) counted_[{trial.session_id, trial.place}] = trial.attempt;
    }
  }

  void Write(const std::filesystem::path& path) {
    formats::AtomicFile file(path);
    formats::CsvWriter csv(file);
    WriteHeader(csv);
    for (const store::Trial& trial : trials_) {
      for (int seat = 1; seat <= std::ssize(trial.seats); ++seat) {
        if (trial.seats[seat - 1].station == 0 || trial.seats[seat - 1].erased) continue;
        WriteSession(trial, seat, csv);
        WriteTrial(trial, seat, csv);
        WritePartner(trial, seat, csv);
        WriteRatings(trial, seat, csv);
        for (const std::string& name : figures_) csv.Number(Lookup(trial.seats[seat - 1].quality, name));
        WriteMetrics(trial, seat, csv);
        csv.EndRow();
      }
    }
    file.Commit();
  }

  [[nodiscard]] const std::set<int>& human_seats() const { return human_seats_; }

 private:
  static std::optional<double> Lookup(const std::map<std::string, double>& values, const std::string& name) {
    return values.contains(name) ? std::optional(values.at(name)) : std::nullopt;
  }

  /// The leader, for one who follows and sees them; otherwise the first seat that they see, or in a pair the other.
  static std::optional<int> PartnerOf(const store::Trial& trial, int seat) {
    if (trial.seats.size() == 2) return 3 - seat;
    const std::vector<int>& sees = trial.game.seats[seat - 1].sees;
    for (const int index : sees) {
      if (trial.seats[index].role == store::Role::kLeader) return index + 1;
    }
    return sees.empty() ? std::nullopt : std::optional(sees.front() + 1);
  }

  void WriteHeader(formats::CsvWriter& csv) const {
    std::istringstream names(
        "lab session version square_row seed participant consent "
        "trial order block condition practice attempt status reason counts synthetic started_at duration_s seats seat "
        "role partner partner_seat partner_participant partner_hidden presentation_delay_s "
        "player period_s signature signature_rule");
    for (std::string name; names >> name;) csv.Text(name);
    for (const std::string& name : parameters_) csv.Text("player_" + name);
    for (const std::string& id : questions_) csv.Text("rating_" + id);
    csv.Text("ratings_scripted");
    for (const std::string& name : figures_) csv.Text(name);
    for (const analysis::MetricInfo& metric : analysis::kMetrics) csv.Text(metric.name);
    for (const char* name : kSynchronies) csv.Text(name);
    csv.EndRow();
  }

  void WriteSession(const store::Trial& trial, int seat, formats::CsvWriter& csv) const {
    const store::SeatInfo& info = trial.seats[seat - 1];
    store::Query row = call_.reader.connection().Select(
        "SELECT square_row, seed, CASE WHEN consent_text = '' THEN 'not_asked' WHEN agreed IS NULL THEN 'unanswered' "
        "WHEN scripted THEN 'scripted' WHEN agreed THEN 'agreed' ELSE 'declined' END FROM sessions s "
        "LEFT JOIN study_sessions o ON o.session_id = s.id "
        "LEFT JOIN consents c ON c.session_id = s.id AND station = ? WHERE s.id = ?",
        info.station, trial.session_id);
    row.Next();
    csv.Text(trial.lab_id.empty() ? "admin" : LabName(call_, trial.lab_id)).Text(trial.session_id);
    csv.Integer(trial.study_version).Integer(row.OptionalInteger(0)).Integer(row.OptionalInteger(1));
    csv.Text(info.participant).Text(row.Text(2));
  }

  void WriteTrial(const store::Trial& trial, int seat, formats::CsvWriter& csv) const {
    const store::SeatInfo& info = trial.seats[seat - 1];
    const std::set<int>& places = places_.at({trial.session_id, info.station});
    const auto counted = counted_.find({trial.session_id, trial.place});
    csv.Text(trial.id).Integer(std::distance(places.begin(), places.upper_bound(trial.place)));
    csv.Text(trial.block).Text(trial.condition).Integer(trial.practice).Integer(trial.attempt);
    csv.Text(Name(trial.status)).Text(trial.reason);
    csv.Integer(!trial.practice && counted != counted_.end() && counted->second == trial.attempt);
    csv.Integer(trial.synthetic).Text(trial.started_at).Number(ToSeconds(trial.game.duration_ns));
    csv.Integer(std::ssize(trial.seats)).Integer(seat);
    csv.Text(info.role == store::Role::kNone ? Name(trial.kind) : Name(info.role));
  }

  void WritePartner(const store::Trial& trial, int seat, formats::CsvWriter& csv) const {
    const std::optional<int> partner = PartnerOf(trial, seat);
    const store::SeatInfo info = partner ? trial.seats[*partner - 1] : store::SeatInfo();
    const std::optional<model::Player> player = partner ? trial.game.seats[*partner - 1].player : std::nullopt;
    const v1::Script script = wire::ScriptOf(trial);
    const char* rule = info.signature_name.empty() ? "" : "named";
    for (const v1::SignatureChoice& choice : script.choices()) {
      if (static_cast<int>(choice.seat()) != partner) continue;
      rule = choice.rule() == v1::SIGNATURE_RULE_OWN_SOLO       ? "own-solo"
             : choice.rule() == v1::SIGNATURE_RULE_MOST_SIMILAR ? "most-similar"
                                                                : "least-similar";
    }
    csv.Text(!partner ? "none" : player ? "virtual" : "human").Integer(partner).Text(player ? "" : info.participant);
    csv.Integer(script.hide_partner()).Number(ToSeconds(trial.presentation_delay_ns));
    player ? csv.Text(player->law).Number(ToSeconds(trial.game.period_ns)) : csv.Missing().Missing();
    csv.Text(info.signature_name).Text(rule);
    for (const std::string& name : parameters_) csv.Number(player ? Lookup(player->parameters, name) : std::nullopt);
  }

  void WriteRatings(const store::Trial& trial, int seat, formats::CsvWriter& csv) const {
    store::Connection& db = call_.reader.connection();
    const int64_t key = call_.reader.KeyOf(trial.id);
    for (const std::string& id : questions_) {
      csv.Integer(
          db.Integer("SELECT value FROM rating_rows WHERE trial = ? AND seat = ? AND question = ?", key, seat, id));
    }
    csv.Integer(db.Integer("SELECT max(scripted) FROM rating_rows WHERE trial = ? AND seat = ?", key, seat));
  }

  /// Player 1 is the row's participant, and player 2 their partner.
  void WriteMetrics(const store::Trial& trial, int seat, formats::CsvWriter& csv) {
    const std::optional<int> partner = PartnerOf(trial, seat);
    const bool played = !trial.started_at.empty() && trial.status != store::TrialStatus::kRunning;
    trials::AnalyzedTrial analyzed{.measurement = analysis::Unmeasured("")};
    if (played && (partner || trial.seats.size() == 1)) {
      trials::AnalysisOptions options{.group = {.surrogates = 0}};
      if (partner) options.seats = {seat, *partner};
      analyzed = analyzers_.try_emplace(options.seats, call_.reader, options).first->second.Analyze(trial.id);
    }
    for (const analysis::MetricInfo& metric : analysis::kMetrics)
      csv.Number(analyzed.measurement.Find(metric.name).value);
    for (const char* name : kSynchronies) {
      csv.Number(std::ranges::find(analyzed.group.metrics, name, &analysis::Metric::name)->value);
    }
  }

  static constexpr std::array kSynchronies{"pairwise_synchrony", "group_synchrony"};

  const Call& call_;
  std::vector<store::Trial> trials_;
  std::set<int> human_seats_;
  std::set<std::string> questions_;
  std::set<std::string> parameters_;
  std::set<std::string> figures_;
  std::map<std::pair<std::string, int>, std::set<int>> places_;  ///< By session and station.
  std::map<std::pair<std::string, int>, int> counted_;           ///< The last complete attempt, by session and place.
  std::map<std::optional<std::array<int, 2>>, trials::Analyzer> analyzers_;
};

void WriteStudyFolder(const Call& call, const std::string& study_id, const std::filesystem::path& folder) {
  std::filesystem::create_directory(folder);
  StudyTable table(call, study_id);
  table.Write(folder / "study.csv");
  for (store::Query row =
           call.reader.connection().Select("SELECT version, text FROM study_versions WHERE study_id = ?", study_id);
       row.Next();) {
    formats::WriteAtomically(folder / fmt::format("study-v{}.toml", row.Integer(0)), row.Text(1));
  }
  const auto write = [&](const exchange::ExportOptions& options, const std::string& name) {
    try {
      exchange::Export(call.reader, {.study_id = study_id}, options, folder / name);
    } catch (const exchange::NothingToExport&) {
      return;  // The table says why, trial by trial.
    }
  };
  write({.format = "csv"}, "trajectories");
  write({.format = "samples"}, "samples");
  for (const int seat : table.human_seats())
    write({.format = "frames", .seat = seat}, fmt::format("frames-seat{}", seat));
}

}  // namespace

Download Handle(const Call& call, const v1::ExportStudyRequest& request) {
  const std::string id = FindStudy(call, request.study());
  Download download{.name = request.with_data() ? "study" : "study.csv"};
  request.with_data() ? WriteStudyFolder(call, id, download.path()) : StudyTable(call, id).Write(download.path());
  Audit(call, "export study", id);
  return download;
}

}  // namespace mirrorlab::server
