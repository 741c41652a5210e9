// Two published players each meet a synthetic hand. Prints how far from it they stay.

#include <cstdio>
#include <memory>
#include <vector>

#include "common/analysis/metrics.h"
#include "common/model/play.h"
#include "common/model/presets.h"
#include "common/model/synthetic.h"

int main() {
  using namespace mirrorlab;
  constexpr int kDurationS = 20;
  const std::vector<model::Sample> hand = model::SyntheticMovement(1).Samples(kDurationS);
  const auto signature = std::make_shared<model::Signature>(model::SyntheticMovement(2).ToSignature(kDurationS));

  for (const char* name : {"follower", "leader"}) {
    const model::Preset& preset = model::FindPreset(name);
    const model::Game game{.period_ns = preset.period_ns,
                           .duration_ns = kDurationS * kSecondNs,
                           .seats = {{.sees = {1}}, {.player = preset.player(0), .signature = signature, .sees = {0}}}};
    model::Validate(game, model::Pace::kSimulated);

    model::Play play(game);
    std::vector<model::Sample> player;
    for (const model::Sample& sample : hand) {
      play.Add(0, sample);
      while (play.Advance()) player.push_back({play.boundary().step * game.period_ns, play.boundary().seats[1].x});
    }
    const analysis::Metric error = analysis::Measure(std::vector{hand, player}).Find("rms_position_error");
    if (!error.value) return 1;
    std::printf("%s %.4f\n", name, *error.value);
  }
}
