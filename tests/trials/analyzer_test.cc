#include "common/trials/analyzer.h"

#include <gmock/gmock.h>

#include "tests/support/files.h"
#include "tests/trials/stored_trials.h"

namespace mirrorlab::trials {
namespace {

using test::HumanSeat;
using test::Sine;
using test::Wander;

class AnalyzerTest : public testing::Test {
 protected:
  analysis::Metric MetricOf(const std::string& trial_id, const char* name, const AnalysisOptions& options = {}) {
    return Analyzer(writer_.reader(), options).Analyze(trial_id).measurement.Find(name);
  }

  test::TempFolder folder_;
  store::Writer writer_{folder_ / "lab.db"};
};

TEST_F(AnalyzerTest, ASignaturePoolsTheParticipantsUsableSolos) {
  test::StoreTrial(writer_, {.id = "slow"}, 10, {HumanSeat("P1", Sine(0.2), 10)});
  test::StoreTrial(writer_, {.id = "fast"}, 10, {HumanSeat("P1", Sine(1), 10)});
  test::StoreTrial(writer_, {.id = "still"}, 10, {HumanSeat("P1", Sine(0), 10)});
  test::StoreTrial(writer_, {.id = "cut", .status = store::TrialStatus::kAborted}, 10, {HumanSeat("P1", Sine(2), 5)});
  test::StoreTrial(writer_, {.id = "joint"}, 10, {HumanSeat("P1", Sine(0.2), 10), HumanSeat("P2", Sine(1), 10)});

  // Player 1 moves as in one of two solos of equal length, so is half as far from their pool as from the other.
  EXPECT_NEAR(MetricOf("joint", "signature_emd_1").value.value_or(0),
              MetricOf("joint", "velocity_emd").value.value_or(1) / 2, 1e-12);
  EXPECT_EQ(MetricOf("joint", "signature_emd_2").reason, "participant P2 has no usable complete solo");

  const AnalysisOptions own{.own_signatures = {{1, OwnSignatureOf(test::Sampled(Sine(0.2), 10), "a sine")}}};
  EXPECT_LT(MetricOf("joint", "signature_emd_1", own).value.value_or(1), 1e-5);

  writer_.connection().Execute("UPDATE trials SET synthetic = 0 WHERE id = 'joint'");
  EXPECT_FALSE(MetricOf("joint", "signature_emd_1").value) << "generated solos are no person's signature";
}

TEST_F(AnalyzerTest, VirtualPlayersLeaveTheirSignaturesAndApproachEachOther) {
  test::StoreTrial(writer_, {.id = "a"}, 20,
                   {{"", test::Sampled(Sine(0.9), 20), true}, {"", test::Sampled(Sine(0.2), 20), true}});
  const auto value = [&](const char* name) { return MetricOf("a", name).value.value_or(NAN); };
  // Two sines' velocities differ in amplitude by 0.3 * 2 pi * 0.7, and the mean of |cos| is 2 / pi.
  EXPECT_NEAR(value("between_signatures_emd"), 0.3 * 4 * 0.7 / 7, 1e-3);
  EXPECT_LT(value("velocity_emd"), value("between_signatures_emd") / 2);
  EXPECT_GT(value("signature_emd_1"), 0.01);
}

TEST_F(AnalyzerTest, AsSeenMeasuresTheDelayOnTheScreen) {
  test::StoreTrial(writer_, {.id = "a"}, 20, {HumanSeat("P1", Sine(0.5), 20), HumanSeat("P2", Sine(0.5), 20)});
  std::vector<store::Frame> frames;
  for (int64_t t_ns = -kSecondNs; t_ns < 21 * kSecondNs; t_ns += 16'666'667) {
    const double t_s = ToSeconds(t_ns);
    frames.push_back({.t_ns = t_ns, .drawn = {{1, Sine(0.5)(t_s)}, {2, Sine(0.5)(t_s - 0.1), {}, t_s > 5 && t_s < 6}}});
  }
  writer_.Transact([&] { writer_.AddFrames("a", 1, frames); });
  EXPECT_EQ(MetricOf("a", "lag_s").value, 0.0);
  EXPECT_EQ(MetricOf("a", "lag_s", {.as_seen = 1}).value, 0.1);
  EXPECT_EQ(MetricOf("a", "lag_s", {.seats = {{2, 1}}, .as_seen = 1}).value, -0.1);
  EXPECT_EQ(MetricOf("a", "analysed_s", {.as_seen = 1}).value, 20.0);
  EXPECT_NEAR(MetricOf("a", "gap_share", {.as_seen = 1}).value.value_or(0), 0.05, 0.002);
  EXPECT_EQ(MetricOf("a", "lag_s", {.as_seen = 2}).reason, "no frames are stored for seat 2");
  EXPECT_EQ(MetricOf("a", "lag_s", {.seats = {{1, 3}}}).reason, "the trial has no seat 3");
}

TEST_F(AnalyzerTest, AnEmptyOrDamagedTrialGetsReasons) {
  test::StoreTrial(writer_, {.id = "empty", .status = store::TrialStatus::kAborted}, 5, {{"P1"}, test::VirtualSeat(1)});
  EXPECT_THAT(MetricOf("empty", "velocity_emd").reason, testing::HasSubstr("too short"));
  test::StoreTrial(writer_, {.id = "a"}, 5, {HumanSeat("P1", Wander(1), 5), test::VirtualSeat(1)});
  writer_.connection().Execute("DELETE FROM state_rows WHERE step = 20");
  EXPECT_THAT(MetricOf("a", "velocity_emd").reason, testing::HasSubstr("step 20"));
}

}  // namespace
}  // namespace mirrorlab::trials
