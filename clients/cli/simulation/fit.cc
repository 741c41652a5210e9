#include "common/experiments/fit.h"

#include <spdlog/spdlog.h>

#include <CLI/CLI.hpp>
#include <array>
#include <cmath>
#include <iostream>
#include <memory>
#include <optional>

#include "clients/cli/simulation/commands.h"
#include "clients/cli/simulation/dyad_options.h"
#include "clients/cli/simulation/json_text.h"
#include "clients/cli/simulation/progress_bar.h"
#include "common/base/errors.h"

namespace mirrorlab::cli {
namespace {

constexpr std::array kWeightNames{"theta_p", "theta_sigma", "theta_v"};
constexpr double kGoodMismatch = 0.05;

struct FitCommandOptions {
  std::string db;
  int evaluations = experiments::FitOptions{}.most_evaluations;
  DyadOptions dyads;
};

/// Rounded so that they still sum to 1.
std::string WeightsOption(const model::Weights& weights) {
  const double theta_p = std::round(weights[0] * 1e4);
  const double theta_sigma = std::round(weights[1] * 1e4);
  return fmt::format("--weights {},{},{}", theta_p / 1e4, theta_sigma / 1e4, (1e4 - theta_p - theta_sigma) / 1e4);
}

std::string FitText(const experiments::Dyad& dyad, const experiments::FitResult& fit) {
  std::string text =
      fmt::format("Dyad {}: {} by {} solos, {} joint trial(s), {} evaluations\n  {:22}{:>10}{:>10}{:>12}\n", dyad.name,
                  dyad.solos[0].size(), dyad.solos[1].size(), fit.joint_trials, fit.evaluations, "", "observed",
                  "fitted", "difference");
  for (size_t m = 0; m < fit.observed.size(); ++m) {
    text += fmt::format("  {:22}{:10.4f}{:10.4f}{:+11.1f}%\n", experiments::kFittedMetrics[m], fit.observed[m],
                        fit.fitted[m], 100 * (fit.fitted[m] / fit.observed[m] - 1));
  }
  text += fit.worst_mismatch <= kGoodMismatch
              ? "  Every metric is matched within 5%.\n"
              : "  No weights that were tried match every metric within 5%, so the errors below are too hopeful.\n";
  for (int player = 0; player < 2; ++player) {
    const auto add = [&](const char* name, double value, double error) {
      text += fmt::format("  player {} {:16}{:7.3f} +- {:.3f}{}\n", player + 1, name, value, error,
                          error > experiments::kLargestDeterminedError ? "  not determined by this data" : "");
    };
    for (size_t w = 0; w < kWeightNames.size(); ++w)
      add(kWeightNames[w], fit.weights[player][w], fit.standard_errors[player][w]);
    add("signature share", fit.signature_shares[player], fit.signature_share_errors[player]);
  }
  text += "  The signature share is theta_sigma/(theta_sigma + theta_v).\n";
  return text +
         fmt::format("  To simulate them: {} {}\n", WeightsOption(fit.weights[0]), WeightsOption(fit.weights[1]));
}

nlohmann::ordered_json FitJson(const experiments::Dyad& dyad, const experiments::FitResult& fit) {
  nlohmann::ordered_json json{{"dyad", dyad.name},
                              {"weights", fit.weights},
                              {"standard_errors", fit.standard_errors},
                              {"signature_shares", fit.signature_shares},
                              {"signature_share_errors", fit.signature_share_errors},
                              {"undetermined", nlohmann::ordered_json::array()},
                              {"worst_mismatch", fit.worst_mismatch},
                              {"joint_trials", fit.joint_trials},
                              {"evaluations", fit.evaluations},
                              {"warnings", fit.warnings}};
  for (int player = 0; player < 2; ++player) {
    for (size_t w = 0; w < kWeightNames.size(); ++w) {
      if (fit.standard_errors[player][w] <= experiments::kLargestDeterminedError) continue;
      json["undetermined"].push_back(fmt::format("{}_{}", kWeightNames[w], player + 1));
    }
  }
  for (size_t m = 0; m < fit.observed.size(); ++m) {
    json["metrics"][std::string(experiments::kFittedMetrics[m])] = {
        {"observed", fit.observed[m]}, {"fitted", fit.fitted[m]}, {"relative_error", fit.metric_errors[m]}};
  }
  return json;
}

experiments::FitResult FitWithProgress(const experiments::Dyad& dyad, const FitCommandOptions& options) {
  ProgressBar bar(options.evaluations, "evaluations at most");
  return experiments::Fit(dyad, {options.dyads.setting.Resolve(2, "dyad1"), options.evaluations, options.dyads.threads,
                                 [&](int done) { bar.Show(done); }});
}

void RunFit(const FitCommandOptions& options) {
  std::optional<store::Reader> reader;
  if (!options.db.empty()) reader.emplace(options.db);
  const std::vector<experiments::Dyad> dyads = FindDyads(options.dyads, reader ? &*reader : nullptr);
  nlohmann::ordered_json results = nlohmann::ordered_json::array();
  for (const experiments::Dyad& dyad : dyads) {
    if (dyad.joints.empty()) {
      if (dyads.size() > 1) spdlog::warn("skipped: dyad {} has no joint trial", dyad.name);
      continue;
    }
    const experiments::FitResult fit = FitWithProgress(dyad, options);
    for (const std::string& warning : fit.warnings) spdlog::warn("dyad {}: {}", dyad.name, warning);
    if (!options.dyads.json) std::cout << (results.empty() ? "" : "\n") << FitText(dyad, fit) << std::flush;
    results.push_back(FitJson(dyad, fit));
  }
  if (results.empty()) Refuse("there is no joint trial of two humans to fit; give --joint FILE, or try --simulated");
  if (options.dyads.json) std::cout << JsonLine(results);
}

}  // namespace

void AddFitCommand(CLI::App& app) {
  const auto options = std::make_shared<FitCommandOptions>();
  CLI::App& command = *app.add_subcommand("fit", "Find the weights whose simulations best match a dyad's joint trials");
  command.footer(
      "Examples:\n"
      "  mirrorlab fit --db lab.db --dyad dyad3\n"
      "  mirrorlab fit --first a1.csv a2.csv --second b1.csv b2.csv --joint ab1.csv ab2.csv");
  auto* db = command.add_option("--db", options->db, "The database that holds the dyads")->type_name("FILE");
  command.add_flag("--simulated", options->dyads.simulated, "Fit the dyad's simulated trials, to see what comes back")
      ->needs(db);
  command.add_option("--evaluations", options->evaluations, "The most sets of weights to search (default 300)")
      ->type_name("N")
      ->check(CLI::Range(30, 1'000'000));
  AddDyadOptions(command, options->dyads);
  command.callback([options] { RunFit(*options); });
}

}  // namespace mirrorlab::cli
