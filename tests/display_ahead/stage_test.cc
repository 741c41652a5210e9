#include "clients/display/ahead/stage.h"

#include <gtest/gtest.h>

#include "common/base/units.h"
#include "common/model/presets.h"
#include "common/model/synthetic.h"

namespace mirrorlab::display {
namespace {

constexpr int64_t kRefreshNs = 16'666'667;

/// A display beside a server, on a simulated clock.
class StageTest : public testing::Test {
 protected:
  struct Link {
    int64_t round_trip_ns = 0;
    int64_t down_from_ns = 0, down_until_ns = 0;
    bool ahead = true;
    double surprise = 0;  ///< Added to the samples that the server has from 5 s on, unknown to the display.
  };
  struct Seen {
    double largest_error = 0, last_error = 0, largest_extra_move = 0;
  };

  Seen Watch(const Link& link) {
    model::Play server(game_);
    for (const model::Sample& sample : samples_)
      server.Add(0, {sample.t_ns, sample.x + (sample.t_ns > 5 * kSecondNs ? link.surprise : 0)});
    model::Game told = game_;
    if (told.seats.size() > 2) {  // A third seat is a human whom this display may not see.
      for (const model::Sample& sample : model::SyntheticMovement(3).Samples(12)) server.Add(2, sample);
      told.seats[2] = {.hidden = true};
    }
    std::vector<model::Boundary> boundaries;
    while (server.Advance()) boundaries.push_back(server.boundary());

    Stage stage(told, 0, 0);
    Seen seen;
    size_t next_sample = 0;
    int64_t next_step = 0;
    double last_error = 0;
    for (int64_t t_ns = 0; t_ns < game_.duration_ns; t_ns += kRefreshNs) {
      // A frame is drawn 5 ms before it is seen.
      while (samples_[next_sample].t_ns <= t_ns - 5 * kMillisecondNs) stage.AddSample(0, samples_[next_sample++]);
      const bool down = t_ns > link.down_from_ns && t_ns < link.down_until_ns;
      while (!down && next_step * game_.period_ns + link.round_trip_ns < t_ns - 5 * kMillisecondNs) {
        model::Boundary sent = boundaries[next_step++];
        for (size_t i = 0; i < sent.seats.size(); ++i) {
          if (told.seats[i].hidden) sent.seats[i] = {};
        }
        stage.AddBoundary(sent);
      }
      server.Resume(boundaries[t_ns / game_.period_ns]);
      const double error = stage.At(t_ns, link.ahead).at(1).x - server.Within(1, ToSeconds(t_ns % game_.period_ns)).x;
      seen = {std::max(seen.largest_error, std::abs(error)), std::abs(error),
              std::max(seen.largest_extra_move, std::abs(error - last_error))};
      last_error = error;
    }
    return seen;
  }

  model::Game game_{40 * kMillisecondNs,
                    12 * kSecondNs,
                    {{.sees = {1}},
                     {model::FindPreset("improviser").player(0),
                      std::make_shared<model::Signature>(model::SyntheticMovement(1).ToSignature(12)),
                      {0}}}};
  std::vector<model::Sample> samples_ = model::SyntheticMovement(2).Samples(12);
};

TEST_F(StageTest, ThePlayerIsDrawnWhereTheServerWillComputeItThroughDelayAndAnOutage) {
  // A tenth of a pixel on a 1,000-pixel track. All of it comes from guessing a step's sample.
  EXPECT_LT(Watch({}).largest_error, 1e-4);
  EXPECT_LT(Watch({300 * kMillisecondNs}).largest_error, 1e-4);
  EXPECT_LT(Watch({150 * kMillisecondNs, 2 * kSecondNs, 9 * kSecondNs}).largest_error, 1e-4);
  EXPECT_GT(Watch({.round_trip_ns = 150 * kMillisecondNs, .ahead = false}).largest_error, 0.02);
}

TEST_F(StageTest, EveryKindOfPlayerIsDrawnAhead) {
  for (const model::Preset& preset : model::Presets()) {
    game_.period_ns = preset.period_ns;
    game_.seats[1].player = preset.player(0);
    EXPECT_LT(Watch({300 * kMillisecondNs}).largest_error, 1e-3) << preset.name;
  }
}

TEST_F(StageTest, APlayerThatAlsoFollowsAHiddenSeatIsDrawnNearerThanWithoutRunningAhead) {
  game_.seats[1].sees = {0, 2};
  game_.seats.push_back({.sees = {1}});
  for (const int round_trip_ms : {50, 150, 300}) {
    const double ahead = Watch({round_trip_ms * kMillisecondNs}).largest_error;
    const double behind = Watch({.round_trip_ns = round_trip_ms * kMillisecondNs, .ahead = false}).largest_error;
    RecordProperty("ahead_and_behind_at_" + std::to_string(round_trip_ms),
                   testing::PrintToString(std::pair(ahead, behind)));
    EXPECT_LT(ahead, behind) << round_trip_ms;
  }
}

TEST_F(StageTest, ACorrectionFadesIn) {
  const Seen seen = Watch({.down_from_ns = 4 * kSecondNs, .down_until_ns = 9 * kSecondNs, .surprise = 0.02});
  EXPECT_GT(seen.largest_error, 0.015);
  EXPECT_LT(seen.largest_extra_move, 0.45 * seen.largest_error) << "the surprise itself takes three frames";
}

TEST_F(StageTest, APartnerIsDrawnAtThePresentationDelayOrAsNewAsWeHaveThem) {
  game_.seats[1] = {.sees = {0}};
  Stage stage(game_, 0, 100 * kMillisecondNs);
  EXPECT_TRUE(stage.At(0, true).at(1).lost);
  for (int i = 0; i <= 100; ++i) stage.AddSample(1, samples_[i]);
  const Dot delayed = stage.At(1005 * kMillisecondNs, true).at(1);
  EXPECT_EQ(delayed.age_ns, 100 * kMillisecondNs);
  EXPECT_DOUBLE_EQ(delayed.x, (samples_[90].x + samples_[91].x) / 2);
  EXPECT_EQ(stage.At(1300 * kMillisecondNs, true).at(1).age_ns, 300 * kMillisecondNs);
  EXPECT_TRUE(stage.At(3 * kSecondNs, true).at(1).lost);
}

}  // namespace
}  // namespace mirrorlab::display
