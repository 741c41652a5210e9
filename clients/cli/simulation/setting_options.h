#pragma once

#include <optional>
#include <string>

#include "clients/cli/players/player_options.h"
#include "common/experiments/simulation.h"
#include "common/formats/table.h"

namespace mirrorlab::cli {

/// The options that `simulate`, `design` and `fit` share.
struct SettingOptions {
  PlayerOptions players;
  std::optional<double> duration_s;
  formats::TableOptions table;
  std::optional<double> signature_range;
  std::string signature_column;

  /// A Setting without its sources.
  [[nodiscard]] experiments::Setting Resolve(int virtual_players, const std::string& default_preset) const;

  /// How to read the signatures. Where the command also reads recordings, `table` describes only those.
  [[nodiscard]] formats::TableOptions SignatureTable(bool beside_recordings) const;
};

/// `recording_option` is the command's option for recordings. `options` must outlive the parsing.
void AddSettingOptions(CLI::App& command, SettingOptions& options, const std::string& recording_option);

}  // namespace mirrorlab::cli
