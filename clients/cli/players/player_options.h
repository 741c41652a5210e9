#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/model/game.h"

namespace CLI {
class App;
}

namespace mirrorlab::cli {

/// The PLAYER options as typed. Each is given once for all virtual players, or once for each in order.
struct PlayerOptions {
  std::vector<std::string> presets;
  std::vector<std::string> weights;
  std::vector<std::string> hkb;
  std::vector<std::string> linear;
  std::vector<std::string> eta;
  std::vector<std::string> parameters;
  std::vector<std::string> period;

  [[nodiscard]] bool empty() const {
    return presets.empty() && weights.empty() && hkb.empty() && linear.empty() && eta.empty() && parameters.empty() &&
           period.empty();
  }
};

/// `options` must outlive the parsing.
void AddPlayerOptions(CLI::App& command, PlayerOptions& options);

/// Adds --virtual-players and --topology, for commands that seat a group.
struct GroupOptions {
  std::optional<int> virtual_players;
  std::string topology = "complete";
};
void AddGroupOptions(CLI::App& command, GroupOptions& options);

/// As --virtual-players says; or else one for each signature; or else one for each preset.
int CountPlayers(const GroupOptions& group, const std::vector<std::string>& signatures, const PlayerOptions& options);

/// Each player's signature, from those given once for all, once for each, or once for each that needs one. It is
/// empty for a player that is given none. @throws std::invalid_argument
std::vector<std::string> DealSignatures(const std::vector<std::string>& given,
                                        const std::vector<model::Player>& players);

struct ResolvedPlayers {
  std::vector<model::Player> players;
  int64_t period_ns = 0;
};

/// Starts `count` players from their presets, and applies the other options. model::Validate checks the values.
/// @throws std::invalid_argument naming the option.
ResolvedPlayers ResolvePlayers(const PlayerOptions& options, int count, const std::string& default_preset);

}  // namespace mirrorlab::cli
