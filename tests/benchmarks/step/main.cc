// Times whole steps, as a server takes them: the human's estimate, the signature, the solver and its error estimate.
// Usage: step_benchmark PARTNER SIGNATURE FIRST SECOND. Prints lines of a name and nanoseconds.
#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <exception>
#include <limits>
#include <string>
#include <vector>

#include "common/base/clock.h"
#include "common/experiments/sources.h"
#include "common/model/presets.h"

namespace {

using mirrorlab::experiments::Setting;
using mirrorlab::experiments::Source;

Setting SettingOf(const std::string& preset_name, const std::vector<Source>& sources, double duration_s) {
  const mirrorlab::model::Preset& preset = mirrorlab::model::FindPreset(preset_name);
  Setting setting{sources, {}, preset.period_ns, mirrorlab::ToNanoseconds(duration_s), "ring"};
  for (const Source& source : sources) {
    if (source.signature) setting.players.push_back(preset.player(static_cast<int>(setting.players.size())));
  }
  return setting;
}

/// CPU time a step, over whole trials, without setting them up.
double MeanNs(const Setting& setting, int trials) {
  std::clock_t spent = 0;
  int64_t steps = 0;
  for (int trial = 0; trial < trials; ++trial) {
    mirrorlab::experiments::PlayThrough(setting, [&](const mirrorlab::model::Play& play) {
      if (play.boundary().step == 0) spent -= std::clock();
      if (!play.finished()) return;
      spent += std::clock();
      steps += play.boundary().step;
    });
  }
  return static_cast<double>(spent) * 1e9 / CLOCKS_PER_SEC / static_cast<double>(steps);
}

/// The slowest step, with the clock's own cost. Each counts with its best of several runs, to leave out interruptions.
int64_t WorstNs(const Setting& setting) {
  std::vector<int64_t> best_ns(GameOf(setting).steps(), std::numeric_limits<int64_t>::max());
  for (int run = 0; run < 10; ++run) {
    int64_t previous_ns = 0;
    mirrorlab::experiments::PlayThrough(setting, [&](const mirrorlab::model::Play& play) {
      const int64_t now_ns = mirrorlab::MonotonicNs();
      const int64_t step = play.boundary().step;
      if (step > 0) best_ns[step - 1] = std::min(best_ns[step - 1], now_ns - previous_ns);
      previous_ns = now_ns;
    });
  }
  return std::ranges::max(best_ns);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 5) return 2;
  const auto signature = [&](int i) { return mirrorlab::experiments::SignatureSource(argv[i], {}); };
  const Source partner = mirrorlab::experiments::RecordingSources(argv[1], {}).front();
  const std::vector pair{signature(3), signature(4)};
  for (const auto& [name, setting] : {std::pair{"avatar", SettingOf("improviser", {partner, signature(2)}, 59.84)},
                                      std::pair{"coupled", SettingOf("dyad1", pair, 59.84)}}) {
    fmt::print("{0}_mean {1}\n{0}_worst {2}\n", name, MeanNs(setting, 200), WorstNs(setting));
  }
  for (const int count : {25, 256}) {
    std::vector<Source> ring(count);
    for (int i = 0; i < count; ++i) ring[i] = pair[i % 2];
    fmt::print("ring_{} {}\n", count, MeanNs(SettingOf("dyad1", ring, 20), 1));
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
