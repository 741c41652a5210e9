#include "clients/cli/simulation/dyad_options.h"

#include <spdlog/spdlog.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <stdexcept>
#include <utility>

#include "common/base/errors.h"
#include "common/exchange/inputs.h"
#include "common/experiments/sources.h"

namespace mirrorlab::cli {
namespace {

std::vector<experiments::Source> NamedSolos(const std::vector<std::string>& names, const DyadOptions& options,
                                            store::Reader* reader) {
  std::vector<experiments::Source> solos;
  for (const std::string& name : names) {
    const auto entry = reader == nullptr || exchange::NamesFile(name) ? std::nullopt : reader->FindSignature(name);
    if (!entry) {
      solos.push_back(experiments::SignatureSource(name, options.setting.SignatureTable(!options.joints.empty())));
      continue;
    }
    const bool synthetic = reader->HasTrial(entry->trial_id) && reader->LoadTrial(entry->trial_id).synthetic;
    solos.push_back({name, entry->participant, synthetic, reader->LoadSignature(entry->signature_id)});
  }
  return solos;
}

/// A dyad as the database has it, with whatever the options give in place of its own solos and joint trials.
experiments::Dyad OneDyad(const std::string& name, const DyadOptions& options, store::Reader* reader) {
  experiments::Dyad dyad{name};
  if (reader != nullptr && !name.empty()) dyad = experiments::LoadDyad(*reader, name, options.simulated);
  if (!options.first.empty()) {
    dyad.solos = {NamedSolos(options.first, options, reader), NamedSolos(options.second, options, reader)};
  }
  if (!options.joints.empty()) dyad.joints.clear();
  for (const std::string& file : options.joints) {
    const std::vector<experiments::Source> people = experiments::RecordingSources(file, options.setting.table);
    if (people.size() != 2) {
      Refuse("{} has {} column(s) of positions, but a joint trial has 2; --column picks them", file, people.size());
    }
    dyad.joints.push_back({file, {people[0].recording->Samples(), people[1].recording->Samples()}});
  }
  if (const std::string why = experiments::WhyIncomplete(dyad); !why.empty()) Refuse("{}", why);
  if (name.empty()) dyad.name = dyad.solos[0].front().name + "-" + dyad.solos[1].front().name;
  for (const std::string& warning : dyad.warnings) spdlog::warn("{}", warning);
  return dyad;
}

}  // namespace

void AddDyadOptions(CLI::App& command, DyadOptions& options) {
  command.add_option("--dyad", options.names, "A dyad of the database (default: all), or a name for the one given")
      ->type_name("NAME");
  auto* first = command.add_option("--first", options.first, "The first person's solos: files or library signatures");
  auto* second = command.add_option("--second", options.second, "The second person's solos");
  first->type_name("FILE|NAME")->needs(second);
  second->type_name("FILE|NAME")->needs(first);
  command.add_option("--joint", options.joints, "Their joint trials, as files with both positions")->type_name("FILE");
  command.add_option("--threads", options.threads, "How many simulations at once (default: one for each core)")
      ->type_name("N")
      ->check(CLI::Range(1, 1024));
  command.add_flag("--json", options.json, "Print JSON");
  AddSettingOptions(command, options.setting, "--joint");
}

std::vector<experiments::Dyad> FindDyads(const DyadOptions& options, store::Reader* reader) {
  if (reader == nullptr && options.first.empty()) Refuse("give the solos with --first and --second, or give --db");
  const bool given = !options.first.empty() || !options.joints.empty();
  if (given && (options.names.size() > 1 || (options.names.empty() && options.first.empty()))) {
    Refuse("files describe one dyad: name it with one --dyad");
  }
  if (given) return {OneDyad(options.names.empty() ? "" : options.names.front(), options, reader)};

  const std::vector<std::string> stored = experiments::ListDyads(*reader);
  std::vector<experiments::Dyad> dyads;
  std::vector<std::string> skipped;
  for (const std::string& name : options.names.empty() ? stored : options.names) {
    if (std::ranges::count(stored, name) == 0) Refuse("no trial in the database belongs to a dyad named '{}'", name);
    try {
      dyads.push_back(OneDyad(name, options, reader));
    } catch (const std::invalid_argument& error) {
      if (!options.names.empty()) throw;
      skipped.emplace_back(error.what());
    }
  }
  if (dyads.empty()) {
    Refuse("the database has no dyad with solos of two participants{}; import some, or give --first and --second",
           skipped.empty() ? "" : " (" + skipped.front() + ")");
  }
  for (const std::string& why : skipped) spdlog::warn("skipped: {}", why);
  return dyads;
}

}  // namespace mirrorlab::cli
