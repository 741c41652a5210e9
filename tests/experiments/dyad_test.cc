#include <array>

#include "common/model/synthetic.h"
#include "common/store/writer.h"
#include "tests/experiments/fixtures.h"

namespace mirrorlab::experiments {
namespace {

class DyadTest : public CommandTest {
 protected:
  /// Stores a trial of humans, each with the synthetic movement of a seed.
  void AddHumans(const std::string& dyad, const std::vector<std::pair<std::string, int>>& people) {
    store::Trial trial{.id = "trial" + std::to_string(++trials_),
                       .kind = people.size() == 1 ? store::TrialKind::kSolo : store::TrialKind::kJoint,
                       .status = store::TrialStatus::kComplete,
                       .dyad = dyad,
                       .synthetic = true,
                       .game = {10 * kMillisecondNs, 12 * kSecondNs, std::vector<model::Seat>(people.size())}};
    for (const auto& person : people) trial.seats.push_back({.participant = person.first});
    store::Writer writer(db);
    writer.Transact([&] {
      writer.AddTrial(trial);
      for (int seat = 0; seat < std::ssize(people); ++seat) {
        std::vector<store::RawSample> rows;
        for (const auto& sample : model::SyntheticMovement(people[seat].second).Samples(12)) rows.push_back({sample});
        writer.AddSamples(trial.id, seat + 1, rows);
      }
    });
  }

  const std::string db = folder / "lab.db";

 private:
  int trials_ = 0;
};

TEST_F(DyadTest, TheDesignOnRealSignaturesBringsThePlayersTogether) {
  MIRRORLAB_NEEDS_SHARED();
  const auto dyad = Json({"design", "--db", db, "--first", Recorded("09"), Recorded("01"), Recorded("02"), "--second",
                          Recorded("16"), Recorded("17"), Recorded("18")})["dyads"][0];
  ASSERT_EQ(dyad["trials"].size(), 9U);
  EXPECT_EQ(dyad["approached"], 9);
  for (int i = 0; i < 9; ++i) {
    const auto metric = [&](const char* name) { return dyad["simulated"][name][i].get<double>(); };
    EXPECT_LT(metric("velocity_emd"), metric("between_signatures_emd") / 3);
    EXPECT_GT(metric("signature_emd_1"), 0.06);
    EXPECT_LT(metric("signature_emd_2"), 0.005) << "docs/experiments.md says that the slow player hardly moves";
    EXPECT_NEAR(metric("phase_mean_rad"), 0.0, 0.1);
  }

  const auto swapped = Json({"design", "--db", db, "--second", Recorded("09"), Recorded("01"), Recorded("02"),
                             "--first", Recorded("16"), Recorded("17"), Recorded("18")})["dyads"][0];
  EXPECT_EQ(swapped["approached"], 9);
  for (const char* name : {"signature_emd_1", "signature_emd_2"}) {
    EXPECT_THAT(swapped["simulated"][name].get<std::vector<double>>(), testing::Each(testing::Gt(0.02)));
  }
}

TEST_F(DyadTest, TheDesignFindsSolosAndHumanTrialsInADatabase) {
  AddHumans("d1", {{"p2", 1}});
  AddHumans("d1", {{"p2", 2}});
  AddHumans("", {{"p2", 3}});  // Unused, since p2 has solos in the dyad.
  AddHumans("", {{"p1", 4}});  // Used, since p1 has none.
  AddHumans("d1", {{"p1", 5}, {"p2", 6}});
  AddHumans("d1", {{"p2", 6}, {"p1", 5}});
  AddHumans("half", {{"p3", 7}});

  const auto result = Json({"design", "--db", db});
  ASSERT_EQ(result["dyads"].size(), 1U);
  EXPECT_EQ(result["simulated"], 2);
  const auto& human = result["dyads"][0]["human"];
  ASSERT_EQ(human["signature_emd_1"].size(), 2U);
  EXPECT_EQ(human["signature_emd_1"][0], human["signature_emd_1"][1]) << "swapping seats does not swap people";
  for (const store::Trial& trial : store::Reader(db).ListTrials({.origin = store::TrialOrigin::kSimulated})) {
    EXPECT_EQ(trial.dyad, "d1");
    EXPECT_EQ(trial.experiment, "design");
    EXPECT_EQ(trial.seats[0].participant, "p1");
    EXPECT_TRUE(trial.synthetic);
  }
  EXPECT_EQ(Json({"design", "--db", db})["already_stored"], 2);
  ExpectRefusal({"design", "--db", db, "--dyad", "half"}, "a complete solo from each");
  ExpectRefusal({"design", "--db", db, "--dyad", "d9"}, "named 'd9'");
  ExpectRefusal({"design", "--db", db, "--dyad", "d1", "--out", db}, "replace the database");
  ExpectRefusal({"design", "--db", folder / "absent.db"}, "absent.db");
  EXPECT_FALSE(std::filesystem::exists(folder / "absent.db"));

  // These two humans ignore each other, which two players that stay with their signatures can only partly match.
  const auto fit = Json({"fit", "--db", db, "--dyad", "d1", "--evaluations", "40"})[0];
  EXPECT_EQ(fit["joint_trials"], 2);
  EXPECT_GT(fit["worst_mismatch"], 0.05);
  EXPECT_EQ(fit["evaluations"], 40);
}

TEST_F(DyadTest, FitMatchesTrialsWhoseWeightsItWasNotTold) {
  Succeed({"design", "--db", db, "--first", Solo(1), Solo(2), "--second", Solo(3), "--weights", "0.25,0.55,0.2",
           "--weights", "0.15,0.25,0.6"});
  const auto fit = Json({"fit", "--db", db, "--simulated"})[0];
  for (const auto& metric : fit["metrics"]) {
    EXPECT_NEAR(metric["fitted"].get<double>() / metric["observed"].get<double>(), 1.0, 0.05);
  }
  const std::array<std::array<double, 3>, 2> truth{{{0.25, 0.55, 0.2}, {0.15, 0.25, 0.6}}};
  for (int i = 0; i < 6; ++i) {
    EXPECT_NEAR(fit["weights"][i / 3][i % 3].get<double>(), truth[i / 3][i % 3],
                fit["standard_errors"][i / 3][i % 3].get<double>());
  }
  EXPECT_NEAR(fit["signature_shares"][0].get<double>(), 0.55 / 0.75, 0.1);
  EXPECT_THAT(fit["undetermined"].get<std::vector<std::string>>(), testing::Contains("theta_p_1"));
  ExpectRefusal({"fit", "--db", db}, "no dyad with solos");
}

TEST_F(DyadTest, FitReadsFilesAndDoesNotDependOnThreads) {
  const std::string joint = folder / "joint.csv";
  Succeed({"simulate", "--signature", Solo(1), Solo(3), "--preset", "dyad6", "--out", joint});
  const auto fit = [&](const char* threads) {
    return Json({"fit", "--first", Solo(1), Solo(2), "--second", Solo(3), "--joint", joint, "--evaluations", "40",
                 "--threads", threads});
  };
  EXPECT_EQ(fit("1"), fit("3"));
  ExpectRefusal({"fit", "--first", Solo(1), "--second", Solo(3), "--joint", Solo(2)}, "a joint trial has 2");
  ExpectRefusal({"fit", "--first", Solo(1), "--second", Solo(3)}, "no joint trial");
  test::WriteFile(joint, "t,x1,x2\n0,0,0\n0.1,0,0\n");
  ExpectRefusal({"fit", "--first", Solo(1), "--second", Solo(3), "--joint", joint}, "no usable joint trial");
}

}  // namespace
}  // namespace mirrorlab::experiments
