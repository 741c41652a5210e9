#include "common/wire/stored/trials.h"

#include <fmt/format.h>

#include "clients/cli/remote/output.h"
#include "clients/cli/remote/remote.h"
#include "clients/cli/sessions/commands.h"
#include "clients/cli/trial_options/filter_options.h"
#include "common/base/units.h"
#include "common/store/reader.h"
#include "mirrorlab/v1/trial_service.grpc.pb.h"

namespace mirrorlab::cli {
namespace {

struct TrialsArguments {
  Place place;
  store::TrialFilter filter;
  bool json = false;
};

std::vector<store::Trial> FetchTrials(const TrialsArguments& arguments) {
  if (!arguments.place.database.empty()) return store::Reader(arguments.place.database).ListTrials(arguments.filter);
  v1::ListTrialsRequest request;
  *request.mutable_filter() = wire::ToWire(arguments.filter);
  const auto listed =
      Remote(arguments.place).Call(&v1::TrialService::Stub::ListTrials, request, arguments.filter.session_id);
  std::vector<store::Trial> trials;
  for (const v1::TrialSummary& summary : listed.trials()) trials.push_back(wire::FromWire(summary));
  return trials;
}

Json TrialAsJson(const store::Trial& trial) {
  Json seats = Json::array();
  Json participants = Json::array();
  for (size_t i = 0; i < trial.seats.size(); ++i) {
    const store::SeatInfo& info = trial.seats[i];
    const std::optional<model::Player>& player = trial.game.seats[i].player;
    Json seat = {{"seat", i + 1},
                 {"player", player ? player->law : "human"},
                 {"participant", info.participant},
                 {"role", Name(info.role)}};
    if (player) seat.update({{"signature", info.signature_name}, {"parameters", player->parameters}});
    if (!player) participants.push_back(info.participant);
    seat["quality"] = info.quality;
    seats.push_back(seat);
  }
  return {{"id", trial.id},
          {"status", Name(trial.status)},
          {"reason", trial.reason},
          {"kind", Name(trial.kind)},
          {"origin", Name(trial.origin)},
          {"synthetic", trial.synthetic},
          {"session", trial.session_id},
          {"number", trial.number},
          {"participants", participants},
          {"dyad", trial.dyad},
          {"experiment", trial.experiment},
          {"created_at", trial.created_at},
          {"started_at", trial.started_at},
          {"duration_s", ToSeconds(trial.game.duration_ns)},
          {"period_s", ToSeconds(trial.game.period_ns)},
          {"presentation_delay_s", ToSeconds(trial.presentation_delay_ns)},
          {"software_version", trial.software_version},
          {"seats", seats}};
}

/// One figure for each seat that has it, or in a large group the lowest and the highest.
std::string QualityCell(const store::Trial& trial, const char* name, double factor, int decimals, const char* unit) {
  std::vector<double> values;
  for (const store::SeatInfo& seat : trial.seats) {
    if (const auto found = seat.quality.find(name); found != seat.quality.end()) {
      values.push_back(factor * found->second);
    }
  }
  if (values.size() > 4) {
    return fmt::format("{1:.{0}f}..{2:.{0}f}{3}", decimals, std::ranges::min(values), std::ranges::max(values), unit);
  }
  std::string cell;
  for (const double value : values) cell += fmt::format("{}{:.{}f}", cell.empty() ? "" : "/", value, decimals);
  return cell.empty() ? "" : cell + unit;
}

Row TrialAsRow(const store::Trial& trial) {
  std::vector<std::string> players;
  for (size_t i = 0; i < trial.seats.size(); ++i) {
    const store::SeatInfo& seat = trial.seats[i];
    players.push_back(
        trial.game.seats[i].player
            ? fmt::format("[{}]", seat.signature_name.empty() ? trial.game.seats[i].player->law : seat.signature_name)
        : seat.participant.empty() ? "human"
                                   : seat.participant);
  }
  return {trial.id,
          ShortTime(trial.started_at.empty() ? trial.created_at : trial.started_at),
          Name(trial.kind),
          players.size() > 4 ? fmt::format("{} players", players.size()) : fmt::format("{}", fmt::join(players, " ")),
          fmt::format("{:g} s", ToSeconds(trial.game.duration_ns)),
          Name(trial.status),
          QualityCell(trial, "round_trip_ms", 1, 0, " ms"),
          QualityCell(trial, "clock_uncertainty_ms", 1, 1, " ms"),
          QualityCell(trial, "sample_rate_hz", 1, 0, " Hz"),
          QualityCell(trial, "lost_hand_share", 100, 0, "%"),
          QualityCell(trial, "outages", 1, 0, ""),
          QualityCell(trial, "dropped_frames", 1, 0, ""),
          QualityCell(trial, "unfocused_share", 100, 0, "%"),
          QualityCell(trial, "drawn_error_rms", 1, 4, ""),
          fmt::format("{}{}{}", trial.synthetic ? "synthetic" : "",
                      trial.synthetic && !trial.reason.empty() ? "; " : "", trial.reason)};
}

void ListTrials(const TrialsArguments& arguments) {
  Json json = Json::array();
  std::vector<Row> rows = {{"TRIAL", "TIME (UTC)", "KIND", "PLAYERS", "LENGTH", "STATUS", "RTT", "CLOCK", "RATE",
                            "LOST", "OUTAGES", "DROPPED", "UNFOCUSED", "DRAWN", "NOTE"}};
  for (const store::Trial& trial : FetchTrials(arguments)) {
    arguments.json ? json.push_back(TrialAsJson(trial)) : rows.push_back(TrialAsRow(trial));
  }
  arguments.json ? PrintJson(json) : PrintColumns(rows, "No trials match.");
}

}  // namespace

void AddTrialsCommand(CLI::App& app) {
  const auto arguments = std::make_shared<TrialsArguments>();
  CLI::App& command = *app.add_subcommand("trials", "List trials with their status and quality");
  command.footer(
      "A virtual player shows as [its signature]. The quality columns give, for each human: the round trip, the "
      "clock's\n"
      "uncertainty, the sample rate, the share of time with the hand lost, outages, dropped frames, the share of "
      "frames\n"
      "without the window's focus, and the RMS distance of the virtual player as drawn from the one computed.\n\n"
      "Example:\n  mirrorlab trials --db lab.db --participant P01");
  AddPlaceOptions(command, arguments->place);
  AddFilterOptions(command, arguments->filter);
  command.add_flag("--json", arguments->json, "Print JSON");
  command.callback([arguments] { ListTrials(*arguments); });
}

}  // namespace mirrorlab::cli
