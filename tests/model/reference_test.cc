// Against values that SciPy's solve_bvp gave for the same equations.
#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "common/model/play.h"
#include "common/model/presets.h"
#include "common/model/step_solver.h"
#include "common/model/topology.h"
#include "tests/support/files.h"

namespace mirrorlab::model {
namespace {

using Columns = std::map<std::string, std::vector<double>>;

/// One player's cells in a row of a reference file.
struct ReferenceRow {
  const Columns& table;
  size_t row;
  std::string suffix;

  double operator[](const std::string& name) const { return table.at(name + suffix)[row]; }
  [[nodiscard]] OptimalPlayer player() const {
    const ReferenceRow& cell = *this;
    return {cell["theta_p"], cell["theta_sigma"], cell["theta_v"], cell["eta"],
            cell["alpha"],   cell["beta"],        cell["gamma"],   std::pow(cell["omega"], 2)};
  }
  [[nodiscard]] StepInput input(double r_end, double r_v) const {
    const ReferenceRow& cell = *this;
    return {{cell["x"], cell["v"]}, r_end, r_v, cell["sigma_start"], cell["sigma_end"]};
  }
};

class ReferenceStepsTest : public testing::TestWithParam<InstructionSet> {};
INSTANTIATE_TEST_SUITE_P(EachInstructionSet, ReferenceStepsTest, testing::ValuesIn(AvailableInstructionSets()));

TEST_P(ReferenceStepsTest, AgainstAHuman) {
  const Columns table = test::ReadColumns(test::SourcePath("tests/model/data/avatar_steps.csv"));
  ASSERT_EQ(table.at("x").size(), 240U);
  std::map<StepSolver::Method, int> methods;
  for (size_t row = 0; row < 240; ++row) {
    SCOPED_TRACE(testing::Message() << "line " << row + 2);
    const ReferenceRow cell{table, row, ""};
    StepSolver solver({cell["period"], {cell.player()}, {{}}}, GetParam());
    const std::vector inputs{cell.input(cell["r"] + cell["r_v"] * cell["period"], cell["r_v"])};
    ++methods[solver.Solve(inputs, Need::kEnd)];
    EXPECT_NEAR(solver.End(0).x, cell["x_end"], 1e-7);
    EXPECT_NEAR(solver.End(0).v_per_s, cell["v_end"], 1e-7);
    ASSERT_NE(solver.Solve(inputs, Need::kWholeStep), StepSolver::Method::kFailed);
    EXPECT_NEAR(solver.At(0, cell["period"] / 2).x, cell["x_mid"], 1e-6);
    EXPECT_NEAR(solver.At(0, cell["period"] / 2).v_per_s, cell["v_mid"], 1e-6);
  }
  EXPECT_EQ(methods[StepSolver::Method::kFailed], 0);
  EXPECT_GT(methods[StepSolver::Method::kFastCoarse], 20);
  EXPECT_GT(methods[StepSolver::Method::kFastFine], 20);
  EXPECT_GT(methods[StepSolver::Method::kSturdy], 20);
}

TEST_P(ReferenceStepsTest, TwoVirtualPlayers) {
  const Columns table = test::ReadColumns(test::SourcePath("tests/model/data/coupled_steps.csv"));
  ASSERT_EQ(table.at("period").size(), 120U);
  for (size_t row = 0; row < 120; ++row) {
    SCOPED_TRACE(testing::Message() << "line " << row + 2);
    const std::vector<ReferenceRow> cells{{table, row, "_1"}, {table, row, "_2"}};
    StepSolver solver({table.at("period")[row], {cells[0].player(), cells[1].player()}, {{{1, 1.0}}, {{0, 1.0}}}},
                      GetParam());
    const std::vector inputs{cells[0].input(0, 0), cells[1].input(0, 0)};
    ASSERT_NE(solver.Solve(inputs, Need::kEnd), StepSolver::Method::kFailed);
    for (int k = 0; k < 2; ++k) {
      EXPECT_NEAR(solver.End(k).x, cells[k]["x_end"], 1e-7);
      EXPECT_NEAR(solver.End(k).v_per_s, cells[k]["v_end"], 1e-7);
    }
  }
}

Columns Recorded(const std::string& number) {
  return test::ReadColumns(test::SharedPath("data/signatures/signature" + number + ".csv"));
}

std::shared_ptr<const Signature> RecordedSignature(const std::string& number) {
  const Columns table = Recorded(number);
  return std::make_shared<Signature>(table.at("t"), table.at("v"));
}

TEST(ReferenceTrialTest, ImproviserAgainstARecording) {
  MIRRORLAB_NEEDS_SHARED();
  const Preset& preset = FindPreset("improviser");
  Play play(
      {preset.period_ns, ToNanoseconds(59.84), {{{}, {}, {1}}, {preset.player(0), RecordedSignature("16"), {0}}}});
  const Columns partner = Recorded("17");
  for (size_t i = 0; i < partner.at("t").size(); ++i) {
    play.Add(0, {ToNanoseconds(partner.at("t")[i]), partner.at("x")[i]});
  }
  const Columns expected = test::ReadColumns(test::SharedPath("reference/avatar_trial.csv"));
  for (size_t k = 0; k < expected.at("t").size(); ++k) {
    ASSERT_TRUE(play.Advance());
    ASSERT_NEAR(play.boundary().seats[1].x, expected.at("x")[k], 1e-6) << k;
    ASSERT_NEAR(play.boundary().seats[1].v_per_s, expected.at("v")[k], 1e-6) << k;
  }
  EXPECT_TRUE(play.finished());
}

// On a ring that alternates the two players, both of a player's neighbours move alike, so each pair is the dyad.
TEST(ReferenceTrialTest, DyadAloneAndRepeatedAroundARing) {
  MIRRORLAB_NEEDS_SHARED();
  const Preset& preset = FindPreset("dyad1");
  const Columns expected = test::ReadColumns(test::SharedPath("reference/coupled_trial.csv"));
  for (const int count : {2, 6}) {
    Game game{preset.period_ns, ToNanoseconds(59.84), {}};
    for (int i = 0; i < count; ++i) {
      game.seats.push_back({preset.player(i), RecordedSignature(i % 2 == 0 ? "09" : "16"), Topology("ring", count)[i]});
    }
    Play play(game);
    for (size_t k = 0; k < expected.at("t").size(); ++k) {
      ASSERT_TRUE(play.Advance());
      for (int i = 0; i < count; ++i) {
        ASSERT_NEAR(play.boundary().seats[i].x, expected.at(i % 2 == 0 ? "x1" : "x2")[k], 1e-6) << k;
        ASSERT_NEAR(play.boundary().seats[i].v_per_s, expected.at(i % 2 == 0 ? "v1" : "v2")[k], 1e-6) << k;
      }
    }
    EXPECT_TRUE(play.finished());
  }
}

}  // namespace
}  // namespace mirrorlab::model
