#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "common/model/game.h"
#include "common/model/play.h"
#include "common/model/presets.h"

namespace mirrorlab::model {

/// Moves some of a game's virtual players, which have to be solved together. What it computes depends only on the
/// game and on the boundary that it is given: that is what lets a Play resume anywhere.
class Mover {
 public:
  virtual ~Mover() = default;

  /// The indices of its seats.
  [[nodiscard]] virtual std::span<const int> seats() const = 0;

  /// Writes its seats' states at time 0 into `to`, which has all seats. By default they rest at the centre.
  virtual void Start(std::span<SeatState> to) const {
    for (const int seat : seats()) to[seat] = {};
  }

  /// Writes its seats' states one period after `from` into `to`, which has all seats.
  /// @throws std::runtime_error if the step cannot be solved.
  virtual void Step(const Boundary& from, std::span<SeatState> to) = 0;

  /// Prepares Within for the step that starts at `from`. It holds until the next call of anything but Within.
  /// @throws std::runtime_error as Step does.
  virtual void Trace(const Boundary& from) = 0;
  /// The state of seats()[member].
  [[nodiscard]] virtual SeatState Within(int member, double since_s) const = 0;

  /// What Step costs, counted and not timed, in units of about 0.1 ns of a current core. Anything above `limit` may
  /// be cut short, and a step that fails costs more than the limit.
  [[nodiscard]] virtual int64_t Work(const Boundary& from, int64_t limit) = 0;
};

/// A kind of virtual player. docs/new-player.md shows how to add one.
struct Law {
  std::string_view name;
  bool needs_signature = false;
  std::vector<Preset> presets;
  /// @throws std::invalid_argument naming the parameter, its value and the rule.
  void (*check)(const Player& player) = nullptr;
  /// Movers for the given seats, which are all those of this law. `game` outlives them.
  std::vector<std::unique_ptr<Mover>> (*make_movers)(const Game& game, const std::vector<int>& seats) = nullptr;
};

const std::vector<Law>& Laws();

/// @throws std::invalid_argument listing the laws.
const Law& FindLaw(std::string_view name);

/// Movers for all of a game's virtual players. `game` must outlive them.
std::vector<std::unique_ptr<Mover>> MakeMovers(const Game& game);

}  // namespace mirrorlab::model
