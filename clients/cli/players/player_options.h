#pragma once

#include <cstdint>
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
  std::vector<std::string> period;

  [[nodiscard]] bool empty() const {
    return presets.empty() && weights.empty() && hkb.empty() && linear.empty() && eta.empty() && period.empty();
  }
};

/// `options` must outlive the parsing.
void AddPlayerOptions(CLI::App& command, PlayerOptions& options);

struct ResolvedPlayers {
  std::vector<model::Player> players;
  int64_t period_ns = 0;
};

/// Starts `count` players from their presets, and applies the other options. model::Validate checks the values.
/// @throws std::invalid_argument naming the option.
ResolvedPlayers ResolvePlayers(const PlayerOptions& options, int count, const std::string& default_preset);

}  // namespace mirrorlab::cli
