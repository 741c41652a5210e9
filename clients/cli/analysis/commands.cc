#include "clients/cli/analysis/commands.h"

#include <CLI/CLI.hpp>
#include <memory>

#include "clients/cli/analysis/analyze.h"
#include "clients/cli/analysis/verify.h"
#include "clients/cli/table_options/table_options.h"
#include "clients/cli/trial_options/filter_options.h"

namespace mirrorlab::cli {
namespace {

void AddMetricOptions(CLI::App& command, AnalyzeRequest& request, CLI::Option* files) {
  trials::AnalysisOptions& options = request.options;
  const auto describe = [](CLI::Option* option, const char* value) {
    return option->type_name(value)->group("Metrics")->allow_extra_args(false);
  };
  const auto set_band = [&options](const std::array<double, 2>& hz) { options.metrics.phase_band = {hz[0], hz[1]}; };
  const auto set_seats = [&options](const std::array<int, 2>& seats) { options.seats = seats; };
  describe(command.add_option_function<std::array<double, 2>>("--phase-band", set_band,
                                                              "The frequencies that give the phase, in Hz (0,1)"),
           "LOW,HIGH")
      ->delimiter(',');
  describe(command.add_option("--emd-bins", options.metrics.emd_bins,
                              "Velocity EMDs on histograms, not exact; the paper's authors use 200"),
           "N");
  describe(command.add_option("--own-signature", request.own_signatures,
                              "A seat's signature, in place of its participant's solos: a file, a solo trial's id or a "
                              "name in the library. Give it once for each seat in order, or start with SEAT="),
           "[SEAT=]WHAT");
  describe(command.add_option_function<std::array<int, 2>>("--seats", set_seats,
                                                           "The seats that are player 1 and player 2 (1,2)"),
           "A,B")
      ->delimiter(',');
  describe(command.add_option("--group", options.group.seats, "The seats whose synchrony is measured (all)"), "A,B,C")
      ->delimiter(',');
  describe(
      command.add_option("--surrogates", options.group.surrogates,
                         "Groups to draw from different trials, to tell synchrony from chance (200; 0 for two seats)"),
      "N");
  describe(command.add_option("--as-seen", options.as_seen, "Use the positions that this seat's display drew"), "SEAT")
      ->excludes(files);
}

void AddOutputOptions(CLI::App& command, AnalyzeRequest& request, CLI::Option* files) {
  const char* group = "Output";
  CLI::Option* json = command.add_flag("--json", request.json, "An object for one FILE or --trial, else an array");
  json->group(group);
  command.add_flag("--csv", request.csv, "A row for each trial; the default for several")->excludes(json)->group(group);
  command
      .add_flag("--matrix", request.matrix, "Instead, the EMDs between all the players' velocities, and their MDS map")
      ->group(group);
  const auto add_path = [&](const char* name, std::string& path, const char* value, const char* help) {
    command.add_option(name, path, help)->type_name(value)->group(group)->check([](const std::string& text) {
      return text.empty() ? "the name is empty" : "";
    });
  };
  add_path("--out", request.out, "FILE", "Write that to a file");
  add_path("--report", request.report, "FILE.html", "Also write a report, as one self-contained page");
  add_path("--figures", request.figures, "DIR", "Also write each of the report's figures there, as SVG");
  add_path("--pairs", request.pairs, "FILE.csv", "Also write the synchrony and the lag of each two seats");
  add_path("--synchrony", request.synchrony, "FILE.csv", "Also write the group's synchrony over time");
  command.add_flag("--store", request.store, "Also store the metrics, for the database's view `analyses`")
      ->excludes(files)
      ->group(group);
}

void AddAnalyzeCommand(CLI::App& app) {
  const auto request = std::make_shared<AnalyzeRequest>();
  CLI::App& command = *app.add_subcommand("analyze", "Metrics, tables and reports of files or stored trials");
  command.footer(
      "Examples:\n"
      "  mirrorlab analyze dyad.csv --range 600 --report dyad.html\n"
      "  mirrorlab analyze --db lab.db --trial ID --json\n"
      "  mirrorlab analyze --db lab.db --status complete --out trials.csv --report lab.html --figures figures\n"
      "  mirrorlab analyze --server lab.example.org:27551 --participant P01 --report p01.html\n"
      "  mirrorlab analyze solo*.csv --matrix --report solos.html");
  CLI::Option* files = command.add_option("FILE", request->files, "Tables or MAT files of positions")->type_name("");
  AddPlaceOptions(command, request->place);
  files->excludes("--db", "--server");
  AddOutputOptions(command, *request, files);
  AddMetricOptions(command, *request, files);
  AddFilterOptions(command, request->filter);
  for (CLI::Option* option : command.get_options([](CLI::Option* any) { return any->get_group() == kFilterGroup; })) {
    option->excludes(files);
  }
  AddTableOptions(command, request->table);
  command.callback([request] { Analyze(*request); });
}

void AddVerifyCommand(CLI::App& app) {
  const auto request = std::make_shared<VerifyRequest>();
  CLI::App& command = *app.add_subcommand("verify", "Recompute stored trials from their samples and settings");
  command.footer(
      "It fails if a stored state is missing, or differs by more than 1e-8.\n\n"
      "Example:\n  mirrorlab verify --db lab.db --origin live");
  command.add_option("--db", request->db, "The database")->type_name("FILE")->required();
  command.add_flag("--json", request->json, "Print an array with an object for each trial");
  AddFilterOptions(command, request->filter);
  command.callback([request] { VerifyTrials(*request); });
}

}  // namespace

void AddAnalysisCommands(CLI::App& app) {
  AddAnalyzeCommand(app);
  AddVerifyCommand(app);
}

}  // namespace mirrorlab::cli
