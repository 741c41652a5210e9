#include <gtest/gtest.h>

#include <cstdlib>
#include <new>
#include <tuple>

#include "common/model/optimal_law.h"
#include "common/model/step_solver.h"
#include "tests/model/fixtures.h"

namespace {
thread_local int64_t allocations = 0;
}

// The array and nothrow forms call these.
void* operator new(size_t bytes) {
  ++allocations;
  return std::malloc(bytes + 1);
}
void* operator new(size_t bytes, std::align_val_t alignment) {
  ++allocations;
  const auto unit = static_cast<size_t>(alignment);
  return std::aligned_alloc(unit, (bytes / unit + 1) * unit);
}
void* operator new(size_t bytes, const std::nothrow_t&) noexcept { return operator new(bytes); }
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, size_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { std::free(memory); }
void operator delete(void* memory, size_t, std::align_val_t) noexcept { std::free(memory); }

namespace mirrorlab::model {
namespace {

TEST(FastPathTest, AllocatesNothingOncePlayHasBegun) {
  const std::vector<Sample> samples = SyntheticMovement(1).Samples(20);
  for (const auto& [humans, players] : {std::pair{1, 1}, {0, 2}, {1, 5}}) {
    const int64_t before_setup = allocations;
    Play play(SyntheticGame(humans > 0 ? "improviser" : "dyad1", humans, players, 20, "ring"));
    ASSERT_GT(allocations, before_setup) << "the counter counts";
    const int64_t before = allocations;
    for (const Sample& sample : samples) {
      if (humans > 0) play.Add(0, sample);
      while (play.Advance()) std::ignore = play.Within(humans, 0.005);
    }
    play.Resume(play.boundary());
    EXPECT_EQ(allocations, before) << players << " players";
    EXPECT_TRUE(play.finished());
  }
}

struct RandomStep {
  StepProblem problem;
  std::vector<StepInput> inputs;

  RandomStep(unsigned seed, int count, double least_eta) {
    Dice dice(seed);
    problem.period_s = dice.Magnitude(0.001, 0.2);
    const double speed = dice.Magnitude(0.02, 2);
    const auto velocity = [&] { return dice.Between(-speed, speed); };
    for (const std::vector<int>& seen : Topology("ring", count)) {
      problem.players.push_back(ReadOptimalPlayer(dice.SomePlayer(least_eta)));
      problem.links.emplace_back();
      for (const int other : seen) problem.links.back().push_back({other, 1.0 / static_cast<double>(seen.size())});
      inputs.push_back({{dice.Between(-1, 1), velocity()},
                        count == 1 ? dice.Between(-1, 1) : 0.0,
                        count == 1 ? velocity() : 0.0,
                        velocity(),
                        velocity()});
    }
  }
};

// The sturdy path shares no linear algebra with the fast one, and refines until it is far inside the tolerance.
TEST(FastPathTest, WhateverItAcceptsIsAccurateAndAlikeOnEveryInstructionSet) {
  for (const int count : {1, 2, 4}) {
    int accepted = 0;
    const int steps = 600 / count / count;
    for (int seed = 0; seed < steps; ++seed) {
      SCOPED_TRACE(testing::Message() << count << " players, seed " << seed);
      const RandomStep step(seed, count, seed % 2 == 0 ? 1e-5 : 1e-9);
      SturdyPath sturdy(step.problem);
      ASSERT_TRUE(sturdy.Solve(step.inputs, count * StepSolver::kMostWorkEach));
      std::vector<double> portable_v;
      for (const InstructionSet instructions : AvailableInstructionSets()) {
        StepSolver solver(step.problem, instructions);
        if (solver.Solve(step.inputs, Need::kEnd, 0) == StepSolver::Method::kFailed) break;
        accepted += portable_v.empty() ? 1 : 0;
        for (int k = 0; k < count; ++k) {
          if (instructions == InstructionSet::kPortable) portable_v.push_back(solver.End(k).v_per_s);
          EXPECT_NEAR(solver.End(k).x, sturdy.At(k, 1).x, 5e-8);
          EXPECT_NEAR(solver.End(k).v_per_s, sturdy.At(k, 1).v_per_s, 5e-8);
          EXPECT_NEAR(solver.End(k).v_per_s, portable_v[k], 1e-10) << Name(instructions);
        }
        if (solver.Solve(step.inputs, Need::kWholeStep, 0) == StepSolver::Method::kFailed) continue;
        EXPECT_NEAR(solver.At(0, 0.23 * step.problem.period_s).v_per_s, sturdy.At(0, 0.23).v_per_s, 1e-7);
      }
    }
    EXPECT_GT(accepted, steps / 4);
    EXPECT_LT(accepted, steps);
  }
}

TEST(FastPathTest, WorkGrowsWithTheLinks) {
  const auto work_on_a_ring = [](int count) {
    StepProblem problem{0.016, std::vector<OptimalPlayer>(count), {}};
    std::vector<StepInput> inputs;
    Dice dice(1);
    for (const std::vector<int>& seen : Topology("ring", count)) {
      problem.links.push_back({{seen[0], 0.5}, {seen[1], 0.5}});
      inputs.push_back({{dice.Between(-0.5, 0.5), dice.Between(-1, 1)}, 0, 0, 0.3, 0.4});
    }
    StepSolver solver(problem);
    EXPECT_EQ(solver.Solve(inputs, Need::kEnd), StepSolver::Method::kFastCoarse);
    return solver.work();
  };
  EXPECT_LT(work_on_a_ring(256), 15 * work_on_a_ring(25));
}

TEST(SturdyPathTest, FollowsAHandThatJumpsOrIsFarOffTheTrack) {
  for (const double jump : {1.0, 2.2, 20.0}) {
    Play play(SyntheticGame("improviser", 1, 1, 20));
    for (int64_t t_ns = 0; t_ns <= 20 * kSecondNs; t_ns += 10 * kMillisecondNs) {
      play.Add(0, {t_ns, t_ns < kSecondNs ? 0.0 : jump});
      while (play.Advance()) {
      }
    }
    EXPECT_TRUE(play.finished());
    EXPECT_GT(play.boundary().seats[1].x, jump / 4);
    EXPECT_LT(play.boundary().seats[1].x, jump + 0.5);
  }
}

TEST(SturdyPathTest, AStepThatFailsIsReportedAndChangesNothing) {
  Play play(SyntheticGame("improviser", 1, 1, 1));
  const Boundary absurd{3, {{1e200, 1e200}, {0.1, 0.2}}};
  play.Resume(absurd);
  play.Add(0, {kSecondNs, 0.0});
  EXPECT_THROW(play.Advance(), std::runtime_error);
  EXPECT_THROW(std::ignore = play.Within(1, 0.01), std::runtime_error);
  EXPECT_EQ(play.boundary(), absurd);
}

}  // namespace
}  // namespace mirrorlab::model
