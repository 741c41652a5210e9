#include <CLI/CLI.hpp>
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <memory>

#include "clients/cli/simulation/commands.h"
#include "clients/cli/simulation/dyad_options.h"
#include "clients/cli/simulation/json_text.h"
#include "clients/cli/simulation/run_jobs.h"
#include "common/base/errors.h"
#include "common/experiments/comparison.h"

namespace mirrorlab::cli {
namespace {

struct DesignOptions {
  std::string db;
  std::string experiment = "design";
  std::string out;
  DyadOptions dyads;
};

std::string MedianAndRange(const std::vector<double>& values) {
  if (values.empty()) return "-";
  const analysis::Distribution spread(values);
  return fmt::format("{:6.3f} ({:.3f} to {:.3f})", spread.Quantile(0.5), spread.sorted().front(),
                     spread.sorted().back());
}

std::string ComparisonText(const experiments::Dyad& dyad, const experiments::Comparison& comparison, size_t simulated) {
  std::string text = fmt::format("Dyad {}: {} by {} solos\n  {:24}{:28}{}\n", dyad.name, dyad.solos[0].size(),
                                 dyad.solos[1].size(), "median (range)", fmt::format("{} simulated", simulated),
                                 fmt::format("{} human", dyad.joints.size()));
  for (const experiments::Comparison::Row& row : comparison.rows) {
    text += fmt::format("  {:24}{:28}{}\n", row.metric, MedianAndRange(row.simulated), MedianAndRange(row.human));
  }
  return text + fmt::format("  In {} of {} simulations the players' velocities are closer than their signatures.\n\n",
                            comparison.approached, simulated);
}

/// Reads without the right to write, so that a mistake leaves no new database behind.
std::vector<experiments::Dyad> DyadsToDesign(const DesignOptions& options) {
  if (!options.dyads.first.empty() && !std::filesystem::exists(options.db)) return FindDyads(options.dyads, nullptr);
  store::Reader reader(options.db);
  return FindDyads(options.dyads, &reader);
}

void RunDesign(const DesignOptions& options) {
  const experiments::Setting common = options.dyads.setting.Resolve(2, "dyad1");
  const std::vector<experiments::Dyad> dyads = DyadsToDesign(options);
  std::vector<experiments::Job> jobs;
  for (const experiments::Dyad& dyad : dyads) {
    int number = 0;
    for (const experiments::Setting& setting : experiments::Pairings(dyad, common)) {
      experiments::GameOf(setting);
      jobs.push_back({options.experiment, dyad.name, ++number, setting});
    }
  }
  store::Writer writer(options.db);
  const experiments::BatchResult result = RunJobs(
      writer, jobs.size(), 2, [&](size_t i) { return jobs[i]; }, options.dyads.threads, options.out);

  std::string text;
  nlohmann::ordered_json json{
      {"experiment", options.experiment}, {"simulated", result.simulated}, {"already_stored", result.already_stored}};
  auto next_id = result.trial_ids.begin();
  for (const experiments::Dyad& dyad : dyads) {
    const std::vector<std::string> ids(next_id, next_id + std::ssize(dyad.solos[0]) * std::ssize(dyad.solos[1]));
    next_id += std::ssize(ids);
    const experiments::Comparison comparison = experiments::Compare(writer.reader(), dyad, ids);
    text += ComparisonText(dyad, comparison, ids.size());
    nlohmann::ordered_json entry{{"dyad", dyad.name}, {"trials", ids}, {"approached", comparison.approached}};
    for (const experiments::Comparison::Row& row : comparison.rows) {
      entry["simulated"][row.metric] = row.simulated;
      entry["human"][row.metric] = row.human;
    }
    json["dyads"].push_back(entry);
  }
  text += fmt::format("Stored {} new trials in {} as experiment '{}'; {} were there already.\n", result.simulated,
                      options.db, options.experiment, result.already_stored);
  (options.out == "-" ? std::cerr : std::cout) << (options.dyads.json ? JsonLine(json) : text);
}

}  // namespace

void AddDesignCommand(CLI::App& app) {
  const auto options = std::make_shared<DesignOptions>();
  CLI::App& command =
      *app.add_subcommand("design", "The paper's design: simulate each solo of one person with each of the other's");
  command.footer(
      "Examples:\n"
      "  mirrorlab design --db lab.db\n"
      "  mirrorlab design --db new.db --first a1.csv a2.csv a3.csv --second b1.csv b2.csv b3.csv");
  command.add_option("--db", options->db, "The database that holds the dyads and takes the simulated trials")
      ->type_name("FILE")
      ->required();
  command.add_option("--experiment", options->experiment, "The label of the new trials (default: design)")
      ->type_name("NAME");
  command.add_option("--out", options->out, "Also write a CSV table, with a row for each trial")->type_name("FILE");
  AddDyadOptions(command, options->dyads);
  command.callback([options] { RunDesign(*options); });
}

}  // namespace mirrorlab::cli
