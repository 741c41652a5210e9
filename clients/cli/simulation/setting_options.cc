#include "clients/cli/simulation/setting_options.h"

#include <CLI/CLI.hpp>
#include <utility>

#include "clients/cli/table_options/table_options.h"

namespace mirrorlab::cli {

experiments::Setting SettingOptions::Resolve(int virtual_players, const std::string& default_preset) const {
  ResolvedPlayers resolved = ResolvePlayers(players, virtual_players, default_preset);
  experiments::Setting setting{.players = std::move(resolved.players), .period_ns = resolved.period_ns};
  if (duration_s) setting.duration_ns = model::CheckedNanoseconds(*duration_s, "--duration");
  return setting;
}

formats::TableOptions SettingOptions::SignatureTable(bool beside_recordings) const {
  formats::TableOptions options = beside_recordings ? formats::TableOptions{} : table;
  if (signature_range) options.range = *signature_range;
  if (!signature_column.empty()) options.columns = {signature_column};
  return options;
}

void AddSettingOptions(CLI::App& command, SettingOptions& options, const std::string& recording_option) {
  command.add_option("--duration", options.duration_s, "Seconds to simulate (default: as long as the shortest input)")
      ->type_name("S");
  AddPlayerOptions(command, options.players);
  AddTableOptions(command, options.table);
  const std::string group = "Reading signatures (with " + recording_option + ", the options above are for it alone)";
  command.add_option("--signature-range", options.signature_range, "The track's length in the signatures' unit")
      ->type_name("L")
      ->group(group);
  command.add_option("--signature-column", options.signature_column, "The signatures' position column")
      ->type_name("NAME")
      ->group(group);
}

}  // namespace mirrorlab::cli
