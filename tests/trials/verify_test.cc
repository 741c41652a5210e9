#include "common/trials/verify.h"

#include <gmock/gmock.h>

#include "tests/support/files.h"
#include "tests/trials/stored_trials.h"

namespace mirrorlab::trials {
namespace {

class VerifyTest : public testing::Test {
 protected:
  VerifyTest() {
    test::TestSeat human = test::HumanSeat("P1", test::Wander(1), 4);
    human.movement = test::Losing(human.movement, 1.0, 1.5);
    test::StoreTrial(writer_, {.id = "live"}, 4, {human, test::VirtualSeat(2)});
    test::StoreTrial(writer_, {.id = "virtual"}, 4, {test::VirtualSeat(3), test::VirtualSeat(2)});
    test::StoreTrial(writer_, {.id = "humans"}, 4, {human, test::HumanSeat("P2", test::Wander(4), 4)});
  }

  // Verifies a trial after a change that is then undone.
  Verification After(const char* sql, const std::string& trial_id = "live") {
    writer_.connection().Execute("BEGIN");
    writer_.connection().Execute(sql);
    Verification result = Verify(writer_.reader(), trial_id);
    writer_.connection().Execute("ROLLBACK");
    return result;
  }

  test::TempFolder folder_;
  store::Writer writer_{folder_ / "lab.db"};
};

TEST_F(VerifyTest, PassesWhatWasStored) {
  store::Reader reader(folder_ / "lab.db");
  for (const char* id : {"live", "virtual"}) {
    const Verification result = Verify(reader, id);
    EXPECT_TRUE(result.passed) << result.detail;
    EXPECT_EQ(result.boundaries, 101);
    EXPECT_EQ(result.largest_difference, 0.0);
  }
  const Verification humans = Verify(reader, "humans");
  EXPECT_TRUE(humans.passed);
  EXPECT_FALSE(humans.largest_difference);
  EXPECT_THAT(humans.detail, testing::HasSubstr("no virtual player"));
}

TEST_F(VerifyTest, AllowsOnlyItsTolerance) {
  EXPECT_TRUE(After("UPDATE state_rows SET x = x + 5e-9 WHERE step = 50 AND seat = 2").passed);
  const Verification result = After("UPDATE state_rows SET x = x + 2e-8 WHERE step = 50 AND seat = 2");
  EXPECT_FALSE(result.passed);
  EXPECT_NEAR(result.largest_difference.value_or(0), 2e-8, 1e-12);
  EXPECT_THAT(result.detail, testing::HasSubstr("seat 2 first differs at step 50"));
}

TEST_F(VerifyTest, FindsEachKindOfDamage) {
  for (const char* sql :
       {"UPDATE state_rows SET v_per_s = 9e999 WHERE step = 100",
        "UPDATE state_rows SET held = 1 WHERE step = 3 AND seat = 1", "DELETE FROM state_rows WHERE step = 7",
        "DELETE FROM state_rows WHERE step = 7 AND seat = 1", "DELETE FROM state_rows WHERE step = 100",
        "DELETE FROM state_rows", "UPDATE state_rows SET step = 101 WHERE step = 100",
        "UPDATE trials SET duration_ns = 3000000000", "UPDATE sample_rows SET x = x + 1e-6 WHERE t_ns = 360000000",
        "DELETE FROM sample_rows WHERE t_ns > 3000000000", "DELETE FROM sample_rows",
        "UPDATE signature_rows SET v_per_s = 1.001 * v_per_s",
        "UPDATE parameter_rows SET value = 2e-4 WHERE name = 'eta'",
        "UPDATE parameter_rows SET value = -1 WHERE name = 'eta'", "UPDATE trials SET period_ns = 0"}) {
    const Verification result = After(sql);
    EXPECT_FALSE(result.passed) << sql;
    EXPECT_NE(result.detail, "") << sql;
  }
  EXPECT_FALSE(After("DELETE FROM sample_rows WHERE seat = 2", "humans").passed);
  EXPECT_FALSE(After("DELETE FROM sample_rows WHERE t_ns > 3000000000", "humans").passed);
}

TEST_F(VerifyTest, AnUnfinishedTrialMayHaveFewerBoundariesAndLateSamplesChangeNothing) {
  const Verification aborted = After("UPDATE trials SET status = 'aborted'; DELETE FROM state_rows WHERE step > 9");
  EXPECT_TRUE(aborted.passed);
  EXPECT_EQ(aborted.boundaries, 10);

  const store::RawSample late{.sample = {2'000'000'001, 0.4}, .late = true};
  writer_.Transact([&] { writer_.AddSamples("live", 1, {&late, 1}); });
  EXPECT_TRUE(Verify(writer_.reader(), "live").passed);
}

}  // namespace
}  // namespace mirrorlab::trials
