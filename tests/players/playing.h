#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "common/model/play.h"
#include "tests/model/fixtures.h"

namespace mirrorlab::model {

/// At 100 Hz, through the duration's end.
inline std::vector<Sample> SamplesOf(const std::function<double(double)>& x_at, int64_t duration_ns) {
  std::vector<Sample> samples;
  for (int64_t t_ns = 0; t_ns <= duration_ns; t_ns += 10 * kMillisecondNs) {
    samples.push_back({t_ns, x_at(ToSeconds(t_ns))});
  }
  return samples;
}

/// Every boundary that the samples reach. The humans take the lists in order.
inline std::vector<Boundary> BoundariesOf(const Game& game, const std::vector<std::vector<Sample>>& hands) {
  Validate(game, Pace::kLive);
  Play play(game);
  auto hand = hands.begin();
  for (int i = 0; i < std::ssize(game.seats); ++i) {
    if (game.seats[i].player) continue;
    for (const Sample& sample : *hand++) play.Add(i, sample);
  }
  std::vector<Boundary> boundaries;
  while (play.Advance()) boundaries.push_back(play.boundary());
  return boundaries;
}

/// A preset's name as GoogleTest allows it.
inline std::string TestName(std::string name) {
  std::ranges::replace(name, '-', '_');
  return name;
}

}  // namespace mirrorlab::model
