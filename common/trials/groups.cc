#include "common/trials/groups.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "common/base/errors.h"
#include "common/trials/motion.h"

namespace mirrorlab::trials {
namespace {

constexpr int kMostSurrogates = 10'000;
constexpr size_t kMostPools = 4;
constexpr int64_t kMostTrialsSearched = 2000;

analysis::Members MembersAmong(const GroupAnalyzer::Movements& movements, const std::vector<int>& seats) {
  GroupAnalyzer::Movements chosen;
  chosen.reserve(seats.size());
  for (const int seat : seats) chosen.push_back(movements[seat - 1]);
  return analysis::MembersOf(std::move(chosen), seats);
}

}  // namespace

void Validate(const GroupOptions& options) {
  if (options.seats.size() == 1 || std::set(options.seats.begin(), options.seats.end()).size() < options.seats.size()) {
    Refuse("a group is two or more different seats");
  }
  if (options.surrogates && (*options.surrogates < 0 || *options.surrogates > kMostSurrogates)) {
    Refuse("the number of surrogates is {}, and must be from 0 to {}", *options.surrogates, kMostSurrogates);
  }
}

GroupAnalyzer::GroupAnalyzer(GroupOptions options) : options_(std::move(options)) { Validate(options_); }

analysis::Group GroupAnalyzer::Measure(const Movements& movements, const std::string& likeness, const Others& others) {
  std::vector<int> seats = options_.seats;
  if (seats.empty()) {
    seats.resize(movements.size());
    std::iota(seats.begin(), seats.end(), 1);
  }
  for (const int seat : seats) {
    if (seat < 1 || seat > std::ssize(movements)) {
      return analysis::UnmeasuredGroup(fmt::format("the trial has no seat {}", seat));
    }
  }
  if (seats.size() < 2) return analysis::MeasureGroup({});
  analysis::Group group = analysis::MeasureGroup(MembersAmong(movements, seats));
  const int surrogates = options_.surrogates.value_or(movements.size() > 2 ? kUsualSurrogates : 0);
  if (surrogates == 0 || !group.cluster) return group;

  const std::vector<int>& usable = group.members.seats;
  std::string key = likeness;
  for (const int seat : usable) key += fmt::format(" {}", seat);
  if (!pools_.contains(key)) {
    if (pools_.size() >= kMostPools) pools_.clear();
    analysis::SurrogatePool pool;
    others([&](const Movements& other) {
      if (other.size() != movements.size()) return true;
      const analysis::Members members = MembersAmong(other, usable);
      if (members.seats == usable) pool.Add(members.phases);
      return !pool.full();
    });
    pools_.emplace(key, std::move(pool));
  }
  analysis::CompareWithChance(group, pools_.at(key), surrogates);
  return group;
}

std::string Likeness(const store::Trial& trial) {
  std::string text = fmt::format("{}\n{}\n{}\n{}\n{} {} {}", trial.study_id, trial.condition,
                                 trial.study_id.empty() ? trial.lab_id : "", trial.experiment, store::Name(trial.kind),
                                 store::Name(trial.origin), trial.synthetic);
  for (const model::Seat& seat : trial.game.seats) text += " " + (seat.player ? seat.player->law : "human");
  return text;
}

std::vector<std::string> TrialsLike(store::Reader& reader, const store::Trial& trial) {
  store::TrialFilter filter{.experiment = trial.experiment,
                            .kind = trial.kind,
                            .origin = trial.origin,
                            .status = store::TrialStatus::kComplete,
                            .limit = kMostTrialsSearched,
                            .study_id = trial.study_id};
  if (trial.study_id.empty()) filter.lab_id = trial.lab_id;
  const std::string likeness = Likeness(trial);
  std::vector<std::string> ids;
  for (const store::Trial& other : reader.ListTrials(filter)) {
    if (!other.practice && !HasErasedSeat(other) && Likeness(other) == likeness) ids.push_back(other.id);
  }
  std::ranges::reverse(ids);
  return ids;
}

}  // namespace mirrorlab::trials
