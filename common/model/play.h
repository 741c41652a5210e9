#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "common/model/game.h"
#include "common/model/sample.h"

namespace mirrorlab::model {

/// A virtual player's x and v, or the estimates r_k and r_v of a human's.
struct SeatState {
  double x = 0.0;
  double v_per_s = 0.0;
  bool held = false;               ///< A human whose hand was lost, so that x is the last position known.
  bool gone = false;               ///< A human who was given up. They are held, and count in no one's mean.
  std::array<double, 2> memory{};  ///< What else a law carries from step to step, such as adaptive gains.
  bool operator==(const SeatState&) const = default;
};

/// How a hidden seat is taken to move: on in its direction, and slowing down.
SeatState Coast(const SeatState& state, int64_t elapsed_ns);

/// All seats at t = step * period. It determines the whole of the step that starts there.
struct Boundary {
  int64_t step = 0;
  std::vector<SeatState> seats;
  bool operator==(const Boundary&) const = default;
};

/// A game in progress: samples go in and boundaries come out. The server, the display, `simulate` and `verify` all
/// use it, which is why they agree. One thread at a time.
class Play {
 public:
  /// @pre Validate(game, ...) passes.
  explicit Play(Game game);
  Play(Play&&) noexcept;
  Play& operator=(Play&&) noexcept;
  ~Play();

  /// Adds a human's sample. Those that no later boundary needs are dropped as the game advances.
  /// @pre Times increase for each seat.
  void Add(int seat_index, const Sample& sample);

  /// Sets a human's Seat::given_up_step. @pre That boundary is still to come.
  void GiveUp(int seat_index, int64_t step);

  /// Moves to the next boundary (the first call: to boundary 0), if every human who is not given up has a sample at
  /// or after its time. False if one has not, or after the last boundary.
  /// @throws std::runtime_error if a step cannot be solved to its tolerance.
  bool Advance();

  /// Continues from a boundary that was computed elsewhere, and forgets all samples. The next boundary needs each
  /// human's samples from the last one at or before its time.
  void Resume(const Boundary& boundary);

  /// The latest boundary. Its step is -1 before the first.
  [[nodiscard]] const Boundary& boundary() const;
  [[nodiscard]] bool finished() const;
  [[nodiscard]] const Game& game() const;

  /// A virtual player's state `since_s` after the latest boundary, from 0 to one period. The last boundary has a
  /// step too, which covers what is left of the duration.
  /// @throws std::runtime_error as Advance does.
  [[nodiscard]] SeatState Within(int seat_index, double since_s);

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace mirrorlab::model
