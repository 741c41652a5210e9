#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/base/units.h"
#include "common/model/signature.h"

namespace mirrorlab::model {

inline constexpr int64_t kShortestPeriodNs = kMillisecondNs;
inline constexpr int64_t kLongestPeriodNs = 200 * kMillisecondNs;
inline constexpr int64_t kLongestLiveNs = 3600 * kSecondNs;
inline constexpr int64_t kLongestSimulatedNs = 24 * kLongestLiveNs;
inline constexpr int kMostLiveSeats = 32;
inline constexpr int kMostSimulatedSeats = 256;

/// A virtual player as the protocol and the database hold it: a law and its named parameters.
/// docs/players.md lists both.
struct Player {
  std::string law = "optimal";
  std::map<std::string, double> parameters;
  bool operator==(const Player&) const = default;
};

struct Seat {
  std::optional<Player> player;                ///< Empty for a human.
  std::shared_ptr<const Signature> signature;  ///< A virtual player's.
  std::vector<int> sees;                       ///< Indices, from 0, of the seats that this one sees.
  /// A human who dropped out: from this boundary on, no step waits for them or follows them.
  std::optional<int64_t> given_up_step;
  /// Only in a display's copy of a game: a seat of which it is told nothing. It coasts from where Resume put it.
  bool hidden = false;
};

/// Everything besides the humans' samples that determines a trial.
struct Game {
  int64_t period_ns = 0;
  int64_t duration_ns = 0;
  std::vector<Seat> seats;

  /// Whole steps within the duration. Boundaries are numbered from 0 to this.
  [[nodiscard]] int64_t steps() const { return duration_ns / period_ns; }
};

/// The seats that `index` sees when each of `count` seats sees all the others.
std::vector<int> AllBut(int index, int count);

/// @throws std::invalid_argument listing the laws, if the player's is none of them.
bool NeedsSignature(const Player& player);

enum class Pace { kLive, kSimulated };

/// Checks every setting and limit. A live game must also be quick enough to solve in real time.
/// @throws std::invalid_argument naming the seat, the setting, its value and the rule.
void Validate(const Game& game, Pace pace);

/// A user's period or duration, ready for a Game. @throws std::invalid_argument for NaN, zero or less, or a huge value.
int64_t CheckedNanoseconds(double time_s, std::string_view name);

}  // namespace mirrorlab::model
