#include <gmock/gmock.h>

#include <cmath>

#include "clients/capture/feeds/calibration.h"
#include "clients/capture/feeds/replay_feed.h"
#include "common/base/units.h"
#include "tests/support/files.h"

namespace mirrorlab::capture {
namespace {

TEST(ReplayTest, ItInterpolatesButNeverAcrossALossOrAGap) {
  const std::vector<double> t_s = {0, 0.1, 0.2, 0.3, 0.6};
  const std::vector<double> values = {0, 1, NAN, 3, 4};
  const auto at = [&](int64_t t_ms) { return ReplayedValue(t_s, values, t_ms * kMillisecondNs); };
  EXPECT_EQ(at(50), 0.5);
  EXPECT_EQ(at(100), 1);
  EXPECT_EQ(at(300), 3);
  EXPECT_EQ(at(600), 4);
  for (const int64_t t_ms : {110, 200, 290, 400, 610}) EXPECT_FALSE(at(t_ms)) << t_ms;
}

/// A hand that wanders, rests at 150, is lost, and rests at -250.
class TwoRests final : public Feed {
 public:
  void Next(std::optional<int64_t>, std::vector<Stamped>& readings) override {
    ++count_;
    std::optional<double> raw = count_ < 50 ? 30.0 * count_ : count_ < 300 ? 150 : -250;
    if (count_ / 10 == 30) raw.reset();
    readings.push_back({count_ * (10 * kMillisecondNs), raw});
  }
  [[nodiscard]] bool alive() const override { return true; }
  [[nodiscard]] std::string Trouble() const override { return ""; }
  [[nodiscard]] std::string Describe() const override { return "synthetic"; }
  [[nodiscard]] double default_range() const override { return 600; }

 private:
  int count_ = 0;
};

TEST(CalibrationTest, TheTwoRestsBecomeTheEndsEvenOnAReversedAxis) {
  const test::TempFolder folder;
  TwoRests hand;
  SaveCalibration(MeasureCalibration(hand, [](const std::string&) {}), folder / "c.toml");
  const Calibration calibration = LoadCalibration(folder / "c.toml");
  EXPECT_DOUBLE_EQ(calibration.ToTrack(150), -0.5);
  EXPECT_DOUBLE_EQ(calibration.ToTrack(-250), 0.5);
  test::WriteFile(folder / "c.toml", "range = 400\ncentre = 1,5\n");
  EXPECT_THAT([&] { LoadCalibration(folder / "c.toml"); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("line 2")));
  test::WriteFile(folder / "c.toml", "range = 400\ncentre = 0\nreverse = true\n");
  EXPECT_THAT([&] { LoadCalibration(folder / "c.toml"); },
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("reverse is not a key")));
}

}  // namespace
}  // namespace mirrorlab::capture
