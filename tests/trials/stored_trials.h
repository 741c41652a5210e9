#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/analysis/signature.h"
#include "common/model/presets.h"
#include "common/store/writer.h"
#include "tests/analysis/synthetic.h"

/// Synthetic trials in a real database.
namespace mirrorlab::test {

struct TestSeat {
  std::string participant;
  analysis::Movement movement;  ///< A human's in the trial, or the solo that gives a virtual player its signature.
  bool is_virtual = false;
};

/// Stores the trial as a server would, with the boundaries that its humans' samples allow. `trial` gives the id and
/// whatever else differs from a complete trial of 40 ms steps.
inline void StoreTrial(store::Writer& writer, store::Trial trial, double duration_s,
                       const std::vector<TestSeat>& seats) {
  const int count = static_cast<int>(seats.size());
  if (trial.status == store::TrialStatus::kWaiting) trial.status = store::TrialStatus::kComplete;
  if (count == 1) trial.kind = store::TrialKind::kSolo;
  trial.synthetic = true;
  trial.game = {40 * kMillisecondNs, ToNanoseconds(duration_s)};
  bool any_virtual = false;
  for (int index = 0; index < count; ++index) {
    trial.seats.push_back({.participant = seats[index].participant});
    model::Seat& seat = trial.game.seats.emplace_back(model::Seat{.sees = model::AllBut(index, count)});
    if (!seats[index].is_virtual) continue;
    any_virtual = true;
    seat.player = model::FindPreset("improviser").player(0);
    seat.signature = std::make_shared<model::Signature>(analysis::SignatureOf(seats[index].movement));
  }
  writer.Transact([&] {
    writer.AddTrial(trial);
    for (int index = 0; index < count; ++index) {
      if (seats[index].is_virtual) continue;
      std::vector<store::RawSample> samples;
      for (const model::Sample& sample : seats[index].movement) samples.push_back({sample});
      writer.AddSamples(trial.id, index + 1, samples);
    }
    if (!any_virtual) return;
    model::Play play(trial.game);
    for (int index = 0; index < count; ++index) {
      if (seats[index].is_virtual) continue;
      for (const model::Sample& sample : seats[index].movement) play.Add(index, sample);
    }
    std::vector<model::Boundary> boundaries;
    while (play.Advance()) boundaries.push_back(play.boundary());
    writer.AddBoundaries(trial.id, boundaries);
  });
}

inline TestSeat HumanSeat(const std::string& participant, const Path& path, double duration_s) {
  return {participant, Sampled(path, duration_s + 0.02, 9'000'000)};
}

inline TestSeat VirtualSeat(unsigned seed) { return {"", Sampled(Wander(seed), 12), true}; }

}  // namespace mirrorlab::test
