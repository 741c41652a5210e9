#pragma once

#include "clients/display/ahead/forecast.h"

namespace mirrorlab::display {

/// One seat as one frame draws it.
struct Dot {
  int seat_index = 0;
  double x = 0.0;
  std::optional<int64_t> age_ns;  ///< A human's.
  bool lost = false;
};

/// Where one display draws the seats of one trial.
class Stage {
 public:
  /// `own_index` is empty for a display that only watches.
  Stage(const model::Game& game, std::optional<int> own_index, int64_t presentation_delay_ns);

  /// Anything that does not fit the game is ignored.
  void AddSample(int seat_index, const model::Sample& sample);
  void AddBoundary(model::Boundary boundary);

  /// The own seat and those that it sees, at a trial time that does not decrease. Unless `ahead`, virtual players
  /// are drawn only as far as the server has computed them, and so about a round trip late.
  std::vector<Dot> At(int64_t t_ns, bool ahead);

 private:
  std::vector<bool> human_;
  std::optional<int> own_index_;
  std::vector<int> visible_;
  int64_t presentation_delay_ns_;
  std::vector<Trail> trails_;
  std::optional<Forecast> forecast_;
  std::optional<int64_t> last_t_ns_;
  int64_t shown_ns_ = 0;  ///< The time at which virtual players were last drawn.
};

}  // namespace mirrorlab::display
