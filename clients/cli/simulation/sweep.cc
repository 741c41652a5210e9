#include <spdlog/spdlog.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <memory>

#include "clients/cli/simulation/commands.h"
#include "clients/cli/simulation/json_text.h"
#include "clients/cli/simulation/run_jobs.h"
#include "common/base/errors.h"
#include "common/experiments/sweep_file.h"

namespace mirrorlab::cli {
namespace {

struct SweepOptions {
  std::string file;
  std::string db;
  std::string out;
  std::string shard = "1/1";
  int threads = 0;
  bool check = false;
  bool json = false;
};

void RunSweep(const SweepOptions& options) {
  if (options.db.empty() && !options.check) Refuse("give --db FILE for the trials, or --check to only read the sweep");
  const experiments::Shard shard = experiments::Shard::Parse(options.shard);
  const experiments::Sweep sweep = experiments::ReadSweep(options.file);
  if (!sweep.warning.empty()) spdlog::warn("{}", sweep.warning);
  const size_t count = shard.SizeOf(sweep.size());
  const auto job_at = [&](size_t place) { return sweep.At(shard.TrialAt(place)); };
  nlohmann::ordered_json json{{"experiment", sweep.name}, {"trials", count}};
  std::string text =
      fmt::format("Sweep '{}'{}: {} trials", sweep.name, shard.count > 1 ? ", shard " + options.shard : "", count);
  if (options.check) {
    int64_t states = 0;
    for (size_t place = 0; place < count; ++place) {
      states += (experiments::GameOf(job_at(place).setting).steps() + 1) * static_cast<int64_t>(sweep.seats);
    }
    constexpr int64_t kBytesPerStoredState = 32;
    json["states"] = states;
    text += fmt::format(", which will take about {} MB.\n", states * kBytesPerStoredState / 1'000'000 + 1);
  } else {
    store::Writer writer(options.db);
    const experiments::BatchResult result = RunJobs(writer, count, sweep.seats, job_at, options.threads, options.out);
    json["simulated"] = result.simulated;
    json["already_stored"] = result.already_stored;
    text += fmt::format(" in {}, of which {} are new.\n", options.db, result.simulated);
  }
  (options.out == "-" ? std::cerr : std::cout) << (options.json ? JsonLine(json) : text);
}

}  // namespace

void AddSweepCommand(CLI::App& app) {
  const auto options = std::make_shared<SweepOptions>();
  CLI::App& command = *app.add_subcommand("sweep", "Simulate every combination of the settings in a TOML file");
  command.footer(
      "Examples (docs/examples/sweep.toml explains the file):\n"
      "  mirrorlab sweep sweep.toml --db sweep.db --out results.csv\n"
      "  mirrorlab sweep sweep.toml --shard 3/8 --db part3.db --out part3.csv\n"
      "After Ctrl-C, the same command goes on where it stopped.");
  command.add_option("file", options->file, "The sweep")->type_name("FILE")->required();
  command.add_option("--db", options->db, "The database for the trials and their metrics")->type_name("FILE");
  command.add_option("--out", options->out, "Also write a CSV table, with a row for each trial")->type_name("FILE");
  command.add_option("--shard", options->shard, "Run only part I of N, with I from 1")->type_name("I/N");
  command.add_option("--threads", options->threads, "How many simulations at once (default: one for each core)")
      ->type_name("N")
      ->check(CLI::Range(1, 1024));
  command.add_flag("--check", options->check, "Only check the file and count its trials");
  command.add_flag("--json", options->json, "Print JSON");
  command.callback([options] { RunSweep(*options); });
}

}  // namespace mirrorlab::cli
