#include <spdlog/spdlog.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <map>
#include <memory>

#include "clients/cli/simulation/commands.h"
#include "clients/cli/simulation/json_text.h"
#include "clients/cli/simulation/setting_options.h"
#include "common/base/errors.h"
#include "common/base/platform.h"
#include "common/exchange/topology_file.h"
#include "common/experiments/sources.h"
#include "common/formats/csv_writer.h"
#include "common/model/topology.h"

namespace mirrorlab::cli {
namespace {

struct SimulateOptions {
  std::vector<std::string> signatures;
  std::string partner;
  GroupOptions group;
  std::string out;
  bool json = false;
  SettingOptions setting;
};

experiments::Setting SettingToSimulate(const SimulateOptions& options) {
  const bool partnered = !options.partner.empty();
  const int count = CountPlayers(options.group, options.signatures, options.setting.players);
  if (count == 0) Refuse("--signature is required, or a --preset that needs none");
  if (count > model::kMostSimulatedSeats) {
    Refuse("there are {} seats, over the limit of {} for a simulated trial", count + (partnered ? 1 : 0),
           model::kMostSimulatedSeats);
  }
  if (!partnered && count < 2) {
    Refuse("a virtual player needs someone to play with: add --partner FILE, or a second --signature");
  }
  experiments::Setting setting = options.setting.Resolve(count, partnered ? "improviser" : "dyad1");
  if (partnered) {
    setting.sources = experiments::RecordingSources(options.partner, options.setting.table);
    if (options.setting.table.columns.empty() && setting.sources.size() > 1) {
      spdlog::warn("{} has {} columns of positions, and the first is the partner; --column picks another",
                   options.partner, setting.sources.size());
      setting.sources.resize(1);
    }
    const int64_t recorded_ns = setting.sources.front().recording->end_ns();
    if (setting.duration_ns.value_or(0) > recorded_ns + kLongestGapNs) {
      spdlog::warn("{} ends at {:.2f} s; after that the partner's hand counts as lost", options.partner,
                   ToSeconds(recorded_ns));
    }
  }
  std::map<std::string, experiments::Source> read{{"", {}}};
  for (const std::string& file : DealSignatures(options.signatures, setting.players)) {
    if (!read.contains(file))
      read[file] = experiments::SignatureSource(file, options.setting.SignatureTable(partnered));
    setting.sources.push_back(read[file]);
  }
  setting.topology = options.group.topology;
  setting.sees = exchange::ReadTopology(setting.topology, static_cast<int>(setting.sources.size()));
  return setting;
}

void RefuseToOverwriteInput(const SimulateOptions& options) {
  std::vector<std::string> inputs = options.signatures;
  inputs.push_back(options.partner);
  if (!model::IsTopologyName(options.group.topology)) inputs.push_back(options.group.topology);
  for (const std::string& input : inputs) {
    std::error_code missing;
    if (std::filesystem::equivalent(input, options.out, missing)) {
      Refuse("--out would replace the input {}; choose another file", input);
    }
  }
}

/// Plays to the end, and writes every boundary if there is a file to write.
model::Boundary PlayAndWrite(const experiments::Setting& setting, const std::string& out) {
  model::Boundary last;
  if (out.empty()) {
    experiments::PlayThrough(setting, [&](const model::Play& play) {
      if (play.finished()) last = play.boundary();
    });
    return last;
  }
  CatchStopSignals();  // So that the unfinished file is removed.
  formats::AtomicFile file(out);
  formats::CsvWriter csv(file);
  csv.Text("t");
  for (size_t seat = 1; seat <= setting.sources.size(); ++seat) {
    csv.Text(fmt::format("x{}", seat)).Text(fmt::format("v{}", seat));
  }
  csv.EndRow();
  experiments::PlayThrough(setting, [&](const model::Play& play) {
    if (StopRequested()) Fail("stopped before the end, so {} was not written", out);
    csv.Number(ToSeconds(play.boundary().step * setting.period_ns));
    for (const model::SeatState& state : play.boundary().seats) csv.Number(state.x).Number(state.v_per_s);
    csv.EndRow();
    if (play.finished()) last = play.boundary();
  });
  file.Commit();
  return last;
}

std::string SimulationSummary(const experiments::Setting& setting, const model::Game& game, const model::Boundary& last,
                              bool json) {
  const bool synthetic = std::ranges::any_of(setting.sources, &experiments::Source::synthetic);
  std::string text = fmt::format("Simulated {} steps of {} s ({} s){}.\n", last.step, ToSeconds(game.period_ns),
                                 ToSeconds(last.step * game.period_ns), synthetic ? ", from synthetic movement" : "");
  nlohmann::ordered_json summary{{"steps", last.step},
                                 {"period_s", ToSeconds(game.period_ns)},
                                 {"duration_s", ToSeconds(game.duration_ns)},
                                 {"topology", setting.topology},
                                 {"synthetic", synthetic}};
  for (size_t i = 0; i < game.seats.size(); ++i) {
    summary["final_positions"].push_back(last.seats[i].x);
    summary["final_velocities"].push_back(last.seats[i].v_per_s);
    const auto& player = game.seats[i].player;
    const std::string& name = setting.sources[i].name;
    nlohmann::ordered_json seat{{"seat", i + 1}};
    std::string who = player ? fmt::format("the {} player", player->law) : "the recording " + name;
    if (game.seats[i].signature) who += " with the signature " + name;
    if (!player || game.seats[i].signature) seat[player ? "signature" : "recording"] = name;
    if (player) seat.update({{"law", player->law}, {"parameters", player->parameters}});
    summary["seats"].push_back(seat);
    text += fmt::format("  seat {}, {}: ends at x = {:.6f}\n", i + 1, who, last.seats[i].x);
  }
  return json ? JsonLine(summary) : text;
}

void RunSimulate(const SimulateOptions& options) {
  RefuseToOverwriteInput(options);
  const experiments::Setting setting = SettingToSimulate(options);
  const model::Game game = experiments::GameOf(setting);
  const model::Boundary last = PlayAndWrite(setting, options.out);
  (options.out == "-" ? std::cerr : std::cout) << SimulationSummary(setting, game, last, options.json);
}

}  // namespace

void AddSimulateCommand(CLI::App& app) {
  const auto options = std::make_shared<SimulateOptions>();
  CLI::App& command =
      *app.add_subcommand("simulate", "Play virtual players against a recording, or against each other");
  command.footer(
      "Examples:\n"
      "  mirrorlab simulate --signature solo.csv --partner hand.csv --out trial.csv\n"
      "  mirrorlab simulate --signature a.csv --signature b.csv --preset dyad2 --json\n"
      "  mirrorlab simulate --preset clamp --virtual-players 8 --topology ring --duration 30");
  command.add_option("--signature", options->signatures, "A virtual player's signature; once for each player")
      ->type_name("FILE");
  command.add_option("--partner", options->partner, "A recorded human, who takes seat 1")->type_name("FILE");
  AddGroupOptions(command, options->group);
  command.add_option("--out", options->out, "Write t,x1,v1,x2,v2,... as CSV; - is standard output")->type_name("FILE");
  command.add_flag("--json", options->json, "Print the summary as JSON");
  AddSettingOptions(command, options->setting, "--partner");
  command.callback([options] { RunSimulate(*options); });
}

}  // namespace mirrorlab::cli
