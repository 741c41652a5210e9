#pragma once

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include "common/analysis/resample.h"

/// Synthetic movement whose truth is known.
namespace mirrorlab::test {

using Path = std::function<double(double t_s)>;

/// A hand-like sum of sines from 0.1 to 0.9 Hz, `delay_s` late.
inline Path Wander(unsigned seed, double delay_s = 0.0) {
  std::mt19937 random(seed);
  std::uniform_real_distribution frequency_hz(0.1, 0.9);
  std::uniform_real_distribution phase_rad(0.0, 2 * std::numbers::pi);
  std::array<std::array<double, 2>, 8> sines{};
  for (auto& sine : sines) sine = {2 * std::numbers::pi * frequency_hz(random), phase_rad(random)};
  return [=](double t_s) {
    double x = 0.0;
    for (const auto& [omega, phase] : sines) x += 0.06 * std::sin(omega * (t_s - delay_s) + phase);
    return x;
  };
}

inline Path Sine(double frequency_hz, double phase_rad = 0.0) {
  return [=](double t_s) { return 0.3 * std::sin(2 * std::numbers::pi * frequency_hz * t_s + phase_rad); };
}

inline analysis::Movement Sampled(const Path& path, double duration_s, int64_t interval_ns = analysis::kIntervalNs) {
  analysis::Movement movement;
  for (int64_t t_ns = 0; t_ns <= ToNanoseconds(duration_s); t_ns += interval_ns) {
    movement.push_back({t_ns, path(ToSeconds(t_ns))});
  }
  return movement;
}

/// With the hand lost strictly between two times.
inline analysis::Movement Losing(analysis::Movement movement, double from_s, double to_s) {
  for (model::Sample& sample : movement) {
    if (sample.t_ns > ToNanoseconds(from_s) && sample.t_ns < ToNanoseconds(to_s)) sample = {sample.t_ns, 9.0, true};
  }
  return movement;
}

/// The table t,x1,x2,... of players that share their stamps.
inline std::string AsCsv(const std::vector<analysis::Movement>& players) {
  std::string text = "t";
  for (size_t seat = 1; seat <= players.size(); ++seat) text += fmt::format(",x{}", seat);
  for (size_t i = 0; i < players[0].size(); ++i) {
    text += fmt::format("\n{}", ToSeconds(players[0][i].t_ns));
    for (const analysis::Movement& player : players) text += fmt::format(",{}", player[i].lost ? NAN : player[i].x);
  }
  return text + "\n";
}

}  // namespace mirrorlab::test
