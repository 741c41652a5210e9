#include "common/exchange/bids_export.h"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <string>

#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/base/version.h"
#include "common/exchange/bids_labels.h"
#include "common/exchange/interruption.h"
#include "common/exchange/trial_tables.h"
#include "common/formats/csv_writer.h"
#include "common/store/labs.h"
#include "common/trials/motion.h"

namespace mirrorlab::exchange {
namespace {

using Json = nlohmann::json;
using TextRows = std::vector<std::vector<std::string>>;

constexpr std::string_view kReadme = R"(Mirror-game trials, exported by mirrorlab.

Each player moves a dot along a line. A position is a fraction of the track, from -0.5 at its left end to 0.5 at its
right, and is n/a while the hand was lost. A person's own movement is tracksys-hand. That of a virtual player in seat N
is tracksys-virtualN, beside the people who played with it. The channel trial_time aligns the players of one trial,
whose recordings share a trial_id in the scans tables. Trials that no person played are under sub-simulated.
)";

/// Column, then description.
constexpr auto kScanColumns = std::to_array<std::pair<const char*, const char*>>(
    {{"trial_id", "The trial's identifier, which all its players' recordings share"},
     {"seat", "The player's seat, from 1"},
     {"player", "human, a virtual player's law, or recording for stored movement in a simulated trial"},
     {"role", "leader or follower"},
     {"dyad", "The pair that the trial belongs to"},
     {"origin", "live, imported or simulated"},
     {"status", "complete, or how far the trial got"},
     {"synthetic", "1 if movement that stands for a person's was generated"}});

/// Who a seat's movement is filed under: a pseudonym, or a stand-in that is the same for one sitting.
std::string SubjectOf(const store::Trial& trial, size_t index) {
  if (PlayerLabel(trial, index) != "human") return "(simulated)";
  const std::string& participant = trial.seats[index].participant;
  if (!participant.empty()) return participant;
  return fmt::format("unnamed {} seat {}", trial.session_id.empty() ? trial.id : trial.session_id, index + 1);
}

/// A virtual player is what its human partners saw, so it is filed under each of them.
std::set<std::string> SubjectsOf(const store::Trial& trial, size_t index) {
  std::set<std::string> subjects;
  for (size_t other = 0; trial.game.seats[index].player && other < trial.seats.size(); ++other) {
    if (!trial.game.seats[other].player) subjects.insert(SubjectOf(trial, other));
  }
  if (subjects.empty()) subjects.insert(SubjectOf(trial, index));
  return subjects;
}

std::string TaskOf(const store::Trial& trial) {
  std::string task = Name(trial.kind);
  std::erase(task, '_');
  return task;
}

std::string DescribeVirtualPlayer(const model::Player& player, const store::SeatInfo& info) {
  std::string text = "A virtual player with the law " + player.law;
  for (const auto& [name, value] : player.parameters) text += fmt::format(", {} = {}", name, value);
  return info.signature_name.empty() ? text : text + ", and the signature " + info.signature_name;
}

class BidsWriter {
 public:
  BidsWriter(const std::vector<store::Trial>& trials, const std::filesystem::path& out) : folder_(out) {
    std::set<std::string> names;
    for (const store::Trial& trial : trials) {
      for (size_t index = 0; index < trial.seats.size(); ++index) names.merge(SubjectsOf(trial, index));
    }
    labels_ = BidsLabels(names);
  }

  /// False if the trial has no movement.
  bool Add(const store::Trial& trial, const std::vector<analysis::Movement>& movements) {
    std::set<std::string> stems;
    for (size_t index = 0; index < movements.size(); ++index) {
      if (movements[index].size() < 2) continue;
      for (const std::string& subject : SubjectsOf(trial, index)) {
        Session& session = SessionOf(subject, trial);
        if (session.last_trial != trial.id) ++session.runs[TaskOf(trial)];
        session.last_trial = trial.id;
        const auto stem = [&](const std::string& system) {
          return fmt::format("motion/{}_task-{}_tracksys-{}_run-{:02}", session.prefix, TaskOf(trial), system,
                             session.runs[TaskOf(trial)]);
        };
        const bool hand = PlayerLabel(trial, index) == "human";
        std::string name = stem(hand ? "hand" : fmt::format("virtual{}", index + 1));
        // One pseudonym may stand in two seats.
        if (stems.contains(name)) name = stem(fmt::format("hand{}", index + 1));
        stems.insert(name);
        WriteRecording(session.folder + name, trial, index, hand, movements[index]);
        session.scans.push_back(ScanRow(name + "_motion.tsv", trial, index));
      }
    }
    return !stems.empty();
  }

  void Commit() {
    TextRows participants = {{"participant_id", "pseudonym"}};
    for (const auto& [subject, sessions] : sessions_) {
      participants.push_back({"sub-" + labels_.at(subject), subject});
      for (const auto& [id, session] : sessions)
        WriteRows(session.folder + session.prefix + "_scans.tsv", session.scans);
    }
    WriteRows("participants.tsv", participants);
    WriteJson("participants.json", {{"pseudonym", {{"Description", "The participant's pseudonym in mirrorlab"}}}});
    Json columns;
    for (const auto& [column, description] : kScanColumns) columns[column]["Description"] = description;
    WriteJson("scans.json", columns);
    WriteJson("dataset_description.json",
              {{"Name", "Mirror-game trials"},
               {"BIDSVersion", "1.9.0"},
               {"DatasetType", "raw"},
               {"GeneratedBy", Json::array({{{"Name", "mirrorlab"}, {"Version", Version()}}})}});
    formats::WriteAtomically(folder_.Place("README"), kReadme);
    folder_.Commit();
  }

