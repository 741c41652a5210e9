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
/// "optimal" has theta_p, theta_sigma, theta_v and eta, and either alpha, beta, gamma and omega (HKB) or a and b.
struct Player {
  std::string law = "optimal";
  std::map<std::string, double> parameters;
  bool operator==(const Player&) const = default;
};

struct Seat {
  std::optional<Player> player;                ///< Empty for a human.
  std::shared_ptr<const Signature> signature;  ///< A virtual player's.
  std::vector<int> sees;                       ///< Indices, from 0, of the seats that this one sees.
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

enum class Pace { kLive, kSimulated };

/// Checks every setting and limit. A live game must also be quick enough to solve in real time.
/// @throws std::invalid_argument naming the seat, the setting, its value and the rule.
void Validate(const Game& game, Pace pace);

/// A user's period or duration, ready for a Game. @throws std::invalid_argument for NaN, zero or less, or a huge value.
int64_t CheckedNanoseconds(double time_s, std::string_view name);

}  // namespace mirrorlab::model
