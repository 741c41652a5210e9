#include "common/trials/verify.h"

#include <algorithm>
#include <cmath>
#include <exception>
#include <vector>

#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/trials/motion.h"

namespace mirrorlab::trials {
namespace {

// A server may be adding to the trial, so its samples and its states must be read as of one moment.
class Snapshot {
 public:
  explicit Snapshot(store::Connection& db) : db_(db), ours_(!db.InTransaction()) {
    if (ours_) db_.Execute("BEGIN");
  }
  Snapshot(const Snapshot&) = delete;
  ~Snapshot() {
    try {
      if (ours_) db_.Execute("ROLLBACK");
    } catch (const std::exception&) {  // An error has ended it already.
    }
  }

 private:
  store::Connection& db_;
  bool ours_;
};

// Plays a trial again, with each human's samples given as the boundaries need them.
class Replay {
 public:
  Replay(store::Reader& reader, const store::Trial& trial) : play_(trial.game) {
    for (int index = 0; index < std::ssize(trial.game.seats); ++index) {
      if (trial.game.seats[index].player) continue;
      humans_.push_back({index, reader.Samples(trial.id, index + 1, store::Reader::Which::kUsedBySteps)});
    }
  }

  const model::Boundary& Next() {
    const int64_t step = play_.boundary().step + 1;
    if (play_.finished()) Fail("step {} is stored, but lies past the trial's end", step);
    const int64_t t_ns = step * play_.game().period_ns;
    for (Human& human : humans_) {
      if (play_.game().seats[human.index].given_up_step.value_or(step + 1) <= step) continue;
      while (human.given == 0 || human.samples[human.given - 1].t_ns < t_ns) {
        if (human.given == human.samples.size()) {
          Fail("step {} is stored, but seat {} has no sample at or after {} s", step, human.index + 1, ToSeconds(t_ns));
        }
        play_.Add(human.index, human.samples[human.given++]);
      }
    }
    if (!play_.Advance()) Fail("step {} cannot be computed from the stored samples", step);
    return play_.boundary();
  }

 private:
  struct Human {
    int index;
    std::vector<model::Sample> samples;
    size_t given = 0;
  };
  model::Play play_;
  std::vector<Human> humans_;
};

bool SameMarks(const model::SeatState& was, const model::SeatState& is) {
  // An adaptive gain is the logarithm of a variable as small as 5e-5, which magnifies that variable's rounding.
  constexpr double kMemoryTolerance = 1e-5;
  const auto close = [](double a, double b) { return std::abs(a - b) <= kMemoryTolerance; };
  return was.held == is.held && was.gone == is.gone && std::ranges::equal(was.memory, is.memory, close);
}

void CompareBoundaries(store::Reader& reader, const store::Trial& trial, Verification& result) {
  model::Validate(trial.game, model::Pace::kSimulated);
  Replay replay(reader, trial);
  std::string first_fault;
  reader.ForEachBoundary(trial.id, [&](const model::Boundary& stored) {
    if (stored.step != result.boundaries || stored.seats.size() != trial.game.seats.size()) {
      Fail("the states of step {} are missing", result.boundaries);
    }
    const model::Boundary& computed = replay.Next();
    for (size_t index = 0; index < stored.seats.size(); ++index) {
      const model::SeatState& was = stored.seats[index];
      const model::SeatState& is = computed.seats[index];
      if (!std::isfinite(was.x + was.v_per_s)) Fail("seat {} has no finite state at step {}", index + 1, stored.step);
      const double difference = std::max(std::abs(was.x - is.x), std::abs(was.v_per_s - is.v_per_s));
      result.largest_difference = std::max(result.largest_difference.value_or(0.0), difference);
      if (first_fault.empty() && (difference > kVerifyTolerance || !SameMarks(was, is))) {
        first_fault = fmt::format("seat {} first differs at step {} ({} s)", index + 1, stored.step,
                                  ToSeconds(stored.step * trial.game.period_ns));
      }
    }
    ++result.boundaries;
  });
  if (!first_fault.empty()) Fail("{}", first_fault);

  const int64_t expected = trial.game.steps() + 1;
  if (result.boundaries == expected) {
    result.detail = "every state was recomputed";
    return;
  }
  result.detail =
      fmt::format("it is {} and has {} of its {} boundaries", store::Name(trial.status), result.boundaries, expected);
  if (trial.status == store::TrialStatus::kComplete) Fail("{}", result.detail);
}

void CheckSamples(store::Reader& reader, const store::Trial& trial, Verification& result) {
  size_t count = 0;
  for (int seat = 1; seat <= std::ssize(trial.game.seats); ++seat) {
    if (trial.seats[seat - 1].erased || trial.game.seats[seat - 1].player) continue;
    const std::vector<model::Sample> samples = reader.Samples(trial.id, seat);
    count += samples.size();
    for (const model::Sample& sample : samples) {
      if (sample.lost || std::isfinite(sample.x)) continue;
      Fail("seat {} has no finite position at {} s", seat, ToSeconds(sample.t_ns));
    }
    if (trial.status != store::TrialStatus::kComplete || trial.game.seats[seat - 1].given_up_step) continue;
    if (samples.empty()) Fail("it is complete, but seat {} has no samples", seat);
    // An imported trial lasts as long as its longest recording; a station always reaches the end.
    if (trial.origin == store::TrialOrigin::kLive && samples.back().t_ns < trial.game.duration_ns) {
      Fail("it is complete, but the samples of seat {} end at {} s of {} s", seat, ToSeconds(samples.back().t_ns),
           ToSeconds(trial.game.duration_ns));
    }
  }
  result.detail = fmt::format("no virtual player, so no states to recompute; {} samples were checked", count);
}

}  // namespace

Verification Verify(store::Reader& reader, const std::string& trial_id) {
  Verification result;
  try {
    const Snapshot snapshot(reader.connection());
    const store::Trial trial = reader.LoadTrial(trial_id);
    if (HasErasedSeat(trial)) {
      CheckSamples(reader, trial, result);
      result.detail = "a seat was erased, so nothing can be recomputed; the samples that are left were checked";
    } else if (HasVirtualPlayer(trial)) {
      CompareBoundaries(reader, trial, result);
    } else {
      CheckSamples(reader, trial, result);
    }
    result.passed = true;
  } catch (const std::exception& error) {
    result.detail = error.what();
  }
  return result;
}

}  // namespace mirrorlab::trials