 private:
  struct Session {
    std::string folder;               ///< sub-X/ses-Y/
    std::string prefix;               ///< sub-X_ses-Y
    std::map<std::string, int> runs;  ///< By task.
    std::string last_trial;
    TextRows scans;
  };

  Session& SessionOf(const std::string& subject, const store::Trial& trial) {
    std::map<std::string, Session>& sessions = sessions_[subject];
    const auto [entry, added] = sessions.try_emplace(trial.session_id);
    Session& session = entry->second;
    if (!added) return session;
    session.folder = fmt::format("sub-{}/ses-{:02}/", labels_.at(subject), sessions.size());
    session.prefix = fmt::format("sub-{}_ses-{:02}", labels_.at(subject), sessions.size());
    session.scans.push_back({"filename", "acq_time"});
    for (const auto& [column, description] : kScanColumns) session.scans[0].emplace_back(column);
    return session;
  }

  static std::vector<std::string> ScanRow(const std::string& file, const store::Trial& trial, size_t index) {
    return {file,
            trial.started_at,
            trial.id,
            std::to_string(index + 1),
            PlayerLabel(trial, index),
            Name(trial.seats[index].role),
            trial.dyad,
            Name(trial.origin),
            Name(trial.status),
            trial.synthetic ? "1" : "0"};
  }

  void WriteJson(const std::string& file, const Json& json) const {
    formats::WriteAtomically(folder_.Place(file), json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
  }

  void WriteRows(const std::string& file, const TextRows& rows) const {
    formats::AtomicFile out(folder_.Place(file));
    formats::CsvWriter tsv(out, '\t', "n/a");
    for (std::vector<std::string> row : rows) {
      // Readers of BIDS split at every tab and line ending, quoted or not.
      for (std::string& cell : row)
        std::ranges::replace_if(
            cell, [](unsigned char c) { return c < ' '; }, ' ');
      tsv.TextRow(row);
    }
    out.Commit();
  }

  void WriteRecording(const std::string& stem, const store::Trial& trial, size_t index, bool hand,
                      const analysis::Movement& movement) const {
    formats::AtomicFile out(folder_.Place(stem + "_motion.tsv"));
    formats::CsvWriter tsv(out, '\t', "n/a");
    for (const model::Sample& sample : movement) {
      ThrowIfInterrupted();
      tsv.Number(sample.lost ? std::nullopt : std::optional(sample.x));
      tsv.Number(ToSeconds(sample.t_ns - movement[0].t_ns)).Number(ToSeconds(sample.t_ns)).EndRow();
    }
    out.Commit();

    const std::string point = hand ? "hand" : "dot";
    WriteRows(stem + "_channels.tsv", {{"name", "component", "type", "tracked_point", "units", "description"},
                                       {point + "_x", "x", "POS", point, "arbitrary",
                                        "Fraction of the track: 0 in its middle and positive to the right"},
                                       {"latency", "", "LATENCY", "", "s", "Time since the first sample"},
                                       {"trial_time", "", "MISC", "", "s", "Time since the start of the trial"}});

    const double duration_s = ToSeconds(movement.back().t_ns - movement[0].t_ns);
    const double rate_hz = static_cast<double>(movement.size() - 1) / duration_s;
    Json sidecar = {{"TaskName", TaskOf(trial)},
                    {"TaskDescription", fmt::format("Mirror game: a {} trial", Name(trial.kind))},
                    {"SamplingFrequency", std::round(rate_hz * 1000) / 1000},
                    {"SamplingFrequencyEffective", rate_hz},
                    {"RecordingDuration", duration_s},
                    {"RecordingType", "continuous"},
                    {"MissingValues", "n/a"},
                    {"MotionChannelCount", 3},
                    {"POSChannelCount", 1},
                    {"LATENCYChannelCount", 1},
                    {"TrackedPointsCount", 1},
                    {"SoftwareVersions", "mirrorlab " + trial.software_version}};
    const store::SeatInfo& info = trial.seats[index];
    if (!info.instructions.empty()) sidecar["Instructions"] = info.instructions;
    if (const auto& player = trial.game.seats[index].player)
      sidecar["TrackingSystemName"] = DescribeVirtualPlayer(*player, info);
    WriteJson(stem + "_motion.json", sidecar);
  }

  formats::AtomicFolder folder_;
  std::map<std::string, std::string> labels_;                       ///< By subject.
  std::map<std::string, std::map<std::string, Session>> sessions_;  ///< By subject, then by session id.
};

}  // namespace

void WriteBids(store::Reader& reader, const std::vector<store::Trial>& trials, const std::filesystem::path& out) {
  // Two labs' "P01" are two subjects.
  const bool one_lab = std::ranges::count(trials, trials.front().lab_id, &store::Trial::lab_id) == std::ssize(trials);
  const auto with_lab = [&](store::Trial trial) {
    const std::string lab = store::FindLab(reader, trial.lab_id).value_or(store::Lab{.name = trial.lab_id}).name;
    for (store::SeatInfo& seat : trial.seats) {
      if (!one_lab && seat.signature_id.empty() && !seat.participant.empty()) seat.participant.insert(0, lab + "/");
    }
    return trial;
  };
  std::vector<store::Trial> named(trials.size());
  std::ranges::transform(trials, named.begin(), with_lab);
  BidsWriter writer(named, out);
  size_t left_out = 0;
  for (const store::Trial& listed : trials) {
    const store::Trial trial = with_lab(reader.LoadTrial(listed.id));
    if (!writer.Add(trial, trials::Movements(reader, trial))) ++left_out;
  }
  if (left_out == trials.size()) Refuse("there is nothing to write: no movement is stored for the trials that match");
  writer.Commit();
  if (left_out > 0)
    spdlog::warn("{} of {} trials are left out: no movement is stored for them", left_out, trials.size());
}

}  // namespace mirrorlab::exchange
