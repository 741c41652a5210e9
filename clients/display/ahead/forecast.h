#pragma once

#include "clients/display/ahead/trail.h"
#include "clients/display/ahead/unseen.h"
#include "common/model/play.h"

namespace mirrorlab::display {

/// Where the server will compute the virtual players to be. It starts from the server's latest boundary and takes the
/// steps since with the same library and the same samples. For the few milliseconds in which a step has begun and its
/// sample has not come, it guesses that sample. Whatever news changes is faded in, so that it never shows as a jump.
class Forecast {
 public:
  /// A correction decays with this time constant.
  static constexpr double kFadeS = 0.1;

  /// @pre The game is valid and has a virtual player.
  explicit Forecast(const model::Game& game);

  void AddSample(int seat_index, const model::Sample& sample);
  void AddBoundary(model::Boundary boundary);

  /// The positions to draw, by seat; a human's means nothing. @pre Times do not decrease.
  const std::vector<double>& At(int64_t t_ns);

  /// The server's own boundaries determine the motion up to here.
  [[nodiscard]] int64_t confirmed_until_ns() const { return (newest_step_ + 1) * sure_.game().period_ns; }

 private:
  /// Updates `exact_` from all that is known.
  void Compute(int64_t t_ns);
  model::Play& Guess(int64_t t_ns);
  void Restart(model::Play& play, const model::Boundary& boundary);

  model::Play sure_;   ///< Has only real samples.
  model::Play guess_;  ///< Continues it with extrapolated ones.
  Unseen unseen_;
  std::vector<Trail> trails_;
  std::deque<model::Boundary> from_server_;  ///< Not reached yet.
  int64_t newest_step_ = -1;
  std::optional<int64_t> last_t_ns_;
  std::vector<double> exact_;
  std::vector<double> fading_;
  std::vector<double> drawn_;
};

}  // namespace mirrorlab::display
