#include "common/trials/motion.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::trials {
namespace {

model::Sample SampleBetween(const model::Sample& before, const model::Sample& after, int64_t t_ns) {
  if (before.lost || after.lost || after.t_ns - before.t_ns > kLongestGapNs) return {t_ns, 0.0, true};
  return {t_ns, std::lerp(before.x, after.x, ToSeconds(t_ns - before.t_ns) / ToSeconds(after.t_ns - before.t_ns))};
}

}  // namespace

bool HasVirtualPlayer(const store::Trial& trial) {
  return std::ranges::any_of(trial.game.seats, [](const model::Seat& seat) { return seat.player.has_value(); });
}

bool HasErasedSeat(const store::Trial& trial) { return std::ranges::any_of(trial.seats, &store::SeatInfo::erased); }

VirtualMotion::VirtualMotion(store::Reader& reader, const store::Trial& trial)
    : period_ns_(trial.game.period_ns), boundary_{-1, std::vector<model::SeatState>(trial.game.seats.size())} {
  if (!HasErasedSeat(trial)) play_.emplace(trial.game);
  reader.ForEachBoundary(trial.id, [&](const model::Boundary& boundary) {
    if (boundary.step != boundaries_ || boundary.seats.size() != boundary_.seats.size()) {
      Fail("trial {} is damaged: the states of step {} are missing", trial.id, boundaries_);
    }
    states_.insert(states_.end(), boundary.seats.begin(), boundary.seats.end());
    ++boundaries_;
  });
  if (boundaries_ > 0) end_ns_ = std::min(trial.game.duration_ns, boundaries_ * trial.game.period_ns);
}

std::optional<model::SeatState> VirtualMotion::At(int seat, int64_t t_ns) {
  if (t_ns < 0 || t_ns > end_ns_) return std::nullopt;
  const int64_t step = std::min(t_ns / period_ns_, boundaries_ - 1);
  const int64_t since_ns = t_ns - step * period_ns_;
  const auto stored = states_.begin() + step * std::ssize(boundary_.seats);
  if (since_ns == 0) return stored[seat - 1];
  if (!play_) return std::nullopt;
  if (step != boundary_.step) {
    boundary_.step = step;
    std::copy_n(stored, boundary_.seats.size(), boundary_.seats.begin());
    play_->Resume(boundary_);
  }
  return play_->Within(seat - 1, ToSeconds(since_ns));
}

analysis::Movement Cropped(analysis::Movement samples, int64_t duration_ns) {
  auto past = std::ranges::upper_bound(samples, duration_ns, {}, &model::Sample::t_ns);
  if (past != samples.end() && past != samples.begin() && past[-1].t_ns < duration_ns) {
    *past = SampleBetween(past[-1], *past, duration_ns);
    ++past;
  }
  samples.erase(past, samples.end());
  auto first = std::ranges::lower_bound(samples, int64_t{0}, {}, &model::Sample::t_ns);
  if (first != samples.end() && first != samples.begin() && first->t_ns > 0) {
    first[-1] = SampleBetween(first[-1], *first, 0);
    --first;
  }
  samples.erase(samples.begin(), first);
  return samples;
}

std::vector<analysis::Movement> Movements(store::Reader& reader, const store::Trial& trial) {
  std::vector<analysis::Movement> movements(trial.game.seats.size());
  std::vector<int> virtual_seats;
  for (int seat = 1; seat <= std::ssize(movements); ++seat) {
    if (trial.game.seats[seat - 1].player) {
      virtual_seats.push_back(seat);
    } else {
      movements[seat - 1] = Cropped(reader.Samples(trial.id, seat), trial.game.duration_ns);
    }
  }
  if (virtual_seats.empty()) return movements;

  VirtualMotion motion(reader, trial);
  for (int64_t t_ns = 0; t_ns <= motion.end_ns(); t_ns += analysis::kIntervalNs) {
    for (const int seat : virtual_seats) {
      if (const auto state = motion.At(seat, t_ns)) movements[seat - 1].push_back({t_ns, state->x});
    }
  }
  return movements;
}

std::vector<analysis::Movement> MovementsAsSeen(store::Reader& reader, const store::Trial& trial, int seat) {
  std::vector<analysis::Movement> movements(trial.game.seats.size());
  reader.ForEachFrame(trial.id, seat, [&](const store::Frame& frame) {
    if (!movements[0].empty() && frame.t_ns <= movements[0].back().t_ns) return;
    for (analysis::Movement& movement : movements) movement.push_back({frame.t_ns, 0.0, true});
    for (const store::DrawnSeat& drawn : frame.drawn) {
      if (drawn.seat < 1 || drawn.seat > std::ssize(movements)) continue;
      movements[drawn.seat - 1].back() = {frame.t_ns, drawn.x, drawn.lost};
    }
  });
  for (analysis::Movement& movement : movements) movement = Cropped(std::move(movement), trial.game.duration_ns);
  return movements;
}

}  // namespace mirrorlab::trials
